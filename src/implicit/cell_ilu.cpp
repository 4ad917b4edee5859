#include "kernels/implicit/cell_ilu.hpp"

#include "src/implicit/aggregation.hpp"
#include "src/implicit/approximate_inverse.hpp"

namespace corral {
namespace {

/// A sweep skips the cells whose right sides together are at most this part of the whole. Once
/// Newton's method is left with the cells at a shock, that is most of the mesh.
constexpr double negligible_part = 0.03;

/// A wavefront is worth threads from about this many matrix entries on.
constexpr int front_grain_entries = 40000;

std::vector<implicit::Across> table_of_sides(const Mesh& mesh, bool is_coupled) {
  using implicit::Across;
  const int sides = sides_of(mesh.largest_shape());
  std::vector<Across> table(std::size_t{1} * mesh.owned_cells * sides);
  const auto join = [&](int cell, int side, int other, int other_side, Orientation orientation) {
    table[cell * sides + side] = {other, static_cast<char>(other_side), orientation,
                                  other < cell ? Across::earlier : Across::later};
  };
  for (const Face& face : mesh.faces) {
    if (!is_coupled || face.other_cell < 0 || mesh.is_remote(face) || face.other_cell == face.cell)
      continue;
    join(face.cell, face.side, face.other_cell, face.other_side, face.orientation);
    join(face.other_cell, face.other_side, face.cell, face.side, face.orientation.inverse());
  }
  return table;
}

template <class T, int V>
class CellIluOf final : public ApproximateInverse {
 public:
  CellIluOf(const Mesh& mesh, const Unknowns& unknowns, const CellBlocks& blocks, bool is_coupled)
      : cells_(unknowns.cells),
        negligible_(negligible_part * negligible_part / static_cast<double>(mesh.total_cells())),
        grain_(2 + front_grain_entries / static_cast<int>(blocks.entries())),
        is_coupled_(is_coupled) {
    const Groups fronts =
        is_coupled ? wavefronts(cell_level(mesh).pattern) : group_by(std::vector<int>(cells_), 1);
    first_ = fronts.first;
    order_ = to_device("corral::ilu::order", fronts.items);
    const std::size_t cells = padded(cells_);
    ilu_.inverse = {blocks, Array<short>("corral::ilu::pivots", 2 * cells * blocks.size)};
    ilu_.sides = sides_of(mesh.largest_shape());
    ilu_.side_points = unknowns.side_points;
    ilu_.row_points = points_in_row(unknowns.side_points, mesh.dim);
    ilu_.trace_nodes = to_device("corral::ilu::trace_nodes", unknowns.trace_nodes);
    ilu_.across = to_device("corral::ilu::across", table_of_sides(mesh, is_coupled));
    ilu_.fluxes =
        Array<Vec<double, V>>("corral::ilu::fluxes", cells * ilu_.sides * ilu_.side_points);
    ilu_.work = Array<T>("corral::ilu::work", cells * blocks.stride);
  }

  void factor(const Linearisation& linearisation) override {
    ilu_.jacobian = linearisation.jacobian;
    ilu_.units = linearisation.units;
    implicit::FactorKernel<T, V> kernel{ilu_, linearisation.source};
    for (int front = 0; front < fronts(); ++front)
      run("corral::ilu::factor", front, kernel, {2.0 * ilu_.inverse.blocks.size, 2.0 * sizeof(T)},
          2);
  }

  void solve(Batched<double> right, Batched<double> result, bool adds) override {
    transpose(right, true, false);
    implicit::SweepKernel<T, V> kernel{ilu_, true, negligible_};
    for (int front = 0; front < fronts(); ++front)
      run("corral::ilu::forward", front, kernel, {2, sizeof(T)}, grain_);
    kernel.is_forward = false;
    for (int front = fronts() - 1; front >= 0 && is_coupled_; --front)
      run("corral::ilu::backward", front, kernel, {1, 0.5 * sizeof(T)}, grain_);
    transpose(result, false, adds);
  }

 private:
  int fronts() const { return static_cast<int>(first_.size()) - 1; }

  /// The cost is for each entry of a block, if no cell is skipped.
  template <class Kernel>
  void run(const char* label, int front, Kernel& kernel, Cost cost, int grain) const {
    const int count = first_[front + 1] - first_[front];
    kernel.front = order_.data() + first_[front];
    kernel.front_size = count;
    declare_cost(
        [&] { return 1.0 * count * ilu_.inverse.blocks.size * ilu_.inverse.blocks.size * cost; });
    using Usual = typename Kernel::template ScratchFor<implicit::usual_block>;
    using Largest = typename Kernel::template ScratchFor<implicit::max_block>;
    if constexpr (native_mapping == Mapping::teams) {
      if (ilu_.inverse.blocks.stride <= implicit::usual_block)
        return launch_item_teams<Usual>(label, count, kernel, grain);
    }
    launch_item_teams<Largest>(label, count, kernel, grain);
  }

  void transpose(Batched<double> vector, bool is_in, bool adds) const {
    declare_cost([&] { return 1.0 * cells_ * vector.components * Cost{1, 8.0 + sizeof(T)}; });
    launch(
        "corral::ilu::transpose", padded(cells_) / lanes,
        implicit::TransposeKernel<T, V>{ilu_, vector, ilu_.jacobian.at.scales, cells_, is_in, adds},
        cell_grain);
  }

  int cells_;
  double negligible_;
  int grain_;
  bool is_coupled_;
  std::vector<int> first_;  // Of each wavefront.
  Array<int> order_;
  implicit::CellIlu<T, V> ilu_{};
};

int round_up(int count, int multiple) { return (count + multiple - 1) / multiple * multiple; }

}  // namespace

CellBlocks block_shape(int unknowns, bool is_single) {
  const int size = round_up(unknowns, implicit::panel);
  return {nullptr, is_single, size,
          round_up(size, is_single ? implicit::Rows<float>::count : implicit::Rows<double>::count)};
}

std::unique_ptr<ApproximateInverse> make_cell_ilu(const Mesh& mesh, const Unknowns& unknowns,
                                                  const CellBlocks& blocks, bool is_coupled) {
  return with_variables(unknowns.variables, [&](auto count) -> std::unique_ptr<ApproximateInverse> {
    constexpr int variables = decltype(count)::value;
    if (blocks.is_single)
      return std::make_unique<CellIluOf<float, variables>>(mesh, unknowns, blocks, is_coupled);
    return std::make_unique<CellIluOf<double, variables>>(mesh, unknowns, blocks, is_coupled);
  });
}

}  // namespace corral
