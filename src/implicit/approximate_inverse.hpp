#pragma once

#include <memory>

#include "kernels/limiter/graph.hpp"
#include "src/mesh/mesh.hpp"
#include "src/space/scheme.hpp"

namespace corral {

/// The derivatives at one node in time. Their matrix A is in the units of the scales.
struct Linearisation {
  Jacobian jacobian;
  /// [cell][variable or step]: the scales and the time step with which its block was built.
  Array<double> units;
  Batched<double> source;  ///< d(mean of the source)/d(mean), by columns; null for none.
};

/// A part of a preconditioner.
class ApproximateInverse {
 public:
  virtual ~ApproximateInverse() = default;

  /// Keeps the arrays of the linearisation, and may overwrite its blocks.
  virtual void factor(const Linearisation& linearisation) = 0;

  /// Writes about A^-1 right to the result, or adds it. The right side is taken to be a part of a
  /// vector of norm 1.
  virtual void solve(Batched<double> right, Batched<double> result, bool adds) = 0;
};

/// Incomplete factors of the cells' blocks, within each rank. Unless `is_coupled`, only the blocks.
std::unique_ptr<ApproximateInverse> make_cell_ilu(const Mesh& mesh, const Unknowns& unknowns,
                                                  const CellBlocks& blocks, bool is_coupled);

/// A solve on cell means, over all ranks. Unless `has_levels`, it is only their incomplete factors.
std::unique_ptr<ApproximateInverse> make_mean_multigrid(const Mesh& mesh, const CellGraph& graph,
                                                        const Unknowns& unknowns, bool has_levels);

/// The shape of the blocks for these unknowns, with no storage.
CellBlocks block_shape(int unknowns, bool is_single);

/// Calls make(count) with the number of variables as a type.
template <class Make>
std::unique_ptr<ApproximateInverse> with_variables(int variables, const Make& make) {
  if (variables == 1) return make(std::integral_constant<int, 1>());
  if (variables == 2) return make(std::integral_constant<int, 2>());
  if (variables == 3) return make(std::integral_constant<int, 3>());
  if (variables == 4) return make(std::integral_constant<int, 4>());
  return make(std::integral_constant<int, max_variables>());
}

}  // namespace corral
