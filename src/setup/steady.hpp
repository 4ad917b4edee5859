#pragma once

#include "src/case/case.hpp"

namespace corral {

/// Collective. `kinds` has an entry for each of the mesh's boundary names.
SteadySettings steady_settings(const Case& setup, const Mesh& mesh,
                               const std::vector<BoundaryKind>& kinds);

}  // namespace corral
