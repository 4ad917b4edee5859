#include "src/implicit/wavefronts.hpp"

#include <algorithm>
#include <numeric>

namespace corral {

Groups group_by(const std::vector<int>& keys, int count) {
  Groups groups{std::vector<int>(count + 1), std::vector<int>(keys.size())};
  for (const int key : keys) ++groups.first[key + 1];
  std::partial_sum(groups.first.begin(), groups.first.end(), groups.first.begin());
  std::vector<int> next = groups.first;
  for (std::size_t i = 0; i < keys.size(); ++i) groups.items[next[keys[i]]++] = static_cast<int>(i);
  return groups;
}

Groups wavefronts(const SparsePattern& pattern) {
  std::vector<int> fronts(pattern.rows());
  for (int row = 0; row < pattern.rows(); ++row) {
    for (int entry = pattern.first[row]; entry < pattern.first[row + 1]; ++entry) {
      const int column = pattern.columns[entry];
      if (column < row) fronts[row] = std::max(fronts[row], fronts[column] + 1);
    }
  }
  return group_by(fronts, *std::max_element(fronts.begin(), fronts.end()) + 1);
}

}  // namespace corral
