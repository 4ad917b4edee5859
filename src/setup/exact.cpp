#include "src/setup/exact.hpp"

#include <algorithm>

#include "src/base/errors.hpp"
#include "src/mesh/measures.hpp"
#include "src/parallel/ranks.hpp"
#include "src/setup/sampling.hpp"

namespace corral {
namespace {

/// The states are sampled this fraction of the mesh's extent inside its ends, and a cell centre
/// this near the jump is not tested. A round choice, well above round-off.
constexpr double riemann_margin = 1e-9;

/// Bisections for the position of the jump; about twice the 53 bits of a double.
constexpr int jump_bisections = 100;

Variables evaluate(const StateFormulas& formulas, Position point, double time) {
  Variables values = {};
  for (std::size_t i = 0; i < formulas.size(); ++i) values.at(i) = formulas[i](point, time);
  return values;
}

Position centre_of(const Mesh& mesh, int cell) {
  const int corners = tensor_size(2, mesh.dim);
  Position sum;
  for (int corner = 0; corner < corners; ++corner) sum = sum + mesh.corner_of(cell, corner);
  return (1.0 / corners) * sum;
}

/// Empty unless the initial state is two constant states that meet in a plane normal to the axis.
ExactSolution riemann_along(int axis, const Case& setup, const Mesh& mesh) {
  const auto initial = [&](Position point) { return evaluate(setup.initial, point, 0); };
  const auto [first, last] = bounding_box(mesh);
  const double margin = riemann_margin * (last[axis] - first[axis]);
  Position low = ranks::of_root(centre_of(mesh, 0));
  Position high = low;
  low[axis] = first[axis] + margin;
  high[axis] = last[axis] - margin;

  const Variables left = initial(low);
  const Variables right = initial(high);
  for (int halving = 0; halving < jump_bisections; ++halving) {
    const Position middle = 0.5 * (low + high);
    (initial(middle) == left ? low : high) = middle;
  }
  const double jump = high[axis];
  bool differs = false;
  for (int cell = 0; cell < mesh.owned_cells && !differs; ++cell) {
    const Position centre = centre_of(mesh, cell);
    if (std::abs(centre[axis] - jump) < margin) continue;
    differs = initial(centre) != (centre[axis] < jump ? left : right);
  }
  if (ranks::any(differs)) return {};

  const RiemannSolution solution = setup.equation->solve_riemann(left, right, axis);
  if (!solution) {
    throw InputError(setup.exact.riemann_origin + ": the equation \"" + setup.info->name +
                     "\" has no exact Riemann solver");
  }
  return [=](Position point, double time) {
    if (time > 0) return solution((point[axis] - jump) / time);
    return point[axis] < jump ? left : right;
  };
}

}  // namespace

ExactSolution exact_solution(const Case& setup, const Mesh& mesh) {
  if (!setup.exact.is_given()) return {};
  if (!setup.exact.state.empty()) {
    ranks::together([&] {
      for (int cell = 0; cell < mesh.owned_cells; ++cell)
        check_keys_of(setup.exact.state[0], inputs_at(centre_of(mesh, cell), 0), mesh.dim);
    });
    return [formulas = setup.exact.state](Position point, double time) {
      return evaluate(formulas, point, time);
    };
  }
  for (int axis = 0; axis < mesh.dim; ++axis) {
    if (ExactSolution solution = riemann_along(axis, setup, mesh)) return solution;
  }
  throw InputError(setup.exact.riemann_origin +
                   ": the initial state must be two constant states with one jump between them");
}

}  // namespace corral
