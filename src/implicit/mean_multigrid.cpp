// Aggregation multigrid on cell means. The mean of the linearised scheme is a first-order upwind
// scheme, and so is its sum over any aggregate.

#include "kernels/implicit/mean_transfer.hpp"
#include "src/implicit/aggregation.hpp"
#include "src/implicit/approximate_inverse.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace implicit {

/// A level is the last once no rank has more rows. Their incomplete factors are nearly exact.
constexpr int coarsest_rows = 16;

/// A single team takes the wavefronts of a level that has at most this many rows in each, on
/// average.
constexpr int narrow_front = CORRAL_GPU ? 256 : 128;

inline GroupList on_device(const Groups& groups) {
  return {to_device("corral::multigrid::first", groups.first),
          to_device("corral::multigrid::items", groups.items)};
}

/// Its members are public because CUDA allows no lambda in a private function.
template <int V>
class MeanMultigrid final : public ApproximateInverse {
 public:
  using State = Vec<double, V>;
  using Block = SmallBlock<V>;

  struct Level {
    MeanLevel<V> data;
    std::vector<int> fronts;
    Array<int> parents;  ///< Of the finer level's rows.
    GroupList children;
    GroupList entry_children;
    Array<int> remote_rows;  ///< Of each remote side.
    GroupList remote_sides;  ///< Of each row.

    int rows() const { return static_cast<int>(data.right.extent(0)); }

    /// Of applying a part of the matrix to a vector.
    Cost cost(double part) const {
      return part * static_cast<double>(data.entries.size()) * Cost{2 * V * V, sizeof(Block) + 4} +
             rows() * Cost{0, 2 * sizeof(State)};
    }
  };

  MeanMultigrid(const Mesh& mesh, const CellGraph& graph, const Unknowns& unknowns, bool has_levels)
      : graph_(graph) {
    AggregateLevel level = cell_level(mesh);
    const int sides = sides_of(mesh.largest_shape());
    std::vector<int> side_entries(std::size_t{1} * unknowns.cells * sides, -1);
    for (const Face& face : mesh.faces) {
      if (face.other_cell < 0 || mesh.is_remote(face)) continue;
      side_entries[face.cell * sides + face.side] =
          entry_of(level.pattern, face.other_cell, face.cell);
      side_entries[face.other_cell * sides + face.other_side] =
          entry_of(level.pattern, face.cell, face.other_cell);
    }
    transfer_ = {{},
                 {},
                 graph.volumes,
                 sides,
                 unknowns.side_points,
                 unknowns.is_modal(),
                 to_device("corral::multigrid::side_entries", side_entries)};

    std::vector<RemoteSide> remote;
    std::vector<int> remote_rows;
    for (const Face& face : remote_faces(mesh)) {
      remote.push_back({face.cell, face.side, face.other_side});
      remote_rows.push_back(face.cell);
    }
    remote_ = to_device("corral::multigrid::remote", remote);
    if (graph.ghosts != nullptr)
      side_fluxes_ = {"corral::multigrid::side_fluxes", graph.rows_with_ghosts(), sides * V};

    add_level(level, remote_rows);
    for (double rows = ranks::largest(unknowns.cells); has_levels && rows > coarsest_rows;) {
      level = coarsen(level);
      const double fewer = ranks::largest(level.pattern.rows());
      if (fewer == std::exchange(rows, fewer)) break;
      for (int& row : remote_rows) row = level.parents[row];
      add_level(level, remote_rows);
    }
  }

  void add_level(const AggregateLevel& level, const std::vector<int>& remote_rows) {
    const SparsePattern& pattern = level.pattern;
    const int rows = pattern.rows();
    std::vector<int> mirrors;
    for (int row = 0; row < rows; ++row) {
      for (int entry = pattern.first[row]; entry < pattern.first[row + 1]; ++entry)
        mirrors.push_back(entry_of(pattern, pattern.columns[entry], row));
    }
    const Groups fronts = wavefronts(pattern);
    const auto vector = [&] { return Array<State>("corral::multigrid::vector", rows); };
    levels_.push_back({{on_device({pattern.first, pattern.columns}),
                        to_device("corral::multigrid::mirrors", mirrors),
                        Array<Block>("corral::multigrid::entries", mirrors.size()),
                        Array<Block>("corral::multigrid::inverses", rows), on_device(fronts),
                        vector(), vector(), vector()},
                       fronts.first,
                       to_device("corral::multigrid::parents", level.parents),
                       on_device(group_by(level.parents, rows)),
                       on_device(group_by(level.entry_parents, static_cast<int>(mirrors.size()))),
                       to_device("corral::multigrid::remote_rows", remote_rows),
                       on_device(group_by(remote_rows, rows))});
  }

  void factor(const Linearisation& linearisation) override {
    transfer_.jacobian = linearisation.jacobian;
    transfer_.source = linearisation.source;
    const MeanTransfer<V> transfer = transfer_;
    const MeanLevel<V> first = levels_[0].data;
    launch(
        "corral::multigrid::assemble", levels_[0].rows(),
        KOKKOS_LAMBDA(int cell) { transfer.assemble(cell, first); });
    for (std::size_t l = 1; l < levels_.size(); ++l) {
      const Array<Block> fine = levels_[l - 1].data.entries;
      const Array<Block> coarse = levels_[l].data.entries;
      const GroupList children = levels_[l].entry_children;
      launch(
          "corral::multigrid::sum", static_cast<int>(coarse.extent(0)), KOKKOS_LAMBDA(int entry) {
            Block sum = {};
            children.for_each(entry, [&](int child) { sum.add(1, fine(child)); });
            coarse(entry) = sum;
          });
    }
    for (const Level& level : levels_) run(level, Pass::factor);
  }

  void solve(Batched<double> right, Batched<double> result, bool adds) override {
    const Region region("corral::multigrid");
    const MeanTransfer<V> transfer = transfer_;
    const MeanLevel<V> first = levels_[0].data;
    const int cells = levels_[0].rows();
    const Cost of_transfer = 1.0 * cells * right.components * Cost{2, 8};
    declare_cost([&] { return of_transfer; });
    launch(
        "corral::multigrid::restrict", cells, KOKKOS_LAMBDA(int cell) {
          first.rest(cell) = first.right(cell) = transfer.restricted(cell, right);
          first.solution(cell) = State::filled(0);
        });
    improve(0);
    declare_cost([&] { return of_transfer; });
    launch(
        "corral::multigrid::prolong", padded(cells), KOKKOS_LAMBDA(int cell) {
          transfer.prolong(cell, cell < cells ? first.solution(cell) : State::filled(0), adds,
                           result);
        });
  }

  /// A W-cycle, from the residual in `rest`.
  void improve(std::size_t l) {
    const MeanLevel<V> fine = levels_[l].data;
    if (l + 1 < levels_.size()) {
      const Level& next = levels_[l + 1];
      const MeanLevel<V> coarse = next.data;
      const GroupList children = next.children;
      const Array<int> parents = next.parents;
      launch(
          "corral::multigrid::restrict", next.rows(), KOKKOS_LAMBDA(int row) {
            State sum = State::filled(0);
            children.for_each(row, [&](int child) { sum += fine.rest(child); });
            coarse.rest(row) = coarse.right(row) = sum;
            coarse.solution(row) = State::filled(0);
          });
      improve(l + 1);
      find_residual(next);
      improve(l + 1);
      launch(
          "corral::multigrid::prolong", levels_[l].rows(),
          KOKKOS_LAMBDA(int row) { fine.solution(row) += coarse.solution(parents(row)); });
      find_residual(levels_[l]);
    }
    run(levels_[l], Pass::forward);
    run(levels_[l], Pass::backward);
  }

  /// The remote faces stay apart on every level, so that each exchanges the same fluxes.
  void find_residual(const Level& level) const {
    const MeanLevel<V> data = level.data;
    const Array<RemoteSide> remote = remote_;
    const Batched<double> fluxes = side_fluxes_.view();
    if (fluxes.data != nullptr) {
      const MeanTransfer<V> transfer = transfer_;
      const Array<int> rows = level.remote_rows;
      launch(
          "corral::multigrid::remote", static_cast<int>(remote.extent(0)), KOKKOS_LAMBDA(int face) {
            const RemoteSide at = remote(face);
            fluxes.set(at.cell, at.side,
                       transfer.side_block(at.cell, at.side) * data.solution(rows(face)));
          });
      graph_.exchange_sides(fluxes, V);
    }
    const GroupList sides = level.remote_sides;
    const int first_ghost = padded(graph_.cell_count());
    declare_cost([&] { return level.cost(1); });
    launch(
        "corral::multigrid::residual", level.rows(), KOKKOS_LAMBDA(int row) {
          State sum = data.residual(row);
          sides.for_each(row, [&](int face) {
            sum += fluxes.get<State>(first_ghost + face, remote(face).other_side);
          });
          data.rest(row) = sum;
        });
  }

  static void run(const Level& level, Pass pass) {
    const int fronts = static_cast<int>(level.fronts.size()) - 1;
    const char* label =
        pass == Pass::factor ? "corral::multigrid::factor" : "corral::multigrid::sweep";
    PassKernel<V> kernel{level.data, pass, pass == Pass::backward ? fronts - 1 : 0, fronts};
    // A sweep reads a triangle, and the inverses of the diagonal. It is declared with its first
    // front.
    declare_cost([&] { return pass == Pass::factor ? V * level.cost(1) : level.cost(0.5); });
    if (level.rows() <= narrow_front * fronts)
      return launch_item_teams<typename PassKernel<V>::Scratch>(label, 1, kernel, 2);
    for (int k = 0; k < fronts; ++k, kernel.front += pass == Pass::backward ? -1 : 1)
      launch(label, level.fronts[kernel.front + 1] - level.fronts[kernel.front], kernel,
             narrow_front);
  }

 private:
  CellGraph graph_;
  MeanTransfer<V> transfer_{};
  Array<RemoteSide> remote_;
  BatchedArray<double> side_fluxes_;
  std::vector<Level> levels_;
};

}  // namespace implicit

std::unique_ptr<ApproximateInverse> make_mean_multigrid(const Mesh& mesh, const CellGraph& graph,
                                                        const Unknowns& unknowns, bool has_levels) {
  return with_variables(unknowns.variables, [&](auto count) -> std::unique_ptr<ApproximateInverse> {
    return std::make_unique<implicit::MeanMultigrid<decltype(count)::value>>(mesh, graph, unknowns,
                                                                             has_levels);
  });
}

}  // namespace corral
