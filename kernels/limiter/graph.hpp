#pragma once

#include "kernels/portable/config.hpp"

namespace corral {

/// One of the two ends of a face, as a cell lists it.
struct Link {
  int code;  // 2 * face, plus 1 for the face's second cell

  CORRAL_INLINE int face() const { return code >> 1; }
  CORRAL_INLINE bool is_first() const { return (code & 1) == 0; }
  CORRAL_INLINE double sign() const { return is_first() ? 1 : -1; }
};

struct FaceCells {
  int first;
  int second;  ///< Negative on a one-sided face: a boundary or a source.
};

/// All that the limiter knows of a mesh.
struct CellGraph {
  Array<double> volumes;
  Array<int> first_link;  ///< Cell c has the links from first_link(c) up to first_link(c + 1).
  Array<Link> links;
  Array<FaceCells> faces;

  int cell_count() const { return static_cast<int>(volumes.extent(0)); }
  int face_count() const { return static_cast<int>(faces.extent(0)); }

  template <class Visit>
  CORRAL_INLINE void for_each_link(int cell, const Visit& visit) const {
    for (int i = first_link(cell); i < first_link(cell + 1); ++i) visit(links(i));
  }
};

}  // namespace corral
