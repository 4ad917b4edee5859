#include "src/mesh/subdivide.hpp"

#include <limits>

#include "src/base/errors.hpp"
#include "src/mesh/lagrange_cells.hpp"

namespace corral {
namespace {

/// Corners are given in sixths of the parent's unit cell, so that midpoints and a triangle's
/// centroid have integer coordinates.
constexpr int corner_scale = 6;
using Corner = LatticePoint;

/// The corners of a line, or counter-clockwise those of a triangle or quadrilateral. Those of a
/// hexahedron have the first direction fastest.
using Polytope = std::vector<Corner>;

/// The children of each shape of parent, in the order of `CellShape`. The last entry, if it is
/// not empty, has those of a quadrilateral that is split along its second diagonal.
constexpr int second_diagonal = cell_shapes.size();
using ChildrenByShape = std::array<std::vector<Polytope>, second_diagonal + 1>;

const Polytope unit_line = {{0, 0}, {6, 0}};
const Polytope unit_triangle = {{0, 0}, {6, 0}, {0, 6}};
const Polytope unit_square = {{0, 0}, {6, 0}, {6, 6}, {0, 6}};

Polytope cube_at(Corner origin, int size) {
  Polytope cube;
  for (int k = 0; k < 8; ++k) cube.push_back(origin + size * Corner{k % 2, k / 2 % 2, k / 4});
  return cube;
}

std::vector<Polytope> eighths_of_cube() {
  std::vector<Polytope> cubes;
  for (const Corner origin : cube_at({}, corner_scale / 2))
    cubes.push_back(cube_at(origin, corner_scale / 2));
  return cubes;
}

const std::vector<Polytope> half_lines = {{{0, 0}, {3, 0}}, {{3, 0}, {6, 0}}};
const std::vector<Polytope> half_squares = {{{0, 0}, {6, 0}, {6, 6}}, {{6, 6}, {0, 6}, {0, 0}}};
const std::vector<Polytope> other_half_squares = {{{0, 0}, {6, 0}, {0, 6}},
                                                  {{6, 6}, {0, 6}, {6, 0}}};
const std::vector<Polytope> thirds_of_triangle = {{{0, 0}, {3, 0}, {2, 2}, {0, 3}},
                                                  {{6, 0}, {3, 3}, {2, 2}, {3, 0}},
                                                  {{0, 6}, {0, 3}, {2, 2}, {3, 3}}};
const std::vector<Polytope> quarter_triangles = {{{0, 0}, {3, 0}, {0, 3}},
                                                 {{3, 0}, {6, 0}, {3, 3}},
                                                 {{3, 3}, {0, 3}, {3, 0}},
                                                 {{0, 3}, {3, 3}, {0, 6}}};
const std::vector<Polytope> quarter_squares = {{{0, 0}, {3, 0}, {3, 3}, {0, 3}},
                                               {{3, 0}, {6, 0}, {6, 3}, {3, 3}},
                                               {{0, 3}, {3, 3}, {3, 6}, {0, 6}},
                                               {{3, 3}, {6, 3}, {6, 6}, {3, 6}}};

CellShape shape_of(const Polytope& cell) {
  return cell.size() == 8 ? CellShape::hexahedron : static_cast<CellShape>(cell.size() - 2);
}

/// The corners with the first direction fastest. A triangle has its last twice.
Polytope grid_of(const Polytope& cell) {
  return dim_of(shape_of(cell)) == 2 ? Polytope{cell[0], cell[1], cell.back(), cell[2]} : cell;
}

/// Those of a side, in the order of its points.
Polytope corners_of(const Polytope& cell, int side) {
  const Polytope grid = grid_of(cell);
  Polytope corners(grid.size() / 2);
  for (int k = 0; k < static_cast<int>(corners.size()); ++k)
    corners[k] = grid[side_node(1, side, k)];
  return corners;
}

/// Maps a point of a child's unit cell into its parent's.
UnitPoint in_parent(const Polytope& child, UnitPoint at) {
  Polytope grid = grid_of(child);
  if (shape_of(child) == CellShape::triangle) grid[3] = grid[1] + grid[2] - grid[0];
  return between_corners(grid, corner_scale, at);
}

/// Adds to `sum` the interpolation weights of a cell's nodes at a point of its unit cell, times
/// `factor`. `line` holds the 1D nodes.
void add_weights(CellShape shape, const std::vector<LongReal>& line, UnitPoint at, LongReal factor,
                 Weights& sum) {
  if (shape == CellShape::triangle) at.u = at.v < 1 ? at.u / (1 - at.v) : 0;
  std::size_t node = 0;
  const Weights row = lagrange(line, at.u);
  const Weights column = dim_of(shape) > 1 ? lagrange(line, at.v) : Weights{1};
  for (const LongReal along_w : dim_of(shape) > 2 ? lagrange(line, at.w) : Weights{1}) {
    for (const LongReal along_v : column) {
      for (const LongReal along_u : row) sum[node++] += factor * along_u * along_v * along_w;
    }
  }
}

/// Gives each node of a child in terms of the parent's nodes. A child inherits its parent's map
/// exactly, except for a triangle in a quadrilateral: Q_k is not contained in P_k, so the triangle
/// interpolates the parent's map at equispaced nodes.
std::vector<PointInterpolant> child_nodes(CellShape parent, const Polytope& child, int order) {
  const std::vector<LongReal> line = unit_lobatto(order);
  const std::vector<UnitPoint> nodes = mesh_nodes(shape_of(child), order);
  std::vector<PointInterpolant> interpolants;
  for (const UnitPoint at : nodes) {
    Weights weights(nodes.size());
    if (parent == CellShape::quadrilateral && shape_of(child) == CellShape::triangle) {
      for (int j = 0; j <= order; ++j) {
        for (int i = 0; i + j <= order; ++i) {
          const UnitPoint node = {static_cast<LongReal>(i) / order,
                                  static_cast<LongReal>(j) / order};
          add_weights(parent, line, in_parent(child, node),
                      shape_function(CellShape::triangle, order, {i, j}, at), weights);
        }
      }
    } else {
      add_weights(parent, line, in_parent(child, at), 1, weights);
    }
    interpolants.emplace_back(weights);
  }
  return interpolants;
}

/// A side of a child.
struct ChildSide {
  int child;
  int side;
  Orientation orientation;  ///< From the corners by which it was found, to its own.
};

/// The orientation that takes the corners of one side to the equal ones of another, if there is
/// one.
std::optional<Orientation> orientation_between(int dim, const Polytope& from, const Polytope& to) {
  for (int number = 0; number < Orientation::count(dim); ++number) {
    const Orientation orientation = Orientation::numbered(number);
    bool fits = true;
    for (int k = 0; k < tensor_size(2, dim - 1) && fits; ++k)
      fits = from[k] == to[orientation(k, 2)];
    if (fits) return orientation;
  }
  return std::nullopt;
}

/// The children's sides that have these corners, in any orientation.
std::vector<ChildSide> sides_with(const std::vector<Polytope>& children, const Polytope& corners) {
  std::vector<ChildSide> pieces;
  for (int child = 0; child < static_cast<int>(children.size()); ++child) {
    const CellShape shape = shape_of(children[child]);
    for (int side = 0; side < sides_of(shape); ++side) {
      const Polytope own = corners_of(children[child], side);
      if (const auto orientation = orientation_between(dim_of(shape), corners, own))
        pieces.push_back({child, side, *orientation});
    }
  }
  return pieces;
}

/// The subdivision of one shape of parent.
struct Subdivision {
  std::vector<CellShape> shapes;
  std::vector<PointInterpolant> nodes;
  std::vector<Face> inner_faces;
  std::array<std::vector<ChildSide>, max_sides>
      sides;  ///< The children's sides along each parent side.

  Subdivision() = default;
  Subdivision(const Polytope& parent, const std::vector<Polytope>& children, int order) {
    for (int child = 0; child < static_cast<int>(children.size()); ++child) {
      shapes.push_back(shape_of(children[child]));
      const std::vector<PointInterpolant> interpolants =
          child_nodes(shape_of(parent), children[child], order);
      nodes.insert(nodes.end(), interpolants.begin(), interpolants.end());
      for (int side = 0; side < sides_of(shapes.back()); ++side) {
        const ChildSide last = sides_with(children, corners_of(children[child], side)).back();
        if (last.child == child) continue;
        inner_faces.push_back({child, side, last.child, last.side, -1, last.orientation});
      }
    }
    for (int side = 0; side < sides_of(shape_of(parent)); ++side) {
      const Polytope whole = corners_of(parent, side);
      sides[side] = sides_with(children, whole);
      if (!sides[side].empty()) continue;
      // A piece lies at each corner, and reaches halfway to the others.
      for (std::size_t at = 0; at < whole.size(); ++at) {
        Polytope piece;
        for (std::size_t k = 0; k < whole.size(); ++k)
          piece.push_back(
              (whole[at] + whole[k] + whole[(at & 1) | (k & 2)] + whole[(k & 1) | (at & 2)]) / 4);
        sides[side].push_back(sides_with(children, piece)[0]);
      }
    }
  }
};

/// Chooses the shorter diagonal of a quadrilateral. A tie goes to the one that rises with x, or
/// else to the one more nearly along x, so the choice does not depend on how the corners are
/// numbered.
bool prefers_second_diagonal(const Mesh& mesh, int cell) {
  const Position* nodes = mesh.nodes_of(cell);
  const int last = mesh.nodes_per_cell() - 1;
  const Position a = nodes[last] - nodes[0];
  const Position b = nodes[last - mesh.order] - nodes[mesh.order];
  // A smaller relative difference is a tie, so that noise in the coordinates does not decide.
  constexpr double tie_tolerance = 1e-6;
  for (const double advantage : {dot(a, a) - dot(b, b), b.x * b.y - a.x * a.y}) {
    if (std::abs(advantage) > tie_tolerance * dot(a, a)) return advantage > 0;
  }
  return std::abs(b.x) > std::abs(a.x);
}

Mesh subdivide(const Mesh& mesh, const ChildrenByShape& pattern) {
  std::array<Subdivision, second_diagonal + 1> subdivisions;
  if (!pattern[second_diagonal].empty())
    subdivisions[second_diagonal] = Subdivision(unit_square, pattern[second_diagonal], mesh.order);
  for (const Polytope& parent :
       {unit_line, unit_triangle, unit_square, cube_at({}, corner_scale)}) {
    const auto shape = static_cast<int>(shape_of(parent));
    if (mesh.has(shape_of(parent)))
      subdivisions[shape] = Subdivision(parent, pattern[shape], mesh.order);
  }
  const auto subdivision_of = [&](int cell) -> const Subdivision& {
    const bool has_choice =
        mesh.shapes[cell] == CellShape::quadrilateral && !pattern[second_diagonal].empty();
    return subdivisions[has_choice && prefers_second_diagonal(mesh, cell)
                            ? second_diagonal
                            : static_cast<int>(mesh.shapes[cell])];
  };
  std::size_t cells = 0;
  std::size_t faces = 0;
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    cells += subdivision_of(cell).shapes.size();
    faces += subdivision_of(cell).inner_faces.size();
  }
  for (const Face& face : mesh.faces) faces += subdivision_of(face.cell).sides[face.side].size();
  if (faces > std::numeric_limits<int>::max()) {
    throw InputError("the subdivided mesh would have more than 2^31 faces");
  }

  Mesh result;
  result.dim = mesh.dim;
  result.order = mesh.order;
  result.owned_cells = static_cast<int>(cells);
  result.boundary_names = mesh.boundary_names;
  result.rotations = mesh.rotations;
  result.nodes.reserve(cells * mesh.nodes_per_cell());
  result.faces.reserve(faces);
  result.tags.reserve(mesh.tags.empty() ? 0 : cells);
  std::vector<int> first_child(mesh.owned_cells);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const Subdivision& subdivision = subdivision_of(cell);
    first_child[cell] = static_cast<int>(result.shapes.size());
    result.shapes.insert(result.shapes.end(), subdivision.shapes.begin(), subdivision.shapes.end());
    if (!mesh.tags.empty()) result.tags.resize(result.shapes.size(), mesh.tags[cell]);
    const Position* nodes = mesh.nodes_of(cell);
    for (const PointInterpolant& interpolant : subdivision.nodes)
      result.nodes.push_back(interpolant(nodes));
    for (Face face : subdivision.inner_faces) {
      face.cell += first_child[cell];
      face.other_cell += first_child[cell];
      result.faces.push_back(face);
    }
  }
  for (const Face& face : mesh.faces) {
    const std::vector<ChildSide>& pieces = subdivision_of(face.cell).sides[face.side];
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      Face part = face;
      part.cell = first_child[face.cell] + pieces[k].child;
      part.side = pieces[k].side;
      if (face.other_cell >= 0) {
        const std::vector<ChildSide>& others =
            subdivision_of(face.other_cell).sides[face.other_side];
        const ChildSide other =
            others[others.size() == 1 ? 0 : face.orientation(static_cast<int>(k), 2)];
        part.other_cell = first_child[face.other_cell] + other.child;
        part.other_side = other.side;
        part.orientation =
            pieces[k].orientation.inverse().then(face.orientation).then(other.orientation);
      }
      result.faces.push_back(part);
    }
  }
  return result;
}

}  // namespace

Mesh refine(const Mesh& mesh) {
  return subdivide(mesh, {half_lines, quarter_triangles, quarter_squares, eighths_of_cube()});
}

Mesh split_into_quadrilaterals(const Mesh& mesh) {
  return subdivide(mesh,
                   {std::vector<Polytope>{unit_line}, thirds_of_triangle, quarter_squares, {}});
}

Mesh split_into_triangles(const Mesh& mesh) {
  return subdivide(mesh, {std::vector<Polytope>{unit_line},
                          std::vector<Polytope>{unit_triangle},
                          half_squares,
                          {},
                          other_half_squares});
}

}  // namespace corral
