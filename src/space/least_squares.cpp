#include "src/space/least_squares.hpp"

namespace corral {
namespace {

/// A fit is sound if every monomial keeps this much that the others cannot imitate.
constexpr double sound_independence = 0.15;

/// Below this, as across a mesh that is one cell wide, a monomial is left out.
constexpr double least_independence = 0.02;

constexpr int max_rings = 3;

/// Each way round a corner. It bounds the stencils at the hub of a fan.
constexpr int max_turns = 6;

}  // namespace

LeastSquares::LeastSquares(const Mesh& mesh, GaussMap map, int degree)
    : mesh_(mesh),
      map_(std::move(map)),
      degree_(degree),
      unknowns_(modes_below(mesh.dim, degree + 1) - 1) {
  if (degree == 0) return;
  across_.resize(mesh.owned_cells);
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) continue;
    across_[face.cell].at(face.side) = {face.other_cell, static_cast<std::int8_t>(face.other_side),
                                        face.is_reversed};
    across_[face.other_cell].at(face.other_side) = {face.cell, static_cast<std::int8_t>(face.side),
                                                    face.is_reversed};
  }
  moments_.reserve(mesh.owned_cells);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const Interior& interior = map_.interior(cell);
    moments_.push_back({interior.centroid, spread_of(interior)});
  }
}

LeastSquares::Member LeastSquares::cross(const Member& from, int side) const {
  const Across& next = across_[from.cell][side];
  if (next.cell < 0) return {-1, {}};
  const int end = next.is_reversed && mesh_.dim == 2 ? mesh_.order : 0;
  const Point here = mesh_.nodes_of(from.cell)[side_node(mesh_.order, side, 0)];
  const Point there = mesh_.nodes_of(next.cell)[side_node(mesh_.order, next.side, end)];
  return {next.cell, from.shift + (here - there)};
}

void LeastSquares::add(const Member& member) {
  for (const Member& known : members_) {
    if (known.cell != member.cell) continue;
    const Spread& spread = moments_[member.cell].spread;
    const Point gap = known.shift - member.shift;
    if (dot(gap, gap) < 1e-12 * (spread.xx + spread.yy)) return;
  }
  members_.push_back(member);
}

/// Turns about one end of a side, starting across that side.
void LeastSquares::add_cells_at_corner(int side, int end) {
  Member member = members_[0];
  for (int turn = 0; turn < (mesh_.dim == 1 ? 1 : max_turns); ++turn) {
    const Across& next = across_[member.cell][side];
    if (next.cell < 0) {
      result_.is_near_boundary = true;
      return;
    }
    member = cross(member, side);
    add(member);
    const int far_end = next.is_reversed ? 1 - end : end;
    side = 2 * (1 - next.side / 2) + far_end;
    end = next.side % 2;
    if (side == sides_of(mesh_.shapes[member.cell])) {
      // The apex of a triangle.
      side = 1 - next.side;
      end = 1;
    }
    if (member.cell == members_[0].cell && dot(member.shift, member.shift) == 0) return;
  }
}

bool LeastSquares::add_ring() {
  const std::size_t known = members_.size();
  for (std::size_t i = 0; i < known; ++i) {
    for (int side = 0; side < sides_of(mesh_.shapes[members_[i].cell]); ++side) {
      const Member next = cross(members_[i], side);
      if (next.cell >= 0) add(next);
    }
  }
  return members_.size() > known;
}

/// A row holds the mean of each monomial over a member, less that over the cell. Near members
/// weigh more. Returns the least independence of a monomial.
double LeastSquares::fit(const LocalFrame& frame) {
  const int cell = members_[0].cell;
  const int rows = static_cast<int>(members_.size()) - 1;
  process_.resize(rows, unknowns_);
  row_weights_.clear();
  for (int row = 0; row < rows; ++row) {
    const Member& member = members_[row + 1];
    const Point corner = *mesh_.nodes_of(member.cell) - *mesh_.nodes_of(cell) + member.shift;
    const Point centre = frame(corner + moments_[member.cell].centroid - moments_[cell].centroid);
    Monomials means = monomials(mesh_.dim, degree_, centre);
    if (degree_ == 2) {
      const Spread spread = frame(moments_[member.cell].spread);
      means[modes_below(mesh_.dim, 2)] += spread.xx - 1;
      means[4] += spread.xy;
      means[5] += spread.yy - 1;
    }
    row_weights_.push_back(1 / dot(centre, centre));
    for (int m = 0; m < unknowns_; ++m) process_.entry(row, m) = row_weights_[row] * means[m + 1];
  }
  // Round-off must not pass for a direction in which the stencil has no extent.
  for (int m = 0; m < unknowns_; ++m) {
    double size = 0;
    for (int row = 0; row < rows; ++row) size += std::abs(process_.entry(row, m));
    for (int row = 0; row < rows && size < 1e-3; ++row) process_.entry(row, m) = 0;
  }
  return process_.run(least_independence);
}

const LeastSquares::Result& LeastSquares::operator()(int cell) {
  if (degree_ == 0) return result_;
  result_.is_near_boundary = false;
  members_.assign(1, {cell, {}});
  for (int side = 0; side < sides_of(mesh_.shapes[cell]); ++side) {
    for (int end = 0; end < mesh_.dim; ++end) add_cells_at_corner(side, end);
  }
  const LocalFrame frame(mesh_.dim, moments_[cell].spread);
  const std::size_t wanted = 1 + unknowns_ + (mesh_.dim - 1) * degree_;
  for (int ring = 0; fit(frame) < sound_independence || members_.size() < wanted; ++ring) {
    if (ring == max_rings || !add_ring()) break;
  }

  result_.cells.clear();
  for (std::size_t i = 1; i < members_.size(); ++i) result_.cells.push_back(members_[i].cell);
  const std::vector<Point>& traces = map_.sides(cell).offsets;
  result_.weights.assign(result_.cells.size() * traces.size(), 0);
  for (std::size_t trace = 0; trace < traces.size(); ++trace) {
    Monomials values =
        monomials(mesh_.dim, degree_, frame(traces[trace] - moments_[cell].centroid));
    values[modes_below(mesh_.dim, 2)] -= 1;
    values[5] -= 1;
    process_.transform(&values[1]);
    for (int row = 0; row < static_cast<int>(result_.cells.size()); ++row) {
      double sum = 0;
      for (int m = 0; m < unknowns_; ++m) sum += values[m + 1] * process_.entry(row, m);
      result_.weights[row * traces.size() + trace] = row_weights_[row] * sum;
    }
  }
  return result_;
}

}  // namespace corral
