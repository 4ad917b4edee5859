#include "src/implicit/aggregation.hpp"

#include <numeric>

#include "src/mesh/measures.hpp"

namespace corral {
namespace {

/// Faces within this factor of each other count as equal, so that round-off chooses no pair.
constexpr double equal_sizes = 1.001;

struct Coupling {
  int row;
  int column;
  double size;
};

/// Sums the couplings with the same row and column. Also gives the entry of each.
AggregateLevel assemble(int rows, const std::vector<Coupling>& couplings) {
  std::vector<int> keys(couplings.size());
  std::transform(couplings.begin(), couplings.end(), keys.begin(),
                 [](const Coupling& c) { return c.row; });
  const Groups by_row = group_by(keys, rows);
  AggregateLevel level;
  std::vector<int>& columns = level.pattern.columns;
  level.entry_parents.resize(couplings.size());
  for (int row = 0; row < rows; ++row) {
    columns.push_back(row);
    for (int i = by_row.first[row]; i < by_row.first[row + 1]; ++i) {
      const Coupling& coupling = couplings[by_row.items[i]];
      const auto entry =
          std::find(columns.begin() + level.pattern.first[row], columns.end(), coupling.column) -
          columns.begin();
      if (entry == static_cast<long>(columns.size())) columns.push_back(coupling.column);
      level.face_sizes.resize(columns.size());
      level.face_sizes[entry] += coupling.size;
      level.entry_parents[by_row.items[i]] = static_cast<int>(entry);
    }
    level.face_sizes.resize(columns.size());
    level.pattern.first.push_back(static_cast<int>(columns.size()));
  }
  return level;
}

AggregateLevel join_pairs(const AggregateLevel& fine) {
  const SparsePattern& pattern = fine.pattern;
  std::vector<int> parents(pattern.rows(), -1);
  int rows = 0;
  for (int row = 0; row < pattern.rows(); ++row) {
    if (parents[row] >= 0) continue;
    int partner = row;
    double largest = 0;
    for (int entry = pattern.first[row] + 1; entry < pattern.first[row + 1]; ++entry) {
      if (parents[pattern.columns[entry]] >= 0 || fine.face_sizes[entry] <= equal_sizes * largest)
        continue;
      partner = pattern.columns[entry];
      largest = fine.face_sizes[entry];
    }
    parents[row] = parents[partner] = rows++;
  }
  std::vector<Coupling> couplings;
  for (int row = 0; row < pattern.rows(); ++row) {
    for (int entry = pattern.first[row]; entry < pattern.first[row + 1]; ++entry)
      couplings.push_back({parents[row], parents[pattern.columns[entry]], fine.face_sizes[entry]});
  }
  AggregateLevel coarse = assemble(rows, couplings);
  coarse.parents = parents;
  return coarse;
}

}  // namespace

AggregateLevel cell_level(const Mesh& mesh) {
  std::vector<Coupling> couplings;
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0 || mesh.is_remote(face)) continue;
    const double size = straight_size(mesh, face);
    couplings.push_back({face.cell, face.other_cell, size});
    couplings.push_back({face.other_cell, face.cell, size});
  }
  AggregateLevel level = assemble(mesh.owned_cells, couplings);
  level.entry_parents.clear();
  return level;
}

AggregateLevel coarsen(const AggregateLevel& fine) {
  AggregateLevel middle = join_pairs(fine);
  AggregateLevel coarse = join_pairs(middle);
  for (int& parent : middle.parents) parent = coarse.parents[parent];
  for (int& parent : middle.entry_parents) parent = coarse.entry_parents[parent];
  coarse.parents = std::move(middle.parents);
  coarse.entry_parents = std::move(middle.entry_parents);
  return coarse;
}

int entry_of(const SparsePattern& pattern, int row, int column) {
  const auto first = pattern.columns.begin();
  return static_cast<int>(
      std::find(first + pattern.first[row], first + pattern.first[row + 1], column) - first);
}

}  // namespace corral
