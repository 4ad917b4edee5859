#include "src/simulation/boundary_data.hpp"

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/parallel/ranks.hpp"
#include "src/setup/viscosity.hpp"
#include "src/simulation/solver.hpp"

namespace corral {
namespace {

/// On average over a face, a wall's velocity may cross it by this part of its speed, as the mesh
/// misses the true normal; or by this Mach number, as a formula that should vanish leaves
/// round-off.
constexpr double tolerated_crossing = 0.05;
constexpr double negligible_mach_number = 1e-9;

const BoundaryCondition& condition_of(const Case& setup, const Mesh& mesh, const Face& face) {
  if (const std::optional<BoundaryCondition>& found = setup.boundaries[face.boundary])
    return *found;
  const std::string& name = mesh.boundary_names[face.boundary];
  if (name == untagged_boundary) {
    throw InputError(fmt::format(
        "{}: boundary.default: the mesh has untagged boundary faces, as at {}, and they have no "
        "condition. Add [boundary.default] with a type (such as wall, far-field or outflow)",
        setup.origins.mesh_place,
        describe(mesh.nodes_of(face.cell)[side_node(mesh.order, face.side, 0)], mesh.dim)));
  }
  throw InputError(
      fmt::format("{0}: boundary.{1}: the boundary \"{2}\" has no condition. Add [boundary.{1}] or "
                  "[boundary.default] with a type (such as wall, far-field or outflow), or make it "
                  "periodic with a partner",
                  setup.origins.mesh_place, toml_key(name.substr(0, name.find(" + "))), name));
}

/// The primitive state of a reservoir or a wall, without what stands in the place of its velocity.
Variables at_rest(Variables total, int dim) {
  for (int axis = 0; axis < dim; ++axis) total.at(1 + axis) *= 0;
  return total;
}

}  // namespace

std::vector<BoundaryKind> boundary_kinds(const Case& setup, const Mesh& mesh) {
  std::vector<BoundaryKind> kinds(mesh.boundary_names.size(), BoundaryKind::wall);
  for (const Face& face : boundary_faces(mesh)) {
    kinds[face.boundary] = condition_of(setup, mesh, face).kind;
  }
  return kinds;
}

BoundaryData::BoundaryData(const Case& setup, Layout& layout, Solver& solver, DataRange& range)
    : setup_(setup), solver_(solver), range_(range) {
  std::vector<double> states;
  std::vector<double> stream(max_variables + 1);  // The integrals of the free stream, and of 1.
  ranks::together([&] {
    for (const Face& face : boundary_faces(layout.mesh)) add_face(layout, face, states, stream);
  });
  range_.seen = ranks::joined(range_.seen);
  solver_.set_boundary(states);

  stream = ranks::sums(stream);
  if (stream.back() > 0) {
    free_stream_.emplace();
    for (int i = 0; i < max_variables; ++i) free_stream_->at(i) = stream[i] / stream.back();
  }

  varies_ = ranks::any(!varying_points_.empty());
  if (!varies_) return;
  std::vector<formula::Program> programs;
  for (const std::optional<BoundaryCondition>& condition : setup.boundaries)
    programs.push_back(compile(condition ? condition->state : StateFormulas()));
  solver_.set_boundary_formulas(varying_points_, programs);
}

void BoundaryData::add_face(Layout& layout, const Face& face, std::vector<double>& states,
                            std::vector<double>& stream) {
  const BoundaryCondition& condition = condition_of(setup_, layout.mesh, face);
  const std::size_t variables = setup_.equation->variables();
  const std::vector<BoundaryProbe> probes = layout.boundary_probes(face);
  if (condition.state.empty()) return states.resize(states.size() + probes.size() * variables);

  const auto any_formula = [&](const auto& test) {
    return std::any_of(condition.state.begin(), condition.state.end(), test);
  };
  const bool keeps_initial =
      any_formula([](const Formula& each) { return each.expression().inputs().has_state(); });
  const bool varies = any_formula([](const Formula& each) { return each.depends_on_time(); });
  const bool is_total = has_primitive_data(condition.kind);
  const std::vector<SurfacePoint> geometry = layout.surface_points(face);
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const auto [position, inward] = probes[k].along_face;
    BoundaryPoint point{static_cast<int>(states.size() / variables),
                        face.boundary,
                        condition.kind,
                        {position.x, position.y, position.z},
                        {inward.x, inward.y, inward.z},
                        {}};
    for (std::size_t i = 0; i < variables && keeps_initial; ++i)
      point.initial[i] = sample(setup_.initial[i], probes[k].into_cell, 0);
    if (varies) varying_points_.push_back(point);

    const Variables primitive = evaluate(condition, point, 0);
    const Variables conserved =
        setup_.equation->to_conserved(is_total ? at_rest(primitive, setup_.dim()) : primitive);
    std::copy_n((is_total ? primitive : conserved).begin(), variables, std::back_inserter(states));
    if (gives_state(condition.kind)) range_.include(conserved);
    if (setup_.viscosity && condition.kind != BoundaryKind::no_slip &&
        condition.kind != BoundaryKind::outlet) {
      check_viscosity(setup_, primitive.at(variables - 1) /
                                  (primitive[0] * setup_.parameters.at("gas_constant")[0]));
    }
    if (condition.kind == BoundaryKind::inlet) check_direction(condition, primitive, geometry[k]);
    if (condition.kind != setup_.free_stream_kind()) continue;
    for (std::size_t i = 0; i < variables; ++i) stream[i] += geometry[k].weight * primitive.at(i);
    stream.back() += geometry[k].weight;
  }
  if (is_no_slip(condition.kind))
    note_crossing(condition, &states[states.size() - probes.size() * variables], geometry);
}

Variables BoundaryData::evaluate(const BoundaryCondition& condition, const BoundaryPoint& point,
                                 double time) const {
  const Probe probe{Position::from(point.position, max_dim), Position::from(point.inward, max_dim)};
  Variables initial;
  std::copy_n(point.initial, max_variables, initial.begin());
  Variables primitive = {};
  for (std::size_t i = 0; i < condition.state.size(); ++i)
    primitive.at(i) = sample(condition.state[i], probe, time, initial);
  checked_state(setup_,
                has_primitive_data(condition.kind) ? at_rest(primitive, setup_.dim()) : primitive,
                condition.state, inputs_at(probe.point, time, initial));
  return primitive;
}

void BoundaryData::check_direction(const BoundaryCondition& inlet, const Variables& total,
                                   const SurfacePoint& point) const {
  const std::string& origin = inlet.state[1].origin();
  const Position direction = Position::from(&total[1], setup_.dim());
  if (origin.empty() || dot(direction, point.normal) < 0) return;
  throw InputError(fmt::format("{}: must point into the mesh, but does not{}", origin,
                               where(point.place.position, setup_.dim(), 0)));
}

void BoundaryData::note_crossing(const BoundaryCondition& wall, const double* data,
                                 const std::vector<SurfacePoint>& points) {
  double area = 0;
  double speed = 0;
  double crossing = 0;
  for (const SurfacePoint& point : points) {
    const Position velocity = Position::from(data + 1, setup_.dim());
    data += setup_.equation->variables();
    area += point.weight;
    speed += point.weight * length(velocity);
    crossing += point.weight * dot(velocity, point.normal);
  }
  if (std::abs(crossing) <= std::max(tolerated_crossing * speed, crossing_speed_ * area)) return;
  crossing_speed_ = std::abs(crossing) / area;
  crossing_ = fmt::format("{}: a wall moves only along itself, but this velocity crosses it{}",
                          wall.state[1].origin(), where(points[0].place.position, setup_.dim(), 0));
}

void BoundaryData::check_walls(double signal_speed) const {
  ranks::together([&] {
    if (crossing_speed_ > negligible_mach_number * signal_speed) throw InputError(crossing_);
  });
}

void BoundaryData::update(double time) {
  if (!varies_ || time == time_) return;
  time_ = time;
  const BoundaryReport own = solver_.update_boundary(time);
  const BoundaryReport all = ranks::joined(own);
  if (all.first_fault == BoundaryReport().first_fault) return range_.include(all);
  time_ = NAN;
  // The host finds the cause.
  ranks::together([&] {
    if (own.first_fault == BoundaryReport().first_fault) return;
    const BoundaryPoint& point = varying_points_[own.first_fault];
    const BoundaryCondition& condition = setup_.boundaries[point.program].value();
    evaluate(condition, point, time);
    throw InputError(condition.state.back().origin() + ": the state is not admissible" +
                     where(Position::from(point.position, max_dim), setup_.dim(), time));
  });
}

}  // namespace corral
