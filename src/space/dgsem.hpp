#pragma once

#include <memory>

#include "kernels/space/boundary.hpp"
#include "src/equations/equation.hpp"
#include "src/mesh/mesh.hpp"
#include "src/space/scheme.hpp"

namespace corral {

/// The discontinuous Galerkin spectral element method, with flux differencing.
std::unique_ptr<SpaceScheme> make_dgsem(const Equation& equation, const Mesh& mesh,
                                        const SpaceSettings& settings, const Boundary& boundary,
                                        bool has_source);

}  // namespace corral
