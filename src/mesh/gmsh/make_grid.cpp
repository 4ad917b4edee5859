// Validates the cells of a file, and brings them to one order, one orientation and in 3D one shape.

#include <fmt/format.h>

#include "src/base/text.hpp"
#include "src/mesh/gmsh/range.hpp"
#include "src/mesh/gmsh/solids.hpp"

namespace corral::gmsh {
namespace {

// A coordinate is constant if it varies by at most flatness_tolerance * (the mesh's extent) +
// coordinate_round_off * (its value). This allows for noise from the geometry kernel or the file.
constexpr double flatness_tolerance = 1e-6;
constexpr double coordinate_round_off = 1e-14;

/// A volume below this fraction of the cube on the cell's diameter is round-off, and gives no
/// orientation.
constexpr double degenerate_volume = 1e-14;

void check_range(const Grid& grid) {
  for (const int node : grid.cells.nodes) {
    if (is_in_range(grid.points[node])) continue;
    grid.fail(fmt::format("node {} has a coordinate that is too large: the limit is {:g}",
                          grid.node_tags[node], largest_coordinate));
  }
}

/// The coordinates beyond the mesh's dimension must be constant.
void check_flatness(const Grid& grid) {
  const auto at = [&](int node, int axis) { return grid.points[node][axis]; };
  double size = 0;
  for (int axis = 0; axis < max_dim && grid.dim < max_dim; ++axis) {
    const auto [lowest, highest] =
        std::minmax_element(grid.cells.nodes.begin(), grid.cells.nodes.end(),
                            [&](int a, int b) { return at(a, axis) < at(b, axis); });
    const double low = at(*lowest, axis);
    const double high = at(*highest, axis);
    if (axis < grid.dim) size = std::max(size, high - low);
    if (axis < grid.dim ||
        high - low <= flatness_tolerance * size + coordinate_round_off * std::abs(low))
      continue;
    const std::string evidence = fmt::format(
        "node {0} has {1} = {2:.9g}, and node {3} has {1} = {4:.9g}", grid.node_tags[*lowest],
        axis_names.at(axis), low, grid.node_tags[*highest], high);
    if (grid.dim == 1) {
      grid.fail(
          fmt::format("the file has only lines, and they do not lie along x as in a 1D mesh "
                      "({}). It probably lacks a Physical Surface: once there are physical "
                      "groups, Gmsh saves only their elements",
                      evidence));
    }
    grid.fail(
        fmt::format("the cells do not lie in a plane z = constant ({}): this is a surface in "
                    "3D or the boundary of a 3D mesh. Mesh a volume with `gmsh -3`, and if the "
                    "file has physical groups, give it a Physical Volume",
                    evidence));
  }
}

/// Removes duplicate cells: MSH 2 lists a cell once for each of its physical groups.
void remove_duplicates(Elements& cells) {
  std::vector<Element>& list = cells.list;
  const auto is_in_other_group = [&](const Element& cell) {
    return cell.physical != list[0].physical;
  };
  if (std::none_of(list.begin(), list.end(), is_in_other_group)) return;

  std::vector<std::pair<std::array<int, 8>, int>> keys(list.size());
  for (std::size_t cell = 0; cell < list.size(); ++cell) {
    auto& [corners, number] = keys[cell];
    corners.fill(-1);
    std::copy_n(cells.nodes_of(list[cell]), list[cell].type->corners(), corners.begin());
    std::sort(corners.begin(), corners.end(), std::greater<>());
    number = static_cast<int>(cell);
  }
  std::sort(keys.begin(), keys.end());
  for (std::size_t first = 0, k = 1; k < keys.size(); ++k) {
    if (keys[k].first != keys[first].first) first = k;
    Element& cell = list[keys[k].second];
    if (cell.physical != list[keys[first].second].physical) cell.type = nullptr;
  }
  const auto is_duplicate = [](const Element& cell) { return cell.type == nullptr; };
  list.erase(std::remove_if(list.begin(), list.end(), is_duplicate), list.end());
}

/// Elevates every cell of a lower order to the grid's order, and completes a hexahedron. It keeps
/// its shape and its corner nodes, and gets new nodes for the rest.
void raise_orders(Grid& grid) {
  std::map<const ElementType*, std::vector<PointInterpolant>> interpolants_of_type;
  for (Element& cell : grid.cells.list) {
    if (cell.type->order == grid.order && !cell.type->sides.empty()) continue;
    const ElementType& raised = complete_type(cell.type->shape, grid.order);
    std::vector<PointInterpolant>& interpolants = interpolants_of_type[cell.type];
    for (std::size_t k = interpolants.size(); k < raised.nodes.size(); ++k) {
      interpolants.emplace_back(cell.type->weights(raised.nodes[k].over(grid.order)));
    }
    std::vector<int>& nodes = grid.cells.nodes;
    std::array<Position, max_element_nodes> old;
    for (int k = 0; k < cell.type->node_count(); ++k)
      old[k] = grid.points[nodes[cell.first_node + k]];
    for (int k = 0; k < raised.node_count(); ++k) {
      const bool is_new = k >= raised.corners();
      nodes.push_back(is_new ? static_cast<int>(grid.points.size()) : nodes[cell.first_node + k]);
      if (is_new) grid.points.push_back(interpolants[k](old.data()));
    }
    cell.type = &raised;
    cell.first_node = nodes.size() - raised.nodes.size();
  }
}

[[noreturn]] void reject_degenerate(const Grid& grid, int cell, const std::string& cause) {
  grid.fail(fmt::format("element {} at {} is degenerate{}", grid.tag(cell),
                        describe(grid.points[grid.nodes_of(cell)[0]], grid.dim), cause));
}

/// The largest distance between a cell's corners, of which no two may coincide.
double checked_diameter(const Grid& grid, int cell) {
  const ElementType& type = grid.type(cell);
  const int* nodes = grid.nodes_of(cell);
  const auto fail = [&](const std::string& cause) { reject_degenerate(grid, cell, cause); };
  double longest = 0;
  for (int k = 0; k < type.corners(); ++k) {
    for (int m = 0; m < k; ++m) {
      const double distance = length(grid.points[nodes[k]] - grid.points[nodes[m]]);
      longest = std::max(longest, distance);
      if (distance >= smallest_length) continue;
      if (grid.is_split) fail(" or inverted");
      if (nodes[k] == nodes[m])
        fail(fmt::format(": it has node {} twice", grid.node_tags[nodes[k]]));
      fail(fmt::format(": its nodes {} and {} coincide, or are less than {:g} apart",
                       grid.node_tags[nodes[m]], grid.node_tags[nodes[k]], smallest_length));
    }
  }
  return longest;
}

/// Gives a cell a positive volume, and rejects a degenerate one.
void orient(Grid& grid, int cell) {
  const double least = degenerate_volume * std::pow(checked_diameter(grid, cell), grid.dim);
  const double volume = grid.volume(cell, grid.points);
  if (grid.dim > 1 && std::abs(volume) <= least)
    reject_degenerate(
        grid, cell,
        grid.dim == 2 ? " or inverted: it has no area" : " or inverted: it has no volume");
  if (volume > 0) return;
  const ElementType& type = grid.type(cell);
  int* nodes = &grid.cells.nodes[grid.cells.list[cell].first_node];
  std::array<int, max_element_nodes> old;
  std::copy_n(nodes, type.node_count(), old.begin());
  for (int k = 0; k < type.node_count(); ++k) nodes[k] = old[type.flipped[k]];
}

}  // namespace

Grid make_grid(MshFile& file, const std::string& file_name) {
  Grid grid;
  grid.file_name = file_name;
  grid.dim = max_dim;
  while (grid.dim > 1 && file.elements[grid.dim].list.empty()) --grid.dim;
  grid.points = std::move(file.points);
  grid.node_tags = std::move(file.node_tags);
  grid.cells = std::move(file.elements[grid.dim]);
  if (grid.cells.list.empty()) {
    grid.fail(
        "the file has no lines, surface or volume elements. Mesh it with `gmsh -2` or `gmsh -3`, "
        "and if it has physical groups, put the domain in one too");
  }
  check_range(grid);
  check_flatness(grid);
  for (Position& point : grid.points) {
    for (int axis = grid.dim; axis < max_dim; ++axis) point[axis] = 0;
  }
  remove_duplicates(grid.cells);
  for (const Element& cell : grid.cells.list) grid.order = std::max(grid.order, cell.type->order);
  if (needs_splitting(grid)) {
    for (int cell = 0; cell < grid.cell_count(); ++cell) checked_diameter(grid, cell);
    split_into_hexahedra(grid, file);
  }
  raise_orders(grid);
  for (int cell = 0; cell < grid.cell_count(); ++cell) orient(grid, cell);
  return grid;
}

}  // namespace corral::gmsh
