#pragma once

#include <vector>

namespace corral {

/// The rows of a sparse matrix with a symmetric pattern. The first entry of each is its diagonal.
struct SparsePattern {
  std::vector<int> first = {0};  ///< Row r has the entries from first[r] up to first[r + 1].
  std::vector<int> columns;

  int rows() const { return static_cast<int>(first.size()) - 1; }
};

/// Items sorted by a key: those of key k are items[first[k]] up to items[first[k + 1]].
struct Groups {
  std::vector<int> first;
  std::vector<int> items;

  int count() const { return static_cast<int>(first.size()) - 1; }
};

/// Groups the indices of `keys`, which lie below `count`.
Groups group_by(const std::vector<int>& keys, int count);

/// A row of a triangular solve waits for its earlier neighbours, which are all in earlier
/// wavefronts. So the rows of a wavefront can be solved at once, with the result of a plain loop.
Groups wavefronts(const SparsePattern& pattern);

}  // namespace corral
