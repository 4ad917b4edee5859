#pragma once

#include <numeric>

#include "kernels/limiter/graph.hpp"
#include "kernels/portable/launch.hpp"

namespace corral {

/// The graph of a whole mesh, whose cells list their faces in order.
inline CellGraph graph_of_faces(const std::vector<double>& volumes,
                                const std::vector<FaceCells>& faces) {
  std::vector<int> first_link(volumes.size() + 1);
  for (const FaceCells& cells : faces) {
    ++first_link[cells.first + 1];
    if (cells.second >= 0) ++first_link[cells.second + 1];
  }
  std::partial_sum(first_link.begin(), first_link.end(), first_link.begin());

  std::vector<Link> links(first_link.back());
  std::vector<int> next = first_link;
  for (int face = 0; face < static_cast<int>(faces.size()); ++face) {
    links[next[faces[face].first]++] = {2 * face};
    if (faces[face].second >= 0) links[next[faces[face].second]++] = {2 * face + 1};
  }
  return {to_device("corral::limiter::volumes", volumes),
          to_device("corral::limiter::first_link", first_link),
          to_device("corral::limiter::links", links), to_device("corral::limiter::faces", faces)};
}

}  // namespace corral
