#include "src/setup/transfer.hpp"

#include <fmt/format.h>

#include <numeric>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"

namespace corral {
namespace {

/// Two meshes of one curved boundary differ, by up to this part of a cell if a circle has eight
/// straight sides. A point that near takes the value on the old boundary.
constexpr double coverage_reach = 0.1;
/// A point on a side of its cell is sought this far toward the centre, to find the old cell on the
/// same side of a jump.
constexpr double inward_fraction = 1e-6;
/// Cells nest if their corners and volumes agree to this fraction, which allows for a mesh file's
/// rounded coordinates.
constexpr double nesting_tolerance = 1e-8;
/// Between its points a smooth solution stays within this factor of its values there.
constexpr double room_between_points = 2;
/// A polynomial of degree p is tested for admissibility on the Lobatto points of this times p.
constexpr int lattice_refinement = 4;
constexpr int scale_bisections = 40;
/// A cap on the memory of the cells that are remembered.
constexpr std::size_t max_remembered_cells = 20000;

/// from + scale (u - centre)
Variables scaled(const Variables& from, double scale, const Variables& u, const Variables& centre) {
  Variables result;
  for (int i = 0; i < max_variables; ++i) result[i] = from[i] + scale * (u[i] - centre[i]);
  return result;
}

std::vector<Position> dense_lattice(int dim, int degree) {
  return tensor_points(lobatto(std::max(lattice_refinement * degree, 1)).nodes, dim);
}

/// That of a rule which integrates the old polynomial times a Jacobian exactly.
int exact_rule_degree(const Layout& old, int order) {
  const int degree = old.settings.scheme->holds_means ? 0 : old.settings.degree;
  return points_for_jacobian(std::max(old.mesh.dim, 2), order) +
         (old.settings.scheme->is_isoparametric ? degree : (degree * order + 1) / 2);
}

}  // namespace

void Transfer::Bounds::include(const Bounds& other) {
  for (int q = 0; q < max_variables; ++q) lowest[q] = std::min(lowest[q], other.lowest[q]);
  speed = std::max(speed, other.speed);
}

Transfer::Transfer(const Case& setup, Layout& layout, DataRange& range)
    : setup_(setup),
      origin_(setup.from.value().origin),
      layout_(layout),
      range_(range),
      old_(setup.from.value(), setup),
      old_locator_(old_.mesh(), coverage_reach),
      locator_(layout.mesh, 0),
      rule_degree_(
          exact_rule_degree(old_.layout(), std::max(old_.mesh().order, layout.mesh.order))),
      old_rule_(old_.mesh(), rule_degree_, 1),
      rule_(layout.mesh, rule_degree_, 1),
      lattice_(dense_lattice(layout.mesh.dim, old_.layout().settings.degree)),
      lattice_map_(old_.mesh(), lattice_) {
  // A scalar's extrema may lie between the points, and the old bounds know them.
  for (const double bound : old_.bounds()) {
    if (setup.info->is_bounded) range.include(Variables{bound});
  }
}

bool Transfer::keeps(const Bounds& bounds, const Variables& u) const {
  if (setup_.info->is_bounded) return u[0] >= old_.bounds()[0] && u[0] <= old_.bounds()[1];
  const Equation& equation = *setup_.equation;
  if (!equation.is_physical(u)) return false;
  const Variables quantities = equation.constrained(u, false);
  for (std::size_t q = 0; q < setup_.info->quantities.size(); ++q) {
    if (quantities[q] < bounds.lowest[q] / room_between_points) return false;
  }
  return !setup_.info->has_speed_limit ||
         equation.signal_speed(u) <= room_between_points * bounds.speed;
}

/// The largest factor up to `scale` by which u may stand off the mean.
double Transfer::largest_scale(const Bounds& bounds, const Variables& mean, const Variables& u,
                               double scale) const {
  if (keeps(bounds, scaled(mean, scale, u, mean))) return scale;
  double kept = 0;
  for (int i = 0; i < scale_bisections; ++i) {
    const double middle = 0.5 * (kept + scale);
    (keeps(bounds, scaled(mean, middle, u, mean)) ? kept : scale) = middle;
  }
  return kept;
}

const Transfer::OldCell& Transfer::old_cell(int cell) {
  if (const auto found = old_cells_.find(cell); found != old_cells_.end()) return found->second;
  const Mesh& mesh = old_.mesh();
  const CellValues values = old_.values(old_locator_.number_of(cell), mesh.shapes[cell]);
  const std::vector<double> weights = old_.layout().solution_points(cell).weights;
  OldCell old{old_.layout().interpolant(cell, values),
              weighted_mean(values, weights),
              std::accumulate(weights.begin(), weights.end(), 0.0),
              {setup_.equation->constrained(values[0], false), 0},
              {},
              1};
  for (const Variables& u : values) {
    if (!setup_.equation->is_physical(u))
      throw InputError(fmt::format("{}: that run's state is not admissible in its {}", origin_,
                                   describe_cell(mesh, cell)));
    old.bounds.include({setup_.equation->constrained(u, false), setup_.equation->signal_speed(u)});
  }

  const Position origin = *mesh.nodes_of(cell);
  const Interior& interior = old_rule_.interior(cell);
  CellValues samples;
  for (std::size_t i = 0; i < interior.offsets.size(); ++i)
    samples.push_back(old.polynomial(
        {cell, old_rule_.rule(mesh.shapes[cell]).points[i], origin + interior.offsets[i]}));
  old.exact_mean = weighted_mean(samples, interior.weights);
  const std::vector<Position>& offsets = lattice_map_.offsets(cell);
  for (std::size_t i = 0; i < lattice_.size(); ++i) {
    const Variables u = old.polynomial({cell, lattice_[i], origin + offsets[i]});
    old.scale =
        largest_scale(old.bounds, old.mean, scaled(old.mean, 1, u, old.exact_mean), old.scale);
  }
  return old_cells_[cell] = std::move(old);
}

CellPoint Transfer::locate(Position point) {
  CellLocator::Match match = old_locator_.in_cell(last_found_, point);
  const Position reference = match.point.reference;
  // On a side of a cell, the answer must not depend on the search before.
  if (match.miss > 0 || largest_component(reference) > 1 - nesting_tolerance)
    match = old_locator_.find(point);
  if (match.point.cell < 0) {
    throw InputError(fmt::format("{}: that run's mesh does not cover this one, as at {}", origin_,
                                 describe(point, layout_.mesh.dim)));
  }
  last_found_ = match.point.cell;
  return match.point;
}

/// Nothing unless old cells fill the cell exactly.
std::optional<Variables> Transfer::mean_of_whole_cells(int cell, double volume, Bounds& bounds) {
  const Mesh& mesh = old_.mesh();
  CellValues means;
  std::vector<double> volumes;
  for (const int part : old_locator_.cells_near(locator_.box_of(cell))) {
    bool is_inside = true;
    for (int corner = 0; corner < tensor_size(2, mesh.dim) && is_inside; ++corner)
      is_inside = locator_.in_cell(cell, mesh.corner_of(part, corner)).miss <= nesting_tolerance;
    if (!is_inside) continue;
    const OldCell& old = old_cell(part);
    means.push_back(old.mean);
    volumes.push_back(old.volume);
    bounds.include(old.bounds);
  }
  if (std::abs(std::accumulate(volumes.begin(), volumes.end(), 0.0) - volume) >
      nesting_tolerance * volume)
    return std::nullopt;
  return weighted_mean(means, volumes);
}

/// Widens the bounds to those of the old cells that take part.
Variables Transfer::mean_over(int cell, Bounds& bounds) {
  const Interior& interior = rule_.interior(cell);
  if (const auto mean = mean_of_whole_cells(cell, interior.volume, bounds)) return *mean;
  CellValues samples;
  CellValues means;
  for (const Position offset : interior.offsets) {
    const CellPoint point = locate(*layout_.mesh.nodes_of(cell) + offset);
    const OldCell& old = old_cell(point.cell);
    samples.push_back(scaled(old.mean, old.scale, old.polynomial(point), old.exact_mean));
    means.push_back(old.mean);
    bounds.include(old.bounds);
  }
  // A small cell may lie in a dip between the points that were tested.
  const Variables safe = weighted_mean(means, interior.weights);
  const Variables mean = weighted_mean(samples, interior.weights);
  const bool is_admissible =
      setup_.info->is_bounded ? keeps(bounds, mean) : setup_.equation->is_physical(mean);
  return is_admissible ? mean : scaled(safe, largest_scale(bounds, safe, mean, 1), mean, safe);
}

void Transfer::fill(int cell, CellValues& values) {
  if (old_cells_.size() > max_remembered_cells) old_cells_.clear();
  const Samples points = layout_.quadrature(cell);
  const Position centre = *layout_.mesh.nodes_of(cell) + rule_.interior(cell).centroid;
  Bounds bounds{{}, 0};
  bounds.lowest.fill(HUGE_VAL);
  values.clear();
  for (const Position point : points.positions) {
    const int found = locate(point + inward_fraction * (centre - point)).cell;
    const OldCell& old = old_cell(found);
    values.push_back(old.polynomial(old_locator_.in_cell(found, point).point));
    bounds.include(old.bounds);
  }

  const Variables mean = mean_over(cell, bounds);
  const Variables sampled = weighted_mean(values, points.weights);
  double scale = 1;
  for (const Variables& u : values)
    scale = largest_scale(bounds, mean, scaled(mean, 1, u, sampled), scale);
  for (Variables& u : values) {
    u = scaled(mean, scale, scaled(mean, 1, u, sampled), mean);
    range_.include(u);
  }
  layout_.condense(values);
}

}  // namespace corral
