#include "src/setup/invariance.hpp"

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/mesh/rotation.hpp"

namespace corral {
namespace {

/// Primitive states with no symmetry. They are positive, as a law's own variables may have to be.
constexpr std::array<Variables, 3> trial_states = {
    {{1.3, 0.7, 0.4, 1.9, 1.1}, {0.6, 0.2, 0.5, 0.9, 1.7}, {2.3, 1.1, 3.7, 5.3, 4.3}}};

/// Relative to the largest flux. Far above round-off, and below the effect of the thinnest sector.
constexpr double invariance_tolerance = 1e-10;

/// A state at which the flux is not defined tells nothing, and passes.
bool is_invariant_at(const Case& setup, const Variables& u, const Rotation& rotate) {
  const Equation& equation = *setup.equation;
  if (!equation.is_physical(u)) return true;
  const auto rotated = [&](Variables state) {
    for (const int first : vector_starts(setup.info->conserved, setup.dim())) {
      const Position vector = rotate({state.at(first), state.at(first + 1)});
      state.at(first) = vector.x;
      state.at(first + 1) = vector.y;
    }
    return state;
  };
  double size = 0;
  double gap = 0;
  for (int axis = 0; axis < setup.dim(); ++axis) {
    const Position normal = Position::along(axis);
    const Variables expected = rotated(equation.flux(u, normal));
    const Variables found = equation.flux(rotated(u), rotate(normal));
    for (int i = 0; i < equation.variables(); ++i) {
      size = std::max(size, std::abs(expected.at(i)));
      gap = std::max(gap, std::abs(found.at(i) - expected.at(i)));
    }
  }
  return gap <= invariance_tolerance * size;
}

}  // namespace

void require_invariance(const Case& setup, const Mesh& mesh) {
  for (const double angle : mesh.rotations) {
    if (setup.source.gravity && std::hypot(setup.source.gravity->x, setup.source.gravity->y) > 0) {
      throw InputError(
          fmt::format("{}: the mesh is periodic by {}, which a uniform gravity is not. Write a "
                      "central force in source.conserved, or mesh the whole domain",
                      setup.source.gravity_origin, describe_rotation(angle)));
    }
    for (const Variables& primitive : trial_states) {
      if (is_invariant_at(setup, setup.equation->to_conserved(primitive), Rotation(angle)))
        continue;
      const bool may_hide_vector = setup.equation->variables() > 1 &&
                                   vector_starts(setup.info->conserved, setup.dim()).empty();
      throw InputError(fmt::format(
          "{}: the mesh is periodic by {}, but the equation \"{}\" is not invariant under it: its "
          "flux prefers a direction{}. Give the periodic sides another condition, or mesh the "
          "whole domain",
          setup.origins.geometry, describe_rotation(angle), setup.info->name,
          may_hide_vector ? ", or it describes a conserved vector as scalars" : ""));
    }
  }
}

}  // namespace corral
