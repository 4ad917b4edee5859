#include "src/monitor/monitors.hpp"

#include <fmt/format.h>

#include <utility>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

/// A probe on a curved boundary may miss the mesh's version of it by this part of a cell.
constexpr double probe_reach = 1e-3;

/// Of each load, the flux of each variable, the moment and the viscous part are summed over the
/// ranks.
constexpr std::size_t first_viscous = max_variables + 3;
constexpr std::size_t load_width = first_viscous + viscous_loads;

/// A direction that is within this angle of the free stream has no part at right angles to it.
constexpr double parallel_tolerance = 1e-9;

/// The weights are the interpolants of values that are 1 at one solution point, several at a time.
std::vector<MonitorPlan::Point> weigh(Layout& layout, const std::vector<CellPoint>& places) {
  const int cell = places[0].cell;
  const int count = layout.points(layout.mesh.shapes[cell]);
  std::vector<MonitorPlan::Point> points(places.size(), {cell, {}});
  for (int first = 0; first < count; first += max_variables) {
    const int group = std::min(max_variables, count - first);
    CellValues units(count);
    for (int i = 0; i < group; ++i) units[first + i][i] = 1;
    const Interpolant interpolant = layout.interpolant(cell, units);
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Variables weights = interpolant(places[k]);
      points[k].weights.insert(points[k].weights.end(), weights.begin(), weights.begin() + group);
    }
  }
  return points;
}

/// A rank's claim to a probe. The nearest cell wins, and of those the first in the input.
struct Claim {
  double miss;
  std::int64_t number;

  void join(const Claim& other) {
    if (std::pair(other.miss, other.number) < std::pair(miss, number)) *this = other;
  }
};

}  // namespace

Monitors::Monitors(const Case& setup, Layout& layout, const std::optional<Variables>& free_stream)
    : setup_(setup), layout_(layout), free_stream_(free_stream) {
  plan_.reference_point = setup.monitor.reference_point;
  for (const MonitorSettings::Boundary& boundary : setup.monitor.boundaries) plan_surface(boundary);
  if (!setup.monitor.probes.empty()) plan_probes();
  std::vector<Formula> group;
  for (const MonitorSettings::Integral& integral : setup.monitor.integrals) {
    group.push_back(integral.formula);
    if (group.size() == formula::max_results || &integral == &setup.monitor.integrals.back())
      plan_.integrals.push_back(compile(std::exchange(group, {})));
  }
  if (setup.monitor.reference_area && !plan_.surfaces.empty()) plan_coefficients();
}

void Monitors::plan_coefficients() {
  const MonitorSettings& monitor = setup_.monitor;
  const Position velocity =
      free_stream_ ? Position::from(&(*free_stream_)[1], setup_.dim()) : Position{};
  if (velocity == Position{})
    throw InputError(monitor.area_origin + ": lift and drag need a far field that moves");
  const Position along = (1 / length(velocity)) * velocity;
  const Position turned = cross(Position::along(2), along);
  const Position up = monitor.lift_direction.value_or(
      length(turned) > parallel_tolerance ? turned : Position::along(1));
  const Position across = up - dot(up, along) * along;
  if (!(length(across) > parallel_tolerance * length(up)))
    throw InputError(monitor.lift_origin + ": must not be zero, nor along the free stream");
  lift_direction_ = (1 / length(across)) * across;
}

void Monitors::plan_surface(const MonitorSettings::Boundary& boundary) {
  MonitorPlan::Surface& surface = plan_.surfaces.emplace_back();
  Position area;
  int number = -1;
  for (const Face& face : boundary_faces(layout_.mesh)) {
    ++number;
    if (std::count(boundary.patches.begin(), boundary.patches.end(), face.boundary) == 0) continue;
    surface.faces.push_back(face);
    surface.numbers.push_back(number);
    std::vector<CellPoint> places;
    for (const SurfacePoint& point : layout_.surface_points(face)) {
      surface.geometry.push_back(point);
      places.push_back(point.place);
      area = area + point.weight * point.normal;
    }
    for (MonitorPlan::Point& point : weigh(layout_, places))
      surface.points.push_back(std::move(point));
  }
  if (!ranks::any(!surface.faces.empty())) {
    throw InputError(
        fmt::format("{}: \"{}\" has no face with a boundary condition; a periodic or an inner face "
                    "cannot be monitored",
                    boundary.origin, boundary.name));
  }
  areas_.push_back(Position::from(ranks::sums({area.x, area.y, area.z}).data(), max_dim));
}

void Monitors::plan_probes() {
  const CellLocator locator(layout_.mesh, probe_reach);
  for (std::size_t index = 0; index < setup_.monitor.probes.size(); ++index) {
    const MonitorSettings::Probe& probe = setup_.monitor.probes[index];
    const CellLocator::Match match = locator.find(probe.position);
    const Claim own{match.miss, match.point.cell < 0 ? -1 : locator.number_of(match.point.cell)};
    const Claim winner = ranks::joined(own);
    if (winner.number < 0) {
      throw InputError(fmt::format("{}: probe {}, at {}, lies outside the mesh", probe.origin,
                                   index, describe(probe.position, setup_.dim())));
    }
    if (winner.number != own.number) continue;
    own_probes_.push_back(index);
    plan_.probes.push_back(weigh(layout_, {match.point})[0]);
  }
}

/// The coefficients leave out the pressure of the free stream, which cancels on a closed body.
void Monitors::append_load(std::size_t surface, const double* sums,
                           std::vector<double>& row) const {
  const int dim = setup_.dim();
  if (setup_.has_momentum()) {
    row.insert(row.end(), sums + 1, sums + 1 + dim);
    // In the plane, a moment has only its last component.
    row.insert(row.end(), sums + first_viscous - (dim == 3 ? 3 : 1), sums + first_viscous);
  }
  row.push_back(sums[0]);
  if (setup_.viscosity) {
    row.insert(row.end(), sums + first_viscous, sums + first_viscous + dim);
    row.push_back(sums[first_viscous + max_dim]);
  }
  if (!setup_.monitor.reference_area) return;
  const Variables& stream = free_stream_.value();
  const Position velocity = Position::from(&stream[1], dim);
  const double pressure = setup_.info->is_gas ? stream[1 + dim] : 0;
  const Position force = Position::from(sums + 1, dim) - pressure * areas_[surface];
  const double unit = 0.5 * stream[0] * dot(velocity, velocity) * *setup_.monitor.reference_area;
  row.push_back(dot(force, lift_direction_) / unit);
  row.push_back(dot(force, velocity) / (length(velocity) * unit));
  if (setup_.viscosity)
    row.push_back(dot(Position::from(sums + first_viscous, dim), velocity) /
                  (length(velocity) * unit));
}

Readings Monitors::read(const MonitorSums& own) const {
  const std::size_t probe_numbers = setup_.monitor.probes.size() * max_variables;
  std::vector<double> sums(probe_numbers);
  for (std::size_t k = 0; k < own_probes_.size(); ++k)
    std::copy(own.probes[k].begin(), own.probes[k].end(), &sums[own_probes_[k] * max_variables]);
  for (const auto& [flux, moment, viscous] : own.loads) {
    sums.insert(sums.end(), flux.begin(), flux.end());
    sums.insert(sums.end(), {moment.x, moment.y, moment.z});
    sums.insert(sums.end(), viscous.begin(), viscous.end());
  }
  sums.insert(sums.end(), own.integrals.begin(), own.integrals.end());
  sums = ranks::sums(std::move(sums));

  Readings readings;
  const double* next = sums.data() + probe_numbers;
  readings.probes.assign(next - probe_numbers, next);
  for (std::size_t surface = 0; surface < own.loads.size(); ++surface, next += load_width)
    append_load(surface, next, readings.loads);
  readings.integrals.assign(next, next + setup_.monitor.integrals.size());
  return readings;
}

std::vector<std::string> Monitors::surface_columns() const {
  std::vector<std::string> columns(axis_names.begin(), axis_names.begin() + setup_.dim());
  std::vector<Variable> variables = {{"normal", true}, {"weight"}};
  variables.insert(variables.end(), setup_.info->primitive.begin(), setup_.info->primitive.end());
  if (setup_.viscosity) variables.insert(variables.end(), {{"shear_stress", true}, {"heat_flux"}});
  for (const Variable& variable : components(variables, setup_.dim()))
    columns.push_back(variable.name);
  return columns;
}

std::vector<std::vector<double>> Monitors::surface_rows(int surface,
                                                        const SurfaceValues& found) const {
  const std::vector<Variables>& values = found.primitive;
  // Each row travels behind its cell's number and its side.
  constexpr std::size_t key_width = 2;
  const MonitorPlan::Surface& own = plan_.surfaces.at(surface);
  const std::vector<std::int64_t> numbers = input_numbers(layout_.mesh);
  std::vector<double> sent;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Face& face = own.faces[k / (values.size() / own.faces.size())];
    const SurfacePoint& point = own.geometry[k];
    sent.insert(sent.end(),
                {static_cast<double>(numbers[face.cell]), static_cast<double>(face.side)});
    for (const Position vector : {point.place.position, point.normal}) {
      for (int axis = 0; axis < setup_.dim(); ++axis) sent.push_back(vector[axis]);
    }
    sent.push_back(point.weight);
    sent.insert(sent.end(), values[k].begin(), values[k].begin() + setup_.equation->variables());
    if (!setup_.viscosity) continue;
    const double* viscous = &found.viscous[k * viscous_loads];
    const Position force = Position::from(viscous, max_dim);
    const Position shear = force - dot(force, point.normal) * point.normal;
    for (int axis = 0; axis < setup_.dim(); ++axis) sent.push_back(shear[axis]);
    sent.push_back(viscous[max_dim]);
  }
  std::string bytes;
  for (const auto& part : ranks::exchange({{0, ranks::to_bytes(sent)}})) bytes += part.second;
  const std::vector<double> all = ranks::from_bytes<double>(ranks::broadcast(bytes));

  const std::size_t width = key_width + surface_columns().size();
  std::vector<std::vector<double>> rows;
  for (std::size_t first = 0; first < all.size(); first += width)
    rows.emplace_back(&all[first], &all[first] + width);
  std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
    return std::pair(a[0], a[1]) < std::pair(b[0], b[1]);
  });
  for (std::vector<double>& row : rows) row.erase(row.begin(), row.begin() + key_width);
  return rows;
}

}  // namespace corral
