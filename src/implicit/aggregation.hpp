#pragma once
// The levels of a multigrid on cell means. Each joins up to four neighbours of the one before.

#include "src/implicit/wavefronts.hpp"
#include "src/mesh/mesh.hpp"

namespace corral {

struct AggregateLevel {
  SparsePattern pattern;
  std::vector<double> face_sizes;  ///< Of each entry.
  std::vector<int> parents;        ///< For each row of the finer level, its row in this one.
  std::vector<int> entry_parents;  ///< The same for the entries.
};

/// The first level: the owned cells and their common faces.
AggregateLevel cell_level(const Mesh& mesh);

/// Joins pairs across their largest faces, twice. Thin cells so become square before they grow.
AggregateLevel coarsen(const AggregateLevel& fine);

/// The entry with that row and column, which must exist.
int entry_of(const SparsePattern& pattern, int row, int column);

}  // namespace corral
