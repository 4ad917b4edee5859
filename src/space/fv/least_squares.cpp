#include "src/space/fv/least_squares.hpp"

#include "src/base/parallel.hpp"

namespace corral {
namespace {

/// The independence of a monomial is the fraction of its column in the least-squares matrix that is
/// orthogonal to the earlier columns. A fit is well conditioned if each has at least this much.
constexpr double well_conditioned_independence = 0.15;

/// Below this, as across a mesh that is one cell wide, a monomial is left out.
constexpr double least_independence = 0.02;

/// A fit that magnifies differences more than this, as on thin cells along a curved wall, makes the
/// scheme unstable. A parabola extrapolated to a wall over even cells has 1.5.
constexpr double max_gain = 2;

/// Two images of a cell coincide if their squared distance is below this fraction of the cell's
/// second moments: a millionth of its size, far above round-off and far below any period.
constexpr double same_image_tolerance = 1e-12;

/// A column whose entries sum to less than this in modulus is taken as zero. In local coordinates a
/// direction that the stencil spans gives entries of order 0.1, so this is a round, safe choice.
constexpr double least_column_sum = 1e-3;

bool is_apart(Position gap, const SecondMoments& cell) {
  return dot(gap, gap) > same_image_tolerance * (cell.xx + cell.yy);
}

}  // namespace

LeastSquares::LeastSquares(const Mesh& mesh, GaussMap map, int degree)
    : mesh_(mesh), map_(std::move(map)), degree_(degree) {
  if (degree == 0) return;
  const auto cells = std::make_shared<std::vector<Cell>>(mesh.cells_with_ghosts());
  cells_ = cells;
  const auto connect = [&](const Face& face) {
    if (face.other_cell < 0) return;
    const auto link = [&](int cell, int side, int other, int other_side) {
      (*cells)[cell].across.at(side) = {other, static_cast<std::int8_t>(other_side),
                                        face.orientation.reverses_first};
    };
    link(face.cell, face.side, face.other_cell, face.other_side);
    link(face.other_cell, face.other_side, face.cell, face.side);
  };
  std::for_each(mesh.faces.begin(), mesh.faces.end(), connect);
  std::for_each(mesh.ghost_faces.begin(), mesh.ghost_faces.end(), connect);
  for_each_chunk(mesh.cells_with_ghosts(), [&](const Chunk& chunk) {
    GaussMap own_map = map_;
    for (int index = chunk.begin; index < chunk.end; ++index) {
      Cell& cell = (*cells)[index];
      const Interior& interior = own_map.interior(index);
      cell.centroid = interior.centroid;
      cell.moments = second_moments_of(interior);
      for (int side = 0; side < 4; ++side) {
        Across& next = cell.across.at(side);
        next.is_periodic = next.cell >= 0 && is_apart(translation(index, side), cell.moments);
      }
    }
  });
}

/// The shift that brings the neighbour across a side next to the cell; zero unless it is periodic.
Position LeastSquares::translation(int cell, int side) const {
  const Across& next = of(cell).across[side];
  const int end = next.is_reversed && mesh_.dim == 2 ? mesh_.order : 0;
  return mesh_.nodes_of(cell)[side_node(mesh_.order, side, 0)] -
         mesh_.nodes_of(next.cell)[side_node(mesh_.order, next.side, end)];
}

LeastSquares::Member LeastSquares::cross(const Member& from, int side) const {
  const Across& next = of(from.cell).across[side];
  return {next.cell, next.is_periodic ? from.shift + translation(from.cell, side) : from.shift};
}

void LeastSquares::add(const Member& member) {
  for (const Member& known : members_) {
    if (known.cell == member.cell && !is_apart(known.shift - member.shift, of(known.cell).moments))
      return;
  }
  members_.push_back(member);
}

/// Adds the cells around the corner at one end of a side, starting across that side. Returns
/// whether the walk came back to the first cell.
bool LeastSquares::add_cells_at_corner(int side, int end) {
  Member member = members_[0];
  for (int turn = 0; turn < (mesh_.dim == 1 ? 1 : max_turns); ++turn) {
    const Across& next = of(member.cell).across[side];
    if (next.cell < 0) {
      result_.is_near_boundary = true;
      return false;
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
    if (member.cell == members_[0].cell && !is_apart(member.shift, of(member.cell).moments))
      return true;
  }
  return false;
}

/// Adds the face neighbours of all members, and returns whether any was new.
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

/// Factorises the least-squares matrix. A row holds the mean of each monomial over a member, less
/// that over the cell, weighted by 1 / distance^2. Returns the least independence of a monomial.
double LeastSquares::fit(const LocalFrame& frame, int degree) {
  const int unknowns = modes_below(mesh_.dim, degree + 1) - 1;
  const int cell = members_[0].cell;
  const int rows = static_cast<int>(members_.size()) - 1;
  gram_schmidt_.resize(rows, unknowns);
  row_weights_.clear();
  for (int row = 0; row < rows; ++row) {
    const Member& member = members_[row + 1];
    const Position corner = *mesh_.nodes_of(member.cell) - *mesh_.nodes_of(cell) + member.shift;
    const Position centre = frame(corner + of(member.cell).centroid - of(cell).centroid);
    Monomials means = monomials(mesh_.dim, degree, centre);
    if (degree == 2) {
      const SecondMoments moments = frame(of(member.cell).moments);
      means[modes_below(mesh_.dim, 2)] += moments.xx - 1;
      means[4] += moments.xy;
      means[5] += moments.yy - 1;
    }
    row_weights_.push_back(1 / dot(centre, centre));
    for (int m = 0; m < unknowns; ++m)
      gram_schmidt_.entry(row, m) = row_weights_[row] * means[m + 1];
  }
  // Round-off must not pass for a direction in which the stencil has no extent.
  for (int m = 0; m < unknowns; ++m) {
    double size = 0;
    for (int row = 0; row < rows; ++row) size += std::abs(gram_schmidt_.entry(row, m));
    for (int row = 0; row < rows && size < least_column_sum; ++row) gram_schmidt_.entry(row, m) = 0;
  }
  return gram_schmidt_.run(least_independence);
}

/// Finds the weights w_j in trace = mean + sum_j w_j (mean_j - mean). Returns the gain, which is
/// the largest sum_j |w_j| of any trace.
double LeastSquares::find_weights(const LocalFrame& frame, int degree) {
  const int cell = members_[0].cell;
  const int rows = static_cast<int>(members_.size()) - 1;
  const int unknowns = modes_below(mesh_.dim, degree + 1) - 1;
  const std::vector<Position>& traces = map_.sides(cell).offsets;
  result_.weights.resize(rows * traces.size());
  double gain = 0;
  for (std::size_t trace = 0; trace < traces.size(); ++trace) {
    Monomials values = monomials(mesh_.dim, degree, frame(traces[trace] - of(cell).centroid));
    // In local coordinates the cell means of x^2 and y^2 are 1.
    values[modes_below(mesh_.dim, 2)] -= 1;
    values[5] -= 1;
    gram_schmidt_.transform(&values[1]);
    double total = 0;
    for (int row = 0; row < rows; ++row) {
      double sum = 0;
      for (int m = 0; m < unknowns; ++m) sum += values[m + 1] * gram_schmidt_.entry(row, m);
      result_.weights[row * traces.size() + trace] = row_weights_[row] * sum;
      total += std::abs(row_weights_[row] * sum);
    }
    gain = std::max(gain, total);
  }
  return gain;
}

/// Grows the stencil until the fit is well conditioned and its gain is at most `max_gain`, or it
/// can grow no more. Returns whether the gain is within that bound.
bool LeastSquares::try_degree(const LocalFrame& frame, int degree) {
  const std::size_t wanted = modes_below(mesh_.dim, degree + 1) + (mesh_.dim - 1) * degree;
  for (int ring = 0;; ++ring) {
    const bool is_well_conditioned =
        fit(frame, degree) >= well_conditioned_independence && members_.size() >= wanted;
    const bool is_safe = find_weights(frame, degree) <= max_gain;
    if ((is_well_conditioned && is_safe) || ring == max_rings || !add_ring()) return is_safe;
  }
}

const LeastSquares::Result& LeastSquares::operator()(int cell) {
  if (degree_ == 0) return result_;
  result_.is_near_boundary = false;
  members_.assign(1, {cell, {}});
  const auto turn = [&](int side, int end, int other_side, int other_end) {
    if (!add_cells_at_corner(side, end)) add_cells_at_corner(other_side, other_end);
  };
  if (mesh_.dim == 1) {
    for (const int side : {0, 1}) add_cells_at_corner(side, 0);
  } else {
    const bool is_triangle = mesh_.shapes[cell] == CellShape::triangle;
    for (const int side : {0, 1}) turn(side, 0, 2, side);
    if (is_triangle) turn(0, 1, 1, 1);
    for (int side = 0; side < 2 && !is_triangle; ++side) turn(side, 1, 3, side);
  }

  const LocalFrame frame(mesh_.dim, of(cell).moments);
  const std::size_t nearest = members_.size();
  for (int degree = degree_; !try_degree(frame, degree) && degree > 1; --degree)
    members_.resize(nearest);
  result_.cells.clear();
  for (std::size_t i = 1; i < members_.size(); ++i) result_.cells.push_back(members_[i].cell);
  return result_;
}

}  // namespace corral
