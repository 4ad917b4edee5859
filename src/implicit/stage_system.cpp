#include "src/implicit/stage_system.hpp"

#include "src/parallel/ranks.hpp"

namespace corral {

implicit::NodeMatrix<max_time_nodes> to_node_matrix(const Matrix& matrix) {
  implicit::NodeMatrix<max_time_nodes> result{static_cast<int>(matrix.size()), {}};
  for (int i = 0; i < result.size; ++i)
    std::copy(matrix[i].begin(), matrix[i].end(), result.entries[i]);
  return result;
}

StageSystem::StageSystem(RightHandSide function, int nodes, bool is_steady)
    : function_(std::move(function)),
      nodes_(nodes),
      size_(ranks::sum(unknowns().cells) * nodes * unknowns().per_cell()),
      items_(padded(unknowns().cells) / lanes),
      space_(std::size_t{1} * nodes * padded(unknowns().cells) * unknowns().per_cell()),
      x_(space_.allocate("corral::newton::x", 1)[0]),
      rhs_(space_.allocate("corral::newton::rhs", 1)[0]),
      steps_("corral::newton::steps", unknowns().cells, 2),
      least_("corral::newton::largest", items_, cell_grain / 2) {
  if (!is_steady) base_ = {"corral::newton::base", unknowns().cells, unknowns().per_cell()};
  implicit::set_steps(1, 0, steps());
}

implicit::NodeArrays StageSystem::split(Vector vector) const {
  return {{vector, unknowns().per_cell(), padded(unknowns().cells)}};
}

void StageSystem::set(const Matrix& weights, const LowOrderPrediction& prediction) {
  weights_ = weights;
  prediction_ = prediction;
}

void StageSystem::linearise() {
  for (int node = 0; node < nodes_; ++node)
    function_.evaluate(iterate(node), node, split(rhs_)[node], {});
}

implicit::EquationKernel<max_time_nodes> StageSystem::kernel(Vector rhs, Vector unknowns,
                                                             Vector result) const {
  return {function_.unknowns.cells,
          to_node_matrix(weights_),
          prediction_.scales,
          steps(),
          split(rhs),
          split(result),
          split(unknowns),
          base()};
}

void StageSystem::residual(Vector result) const {
  declare_cost_per_unknown({2.0 * nodes_ + 3, 32});
  launch("corral::newton::residual", items_, kernel(rhs_, x_, result), cell_grain);
}

/// It stays on the device, so that on one rank a product brings nothing to the host.
const double* StageSystem::unit_step(Vector direction) const {
  declare_cost_per_unknown({0, 8});
  implicit::UnitStep* step =
      least_.on_device(items_, implicit::UnitStepKernel{nodes_, split(direction)});
  if (ranks::count() > 1) {
    implicit::UnitStep own;
    copy_to_host(&own, step, sizeof own);
    own = ranks::joined(own);
    copy_to_device(step, &own, sizeof own);
  }
  return &step->value;
}

double StageSystem::scaled_norm(Batched<double> values, Vector scratch) {
  space_.clear(scratch);
  implicit::divide_by_scales(unknowns().cells, values, prediction_.scales, split(scratch)[0]);
  return space_.norm(scratch) / std::sqrt(size_ / nodes_);
}

double StageSystem::largest(Vector direction) const {
  double step = 0;
  copy_to_host(&step, unit_step(direction), sizeof step);
  return 1 / step;
}

double StageSystem::step_along(Vector direction) const {
  return difference_step / largest(direction);
}

void StageSystem::declare_cost_per_unknown(Cost cost) const {
  declare_cost([&] { return 1.0 * nodes_ * unknowns().cells * unknowns().per_cell() * cost; });
}

void StageSystem::multiply(Vector direction, Vector result) {
  auto product = kernel(rhs_, direction, result);
  product.moved = split(result);
  if (!function_.differentiate) product.step_unit = unit_step(direction);
  for (int node = 0; node < nodes_; ++node) {
    Iterate moved = iterate(node);
    moved.direction = split(direction)[node];
    moved.step = difference_step;
    moved.step_unit = product.step_unit;
    function_.differentiate ? function_.differentiate(moved, node, product.moved[node])
                            : function_.evaluate(moved, node, product.moved[node], {});
  }
  declare_cost_per_unknown({2.0 * nodes_ + 3, 32});
  launch("corral::newton::product", items_, product, cell_grain);
}

}  // namespace corral
