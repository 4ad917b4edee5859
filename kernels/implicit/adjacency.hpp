#pragma once

#include "kernels/limiter/graph.hpp"

namespace corral::implicit {

/// Calls visit(side, neighbour) for the inner faces of a cell.
template <class Visit>
CORRAL_INLINE void for_each_neighbour(const CellGraph& graph, int cell, const Visit& visit) {
  int side = 0;
  graph.for_each_link(cell, [&](Link link) {
    const FaceCells ends = graph.faces(link.face());
    if (ends.second >= 0) visit(side, link.is_first() ? ends.second : ends.first);
    ++side;
  });
}

}  // namespace corral::implicit
