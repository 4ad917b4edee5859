#pragma once

#include "src/mesh/box.hpp"

namespace corral {

/// Partitions a box into one block per rank, by recursive coordinate bisection. It never builds
/// the global mesh.
class BoxParts {
 public:
  /// The box must outlive this object.
  explicit BoxParts(const Box& box);

  std::int64_t cells() const { return count(all_); }

  /// Generates a rank's block and `margin` layers of cells around it, with their global numbers
  /// and owners. There must be at least as many cells as ranks.
  Mesh generate(int order, int rank, int ranks, int margin) const;

 private:
  /// The cells with indices in [begin, end) along each axis.
  struct Block {
    GridIndex begin;
    GridIndex end;

    bool contains(GridIndex index) const;
  };

  /// The number of the block's cells that are not cut out.
  std::int64_t count(const Block& block) const;
  /// The number of those before a cell, with x fastest.
  std::int64_t count_before(GridIndex index) const;
  void bisect(const Block& block, int ranks, std::vector<Block>& parts) const;
  GridWindow widened(const Block& block, int margin) const;

  const Box& box_;
  Block all_;
  std::vector<Block> kept_;  // Disjoint blocks that cover the cells that are not cut out.
};

}  // namespace corral
