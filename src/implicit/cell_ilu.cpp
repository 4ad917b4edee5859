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

/// A launch costs about as much as the work on this many cells, so one team takes wavefronts that
/// are no wider in turn. In 1D that is all of them.
constexpr int narrow_front = 2;

/// The cells of a launch, as a range of the order.
struct Launch {
  int first;
  int count;
  bool is_chain;
};

struct LaunchPlan {
  std::vector<int> order;
  std::vector<Launch> launches;
};

LaunchPlan plan_launches(const Mesh& mesh, int cells, bool is_coupled) {
  // A single thread streams through memory, and finds a cell's neighbours in its cache.
  const bool is_alone = !CORRAL_GPU && ExecutionSpace().concurrency() == 1;
  if (!is_coupled || is_alone)
    return {group_by(std::vector<int>(cells), 1).items, {{0, cells, is_alone}}};
  const Groups fronts = wavefronts(cell_level(mesh).pattern);
  std::vector<Launch> launches;
  for (int front = 0; front < fronts.count(); ++front) {
    const int count = fronts.first[front + 1] - fronts.first[front];
    if (count <= narrow_front && !launches.empty() && launches.back().is_chain) {
      launches.back().count += count;
    } else {
      launches.push_back({fronts.first[front], count, count <= narrow_front});
    }
  }
  return {fronts.items, launches};
}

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
    const LaunchPlan plan = plan_launches(mesh, cells_, is_coupled);
    launches_ = plan.launches;
    order_ = to_device("corral::ilu::order", plan.order);
    const std::size_t cells = padded(cells_);
    ilu_.inverse = {blocks};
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
    const double stale_entries = linearisation.jacobian.stale_part * block_size() * block_size();
    for (const Launch& cells : launches_)
      run("corral::ilu::factor", cells, kernel,
          stale_entries * Cost{2 * flop * block_size(), 2.0 * sizeof(T)}, 2);
  }

  void solve(Batched<double> right, Batched<double> result, bool adds) override {
    transpose(right, true, false);
    sweep("corral::ilu::forward", true);
    if (is_coupled_) sweep("corral::ilu::backward", false);
    transpose(result, false, adds);
  }

 private:
  /// The roof is that of double precision, and single precision has twice its rate.
  static constexpr double flop = sizeof(T) / 8.0;

  double block_size() const { return ilu_.inverse.blocks.size; }

  /// Cells and columns are skipped, so only the kernel knows how much of the blocks it has read.
  void sweep(const char* label, bool is_forward) const {
    implicit::SweepKernel<T, V> kernel{ilu_, negligible_};
    kernel.is_reversed = !is_forward;
    unsigned long long* const counter = columns_read_.data() + (is_forward ? 0 : 1);
    if (next_kernels_cost != nullptr) {
      kernel.columns_read = counter;
      counted_costs[counter] = {
          label, [counter, size = block_size()] {
            unsigned long long columns = 0;
            const unsigned long long none = 0;
            copy_to_host(&columns, counter, sizeof columns);
            copy_to_device(counter, &none, sizeof none);
            return static_cast<double>(columns) * size * Cost{2 * flop, sizeof(T)};
          }};
    }
    // A cell reads the fluxes on half of its sides, and writes those on the others.
    const double traces = 0.5 * ilu_.sides * ilu_.side_points;
    const Cost cost{traces * V * (2 * V + 5),
                    2 * sizeof(T) * block_size() + 8 * traces * V * (V + 2)};
    for (std::size_t k = 0; k < launches_.size(); ++k)
      run(label, launches_[is_forward ? k : launches_.size() - 1 - k], kernel, cost, grain_);
  }

  /// The cost is that of a cell.
  template <class Kernel>
  void run(const char* label, Launch cells, Kernel& on_cell, Cost cost, int grain) const {
    on_cell.front = order_.data() + cells.first;
    on_cell.front_size = cells.count;
    const implicit::OnFront<Kernel> kernel{on_cell, cells.is_chain};
    const int count = cells.is_chain ? 1 : cells.count;
    declare_cost([&] { return cells.count * cost; });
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
    const implicit::TransposeKernel<T, V> kernel{ilu_,   vector, ilu_.jacobian.at.scales,
                                                 cells_, is_in,  adds};
    launch("corral::ilu::transpose", padded(cells_) / lanes * kernel.items_per_cell(), kernel,
           cell_grain);
  }

  int cells_;
  double negligible_;
  int grain_;
  bool is_coupled_;
  std::vector<Launch> launches_;
  Array<int> order_;
  Array<unsigned long long> columns_read_{"corral::ilu::columns_read", 2};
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
