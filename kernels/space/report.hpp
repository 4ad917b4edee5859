#pragma once

#include "kernels/physics/choices.hpp"
#include "kernels/portable/array.hpp"
#include "kernels/portable/scalar.hpp"

namespace corral {

/// The extrema of the constrained quantities, and counts of cells: of one work item, or, once
/// joined, of the mesh.
struct CellReport {
  double lowest[max_quantities] = {largest_double, largest_double, largest_double};
  double highest[max_quantities] = {-largest_double, -largest_double, -largest_double};
  int means_outside = 0;  ///< Cells whose mean is not in the admissible set.
  int scaled = 0;         ///< Cells that were scaled toward their mean.
  int unphysical = 0;     ///< Cells with a value at which the fluxes are not defined.

  /// In place: for `= {}`, AMD's compiler takes a stack.
  CORRAL_INLINE void clear() {
    for (int q = 0; q < max_quantities; ++q) {
      lowest[q] = largest_double;
      highest[q] = -largest_double;
    }
    means_outside = scaled = unphysical = 0;
  }

  CORRAL_INLINE void join(const CellReport& other) {
    for (int q = 0; q < max_quantities; ++q) {
      lowest[q] = min(lowest[q], other.lowest[q]);
      highest[q] = max(highest[q], other.highest[q]);
    }
    means_outside += other.means_outside;
    scaled += other.scaled;
    unphysical += other.unphysical;
  }
};

/// The report of each work item, which a correction may replace. A stage also joins them as it
/// makes them, which spares a reduction: extrema and counts do not depend on the order.
struct Reports {
  Array<CellReport> of_items;
  CellReport* total = nullptr;
  CellReport* following = nullptr;  ///< The total of the next stage, which this one clears.

  CORRAL_INLINE CellReport& operator()(int item) const { return of_items(item); }

  CORRAL_INLINE void add(int item, const CellReport& report) const {
    of_items(item) = report;
    if (item == 0) following->clear();
    // Few items pass the extrema so far. Adding 0 makes -0 and 0 the same.
    const volatile CellReport& so_far = *total;
    CORRAL_UNROLL
    for (int q = 0; q < max_quantities; ++q) {
      if (report.lowest[q] < so_far.lowest[q])
        Kokkos::atomic_fetch_min(&total->lowest[q], report.lowest[q] + 0.0);
      if (report.highest[q] > so_far.highest[q])
        Kokkos::atomic_fetch_max(&total->highest[q], report.highest[q] + 0.0);
    }
    if (report.means_outside > 0) Kokkos::atomic_add(&total->means_outside, report.means_outside);
    if (report.scaled > 0) Kokkos::atomic_add(&total->scaled, report.scaled);
    if (report.unphysical > 0) Kokkos::atomic_add(&total->unphysical, report.unphysical);
  }
};

}  // namespace corral
