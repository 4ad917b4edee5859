#include "src/monitor/device_monitors.hpp"

#include "src/space/host_state.hpp"

namespace corral {
namespace {

Interpolation interpolation_of(const std::vector<MonitorPlan::Point>& list) {
  std::vector<int> cells;
  std::vector<int> first_term = {0};
  std::vector<int> points;
  std::vector<double> weights;
  for (const MonitorPlan::Point& point : list) {
    cells.push_back(point.cell);
    for (std::size_t k = 0; k < point.weights.size(); ++k) {
      if (point.weights[k] == 0) continue;
      points.push_back(static_cast<int>(k));
      weights.push_back(point.weights[k]);
    }
    first_term.push_back(static_cast<int>(points.size()));
  }
  return {to_device("corral::monitor::cells", cells),
          to_device("corral::monitor::first_term", first_term),
          to_device("corral::monitor::points", points),
          to_device("corral::monitor::weights", weights),
          {},
          {}};
}

LoadTask task_of(const MonitorPlan::Surface& surface, Position reference, int points_per_face) {
  std::vector<int> sides;
  for (const Face& face : surface.faces) sides.push_back(face.side);
  std::vector<LoadPoint> geometry;
  const auto vector = [](Position a) { return Vec<double, 3>{{a.x, a.y, a.z}}; };
  for (const SurfacePoint& point : surface.geometry) {
    geometry.push_back(
        {vector(point.place.position - reference), vector(point.normal), point.weight});
  }
  return {interpolation_of(surface.points),
          points_per_face,
          to_device("corral::monitor::sides", sides),
          to_device("corral::monitor::numbers", surface.numbers),
          to_device("corral::monitor::geometry", geometry),
          {},
          0};
}

int most_faces(const MonitorPlan& plan) {
  std::size_t most = 0;
  for (const MonitorPlan::Surface& surface : plan.surfaces)
    most = std::max(most, surface.faces.size());
  return static_cast<int>(most);
}

}  // namespace

DeviceMonitors::DeviceMonitors(const Equation& equation, const Layout& layout,
                               const MonitorPlan& plan)
    : kernels_(equation.point_kernels()),
      sum_loads_("corral::monitor::loads", most_faces(plan)),
      probes_(interpolation_of(plan.probes)),
      probe_values_("corral::monitor::probes", plan.probes.size() * max_variables),
      integrals_("corral::monitor::integrals",
                 plan.integrals.empty() ? 0 : padded(layout.mesh.owned_cells) / lanes),
      sum_integrals_("corral::monitor::sum", static_cast<int>(integrals_.size())) {
  for (const MonitorPlan::Surface& surface : plan.surfaces)
    surfaces_.push_back(
        task_of(surface, plan.reference_point, static_cast<int>(layout.face_weights().size())));
  formula::InputSet inputs = {1U << formula::weight_input};
  for (const formula::Program& program : plan.integrals) {
    programs_.emplace_back(program);
    inputs.bits |= program.inputs().bits;
  }
  reads_gradients_ = inputs.has_gradient();
  if (!programs_.empty()) points_.emplace(layout, &Layout::solution_points, inputs);
}

std::vector<Variables> DeviceMonitors::interpolate(Interpolation points, const FieldView& field,
                                                   const PointStates& states,
                                                   const Array<double>& results) const {
  std::vector<Variables> values(points.cells.size());
  if (values.empty()) return values;
  points.states = states;
  points.means = field.means;
  kernels_->interpolate(points, results);
  copy_to_host(values.data(), results.data(), values.size() * sizeof(Variables));
  return values;
}

MonitorSums DeviceMonitors::measure(SpaceScheme& scheme, const FieldView& field, double time,
                                    double step) const {
  const PointStates states = scheme.solution(field);
  const Array<double> viscous = surfaces_.empty() ? Array<double>() : scheme.viscous_loads(field);
  MonitorSums sums;
  for (LoadTask task : surfaces_) {
    task.traces.states = states;
    task.traces.means = field.means;
    task.integrated_flux = field.integrated_flux;
    task.step = step;
    task.viscous = viscous;
    const Load load = kernels_->load(task, sum_loads_);
    sums.loads.push_back({to_variables(load.flux), Position::from(load.moment.items, 3), {}});
    std::copy_n(load.viscous.items, viscous_loads, sums.loads.back().viscous.begin());
  }
  sums.probes = interpolate(probes_, field, states, probe_values_);
  const Batched<double> gradients = reads_gradients_ ? scheme.gradients(field) : Batched<double>();
  for (const DeviceProgram& program : programs_) {
    kernels_->integrate({program.view(), points_.value().view(), time, states,
                         program.view().inputs.has_gradient() ? gradients : Batched<double>(),
                         integrals_});
    const Integrals found = sum_integrals_(static_cast<int>(integrals_.size()), integrals_);
    sums.integrals.insert(sums.integrals.end(), std::begin(found.sums.items),
                          std::end(found.sums.items));
  }
  return sums;
}

SurfaceValues DeviceMonitors::along(int surface, SpaceScheme& scheme,
                                    const FieldView& field) const {
  const LoadTask& task = surfaces_.at(surface);
  const Array<double> results("corral::monitor::surface", task.traces.cells.size() * max_variables);
  SurfaceValues values{interpolate(task.traces, field, scheme.solution(field), results), {}};
  const Array<double> viscous = scheme.viscous_loads(field);
  if (viscous.size() == 0) return values;
  Mirror<double> all_loads;
  Mirror<int> all_numbers;
  const double* loads = all_loads.read(viscous);
  const int* numbers = all_numbers.read(task.numbers);
  const long width = long{viscous_loads} * task.points;
  for (std::size_t face = 0; face < task.numbers.size(); ++face)
    std::copy_n(loads + numbers[face] * width, width, std::back_inserter(values.viscous));
  return values;
}

}  // namespace corral
