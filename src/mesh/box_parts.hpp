#pragma once

#include "src/mesh/box.hpp"

namespace corral {

/// Cuts a box into a rectangle for each rank, by halving it again and again. It never lists the
/// cells of the whole.
class BoxParts {
 public:
  /// The box must outlive it.
  explicit BoxParts(const Box& box);

  std::int64_t cells() const { return count(all_); }

  /// A rank's rectangle and `margin` cells round it, with their numbers and owners. There must be a
  /// cell for each rank.
  Mesh generate(int order, int rank, int ranks, int margin) const;

 private:
  /// The cells from `begin` up to `end`.
  struct Block {
    GridIndex begin;
    GridIndex end;

    bool holds(GridIndex index) const;
  };

  std::int64_t count(const Block& block) const;
  void divide(const Block& block, int ranks, std::vector<Block>& parts) const;
  GridWindow widened(const Block& block, int margin) const;

  const Box& box_;
  Block all_;
  std::vector<Block> kept_;  // Together they hold the cells that are not cut out.
};

}  // namespace corral
