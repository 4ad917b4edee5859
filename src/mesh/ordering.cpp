#include "src/mesh/ordering.hpp"

#include <numeric>

namespace corral {
namespace {

/// A breadth-first search ends far from its start, so repeating it from its last cell approaches a
/// pseudo-peripheral cell, from which the bandwidth is small.
constexpr int peripheral_searches = 2;

/// For each cell, its face neighbours, padded with -1.
using Neighbours = std::vector<std::array<int, max_sides>>;

/// Cells with fewer neighbours come first in each list.
Neighbours find_neighbours(const Mesh& mesh) {
  Neighbours neighbours(mesh.owned_cells, {-1, -1, -1, -1, -1, -1});
  std::vector<std::uint8_t> degrees(mesh.owned_cells);
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) continue;
    neighbours[face.cell][degrees[face.cell]++] = face.other_cell;
    neighbours[face.other_cell][degrees[face.other_cell]++] = face.cell;
  }
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    std::sort(neighbours[cell].begin(), neighbours[cell].begin() + degrees[cell],
              [&](int a, int b) { return std::pair(degrees[a], a) < std::pair(degrees[b], b); });
  }
  return neighbours;
}

/// Appends the cells that are connected to `start`, breadth first.
void breadth_first_search(const Neighbours& neighbours, int start, std::vector<bool>& is_reached,
                          std::vector<int>& cells) {
  is_reached[start] = true;
  cells.push_back(start);
  for (std::size_t next = cells.size() - 1; next < cells.size(); ++next) {
    for (const int cell : neighbours[cells[next]]) {
      if (cell < 0 || is_reached[cell]) continue;
      is_reached[cell] = true;
      cells.push_back(cell);
    }
  }
}

/// The cells in their new order, one connected component after another.
std::vector<int> cuthill_mckee(const Neighbours& neighbours) {
  std::vector<int> cells;
  cells.reserve(neighbours.size());
  std::vector<bool> is_reached(neighbours.size());
  for (int seed = 0; seed < static_cast<int>(neighbours.size()); ++seed) {
    if (is_reached[seed]) continue;
    const std::size_t done = cells.size();
    int start = seed;
    for (int trial = 0; trial < peripheral_searches; ++trial) {
      breadth_first_search(neighbours, start, is_reached, cells);
      start = cells.back();
      for (; cells.size() > done; cells.pop_back()) is_reached[cells.back()] = false;
    }
    breadth_first_search(neighbours, start, is_reached, cells);
  }
  return cells;
}

/// Permutes an array with `width` values per cell into the order of `cells`.
template <class Value>
void gather(std::vector<Value>& values, const std::vector<int>& cells, std::size_t width) {
  if (values.empty()) return;
  std::vector<Value> result(values.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::copy_n(&values[cells[i] * width], width, &result[i * width]);
  }
  values = std::move(result);
}

/// Renumbers the cells of each face, and sorts the faces by first cell with a counting sort.
void renumber_faces(std::vector<Face>& faces, const std::vector<int>& new_numbers) {
  std::vector<int> starts(new_numbers.size() + 1);
  for (Face& face : faces) {
    face.cell = new_numbers[face.cell];
    if (face.other_cell >= 0) face.other_cell = new_numbers[face.other_cell];
    ++starts[face.cell + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Face> sorted(faces.size());
  for (const Face& face : faces) sorted[starts[face.cell]++] = face;
  faces = std::move(sorted);
}

}  // namespace

void order_for_locality(Mesh& mesh) {
  const std::vector<int> cells = cuthill_mckee(find_neighbours(mesh));
  gather(mesh.nodes, cells, mesh.nodes_per_cell());
  gather(mesh.shapes, cells, 1);
  gather(mesh.tags, cells, 1);

  std::vector<int> new_numbers(cells.size());
  for (int cell = 0; cell < mesh.owned_cells; ++cell) new_numbers[cells[cell]] = cell;
  renumber_faces(mesh.faces, new_numbers);
  for (int& cell : mesh.input_order) cell = new_numbers[cell];
  if (mesh.input_order.empty()) mesh.input_order = std::move(new_numbers);
}

}  // namespace corral
