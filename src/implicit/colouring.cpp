#include "src/implicit/colouring.hpp"

#include <array>

namespace corral {

/// Greedily, in the order of the cells, which gives a box its chessboard.
Colouring colour_cells(const Mesh& mesh) {
  constexpr int most_sides = 4;
  std::vector<std::array<int, most_sides>> neighbours(mesh.owned_cells, {-1, -1, -1, -1});
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) continue;
    neighbours[face.cell].at(face.side) = face.other_cell;
    neighbours[face.other_cell].at(face.other_side) = face.cell;
  }

  Colouring colouring;
  std::vector<std::size_t> colours(mesh.owned_cells);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const auto has_it = [&](int other) {
      return other >= 0 && other < cell && colours[other] == colours[cell];
    };
    while (std::any_of(neighbours[cell].begin(), neighbours[cell].end(), has_it)) ++colours[cell];
    if (colours[cell] == colouring.size()) colouring.emplace_back();
    colouring[colours[cell]].push_back(cell);
  }
  std::stable_sort(colouring.begin(), colouring.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  return colouring;
}

}  // namespace corral
