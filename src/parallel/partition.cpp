#include "src/parallel/partition.hpp"

#include <set>

#include "corral_build.hpp"

#if CORRAL_MPI
#include <metis.h>
#endif

namespace corral {
namespace {

/// With fewer cells for each, METIS leaves some ranks empty.
constexpr int least_cells = 8;

/// Periodic faces are edges of the graph like any other. Empty if METIS fails.
std::vector<int> by_metis([[maybe_unused]] const Mesh& mesh, [[maybe_unused]] int ranks) {
#if CORRAL_MPI
  std::vector<std::pair<idx_t, idx_t>> edges;
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0 || face.other_cell == face.cell) continue;
    edges.emplace_back(face.cell, face.other_cell);
    edges.emplace_back(face.other_cell, face.cell);
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  std::vector<idx_t> first(mesh.owned_cells + 1);
  std::vector<idx_t> neighbours;
  for (const auto& [cell, other] : edges) {
    ++first[cell + 1];
    neighbours.push_back(other);
  }
  for (int cell = 0; cell < mesh.owned_cells; ++cell) first[cell + 1] += first[cell];

  idx_t cells = mesh.owned_cells;
  idx_t constraints = 1;
  idx_t parts = ranks;
  idx_t cut = 0;
  real_t imbalance = 1.005F;
  std::vector<idx_t> owners(cells);
  if (!edges.empty() && METIS_PartGraphKway(&cells, &constraints, first.data(), neighbours.data(),
                                            nullptr, nullptr, nullptr, &parts, nullptr, &imbalance,
                                            nullptr, &cut, owners.data()) == METIS_OK) {
    return {owners.begin(), owners.end()};
  }
#endif
  return {};
}

}  // namespace

std::vector<int> partition_cells(const Mesh& mesh, int ranks) {
  std::vector<int> owners;
  if (mesh.owned_cells / ranks >= least_cells) owners = by_metis(mesh, ranks);
  if (static_cast<int>(std::set<int>(owners.begin(), owners.end()).size()) == ranks) return owners;

  // Cells are stored near their neighbours, so stretches of them will do.
  owners.resize(mesh.owned_cells);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    owners[cell] = static_cast<int>(std::int64_t{cell} * ranks / mesh.owned_cells);
  }
  return owners;
}

}  // namespace corral
