#pragma once

#include "src/io/snapshot.hpp"
#include "src/io/vtu_file.hpp"

namespace corral {

/// This rank's cells of a snapshot, which must outlive the result. Collective.
VtuGrid vtk_grid(const Snapshot& snapshot, bool is_lagrange);

}  // namespace corral
