#include "src/mesh/box_parts.hpp"

#include <numeric>

namespace corral {
namespace {

/// The first and last grid lines along an axis, and between them those where a cut-out begins or
/// ends.
std::vector<int> edges_along(const Box& box, int axis) {
  std::vector<int> edges = {0};
  for (int i = 1; i < box.cells_along(axis); ++i) {
    const auto changes = [&](const Extent& cutout) {
      return box.is_within(cutout, axis, i) != box.is_within(cutout, axis, i - 1);
    };
    if (std::any_of(box.cutouts.begin(), box.cutouts.end(), changes)) edges.push_back(i);
  }
  edges.push_back(box.cells_along(axis));
  return edges;
}

}  // namespace

bool BoxParts::Block::contains(GridIndex index) const {
  return index[0] >= begin[0] && index[0] < end[0] && index[1] >= begin[1] && index[1] < end[1] &&
         index[2] >= begin[2] && index[2] < end[2];
}

BoxParts::BoxParts(const Box& box) : box_(box), all_{} {
  GridWindow edges;
  GridWindow intervals;
  for (int axis = 0; axis < max_dim; ++axis) {
    all_.end[axis] = box.cells_along(axis);
    edges[axis] = edges_along(box, axis);
    intervals[axis].resize(edges[axis].size() - 1);
    std::iota(intervals[axis].begin(), intervals[axis].end(), 0);
  }
  for_each_index(intervals, [&](GridIndex index) {
    Block block{};
    for (int axis = 0; axis < max_dim; ++axis) {
      block.begin[axis] = edges[axis][index[axis]];
      block.end[axis] = edges[axis][index[axis] + 1];
    }
    if (!box.is_removed(block.begin)) kept_.push_back(block);
  });
}

std::int64_t BoxParts::count(const Block& block) const {
  std::int64_t total = 0;
  for (const Block& kept : kept_) {
    const auto overlap = [&](int axis) -> std::int64_t {
      return std::max(
          std::min(block.end[axis], kept.end[axis]) - std::max(block.begin[axis], kept.begin[axis]),
          0);
    };
    total += overlap(0) * overlap(1) * overlap(2);
  }
  return total;
}

std::int64_t BoxParts::count_before(GridIndex index) const {
  std::int64_t total = 0;
  Block block = all_;
  for (int axis = max_dim - 1; axis >= 0; --axis) {
    block.end[axis] = index[axis];
    total += count(block);
    block.begin[axis] = block.end[axis]++;
  }
  return total;
}

/// Appends one block per rank to `parts`. The cut goes across the longest side, or across the next
/// if that would leave one half empty, and divides the cells as nearly as possible in the ratio
/// floor(ranks / 2) : ceil(ranks / 2). A square is cut between rows, which keeps the rows long.
void BoxParts::bisect(const Block& block, int ranks, std::vector<Block>& parts) const {
  if (ranks == 1) return parts.push_back(block);
  const std::int64_t total = count(block);
  const auto target = static_cast<double>(total) * std::floor(0.5 * ranks) / ranks;
  std::array axes = {2, 1, 0};
  std::stable_sort(axes.begin(), axes.end(), [&](int a, int b) {
    return block.end[a] - block.begin[a] > block.end[b] - block.begin[b];
  });
  for (const int axis : axes) {
    std::optional<Block> best;
    double least_imbalance = HUGE_VAL;
    for (Block lower = block; --lower.end[axis] > block.begin[axis];) {
      const std::int64_t cells = count(lower);
      const double imbalance = std::abs(static_cast<double>(cells) - target);
      if (cells == 0 || cells == total || imbalance >= least_imbalance) continue;
      best = lower;
      least_imbalance = imbalance;
    }
    if (!best) continue;

    Block upper = block;
    upper.begin[axis] = best->end[axis];
    const std::int64_t cells = count(*best);
    // Divide the ranks in proportion to the cells, with at least one cell for every rank.
    const std::int64_t proportional =
        std::llround(ranks * (static_cast<double>(cells) / static_cast<double>(total)));
    const auto lower_ranks = static_cast<int>(
        std::clamp<std::int64_t>(proportional, std::max<std::int64_t>(1, ranks - count(upper)),
                                 std::min<std::int64_t>(ranks - 1, cells)));
    bisect(*best, lower_ranks, parts);
    bisect(upper, ranks - lower_ranks, parts);
    return;
  }
}

/// The block with `margin` more cells on every side, wrapped around in periodic directions.
GridWindow BoxParts::widened(const Block& block, int margin) const {
  GridWindow window;
  for (int axis = 0; axis < max_dim; ++axis) {
    const std::int64_t size = box_.cells_along(axis);
    std::vector<int>& indices = window[axis];
    for (std::int64_t i = block.begin[axis] - margin; i - margin < block.end[axis]; ++i) {
      if (box_.periodic[axis] || (i >= 0 && i < size))
        indices.push_back(static_cast<int>((i % size + size) % size));
    }
    std::sort(indices.begin(), indices.end());
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  }
  return window;
}

Mesh BoxParts::generate(int order, int rank, int ranks, int margin) const {
  std::vector<Block> parts;
  bisect(all_, ranks, parts);
  const GridWindow window = widened(parts[rank], margin);
  Mesh mesh = generate_box(box_, order, window);
  int owner = rank;
  GridIndex next = {};  // The cell to which `number` belongs.
  std::int64_t number = 0;
  for_each_index(window, [&](GridIndex index) {
    if (index != next) number = count_before(index);
    next = index;
    ++next[0];
    if (box_.is_removed(index)) return;
    while (!parts[owner].contains(index)) owner = (owner + 1) % ranks;
    mesh.numbers.push_back(number++);
    mesh.owners.push_back(owner);
  });
  return mesh;
}

}  // namespace corral
