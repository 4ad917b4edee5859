#pragma once
// Files list cells in the order of the input. Each rank reads or writes one range of them, and
// trades rows with the ranks that own those cells. The number of rounds depends only on the length
// of a range, so it does not grow with the ranks.

#include <functional>
#include <string_view>

#include "src/mesh/mesh.hpp"

namespace corral {

/// The cells with the numbers from `first` up to `end`.
struct InputRange {
  std::int64_t first;
  std::int64_t end;
};

/// Appends the bytes of an owned cell, which has that number in the input.
using AppendCell = std::function<void(int cell, std::int64_t number, std::string& bytes)>;

// These are collective. If `take` or `read` throws on any rank, all do in the end.

/// The length of the bytes of all cells before this rank's range.
std::int64_t bytes_before_own_range(const Mesh& mesh, const AppendCell& append);

/// Brings each rank the bytes of its range, which it takes in order, a stretch at a time.
void gather_in_input_order(const Mesh& mesh, const AppendCell& append,
                           const std::function<void(InputRange, const std::string&)>& take);

/// The reverse, for rows of `width` numbers: each rank reads stretches of its range. Returns the
/// rows of the owned cells, in the order in which they are stored.
std::vector<double> scatter_from_input_order(
    const Mesh& mesh, int width, const std::function<std::vector<double>(InputRange)>& read);

}  // namespace corral
