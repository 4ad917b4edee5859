// The host side of finite volumes.

#include <deque>
#include <set>

#include "kernels/space/fv/interior_states.hpp"
#include "kernels/space/fv/stage.hpp"
#include "src/base/parallel.hpp"
#include "src/space/face_table.hpp"
#include "src/space/fv/info.hpp"
#include "src/space/fv/least_squares.hpp"
#include "src/space/gauss_layout.hpp"

namespace corral {
namespace {

double longest_extent(const Mesh& mesh) {
  const Extent box = bounding_box(mesh);
  return largest_component(box.upper - box.lower);
}

/// Superbee steepens a linear reconstruction in 1D. That would cost a parabola its order, and in 2D
/// there is no ratio of successive slopes, so those cases take Barth and Jespersen's limiter.
SlopeLimiter limiter_of(const SpaceSettings& settings, int dim) {
  if (settings.degree == 0) return SlopeLimiter::none;
  const bool only_bounds =
      settings.slope_limiter == SlopeLimiter::superbee && (dim > 1 || settings.degree > 1);
  return only_bounds ? SlopeLimiter::barth_jespersen : settings.slope_limiter;
}

class FiniteVolumes final : public BatchedScheme<fv::Scheme> {
 public:
  FiniteVolumes(const SchemeInput& input, const Mesh& mesh, const SpaceSettings& settings)
      : BatchedScheme(input, &Field::values, 0),
        faces_(input, traces_per_cell(input.layout)),
        traces_("corral::fv::traces", faces_.stored_cells(), faces_.view().traces() * variables_),
        allowances_("corral::fv::allowances", cells_, 2),
        first_ghost_(std::max(rows_, padded(cells_))) {
    if (input.ghosts != nullptr) rows_ = row_of(mesh.cells_with_ghosts());
    const std::vector<char> is_near_boundary = add_stencils(mesh, settings, input.ghosts);
    add_allowances(mesh, input.measures, is_near_boundary);
    tables_.stencils.limiter = limiter_of(settings, mesh.dim);
    tables_.stencils.limits_each_trace = mesh.dim == 1 && settings.degree == 2;
    tables_.faces = faces_.view();
    tables_.faces.is_reconstructed = true;
    tables_.traces = traces_.view();
    connect(input, faces_.neighbours());
    if (settings.degree < 2 || formula_source() == nullptr || !formula_source()->reads_state())
      return;
    const formula::InputSet inputs = {1U << formula::x_input | 1U << formula::weight_input};
    interior_points_ = std::make_unique<StoredPoints>(input.layout, &Layout::quadrature, inputs);
    interior_states_ = {"corral::fv::interior", cells_,
                        interior_points_->view().points * variables_};
  }

  Field make_field(bool holds_state) const override { return basic_field(cells_, 1, holds_state); }

  Unknowns unknowns() const override { return unknowns_with(1, faces_.view().points); }

 private:
  Batched<double> traces_of(const FieldView& /*input*/) const override { return traces_.view(); }
  Batched<double> levels_of(const FieldView& input) const override {
    return input.levels.data != nullptr ? input.levels : faces_.view().levels;
  }

  /// Up to second order, the mean will do at every point.
  PointStates source_states(const FieldView& input) override {
    if (!interior_points_) return {input.means, 0, 0};
    const PointTable& table = interior_points_->view();
    const auto write = [&](auto dim) {
      launch("corral::fv::interior", padded(cells_) / lanes,
             fv::InteriorStateKernel<decltype(dim)::value>{tables_.faces, table, variables_,
                                                           input.means, tables_.traces,
                                                           interior_states_.view()},
             cell_grain);
    };
    table.positions.components == table.points ? write(std::integral_constant<int, 1>())
                                               : write(std::integral_constant<int, 2>());
    return {interior_states_.view(), 0, 1, input.means};
  }

  void exchange_stencils(const fv::Scheme& /*tables*/, const FieldView& input) override {
    faces_.exchange_means(input.means);
    if (stencil_halo_) stencil_halo_->exchange({&stencil_plan_, input.means.data});
  }

  /// Where the mean of a cell or ghost of the mesh is stored.
  int row_of(int cell) const { return cell < cells_ ? cell : first_ghost_ + cell - cells_; }

  long offset_of(int row, int variable = 0) const {
    return Batched<double>{nullptr, variables_, padded(rows_)}.offset(row, variable);
  }

  /// Only the ghosts that some stencil holds are sent.
  void connect_stencils(const Mesh& mesh, const std::set<int>& ghosts, const StateShape& state) {
    std::vector<Pattern::Item> wanted;
    wanted.reserve(ghosts.size());
    for (const int ghost : ghosts) wanted.push_back({ghost, 0});
    stencil_plan_ =
        stencil_halo_.emplace(Pattern(mesh, wanted), state)
            .plan(
                Halo::Content::states, variables_,
                [&](Pattern::Item item, int i) { return offset_of(item.cell, i); },
                [&](int index, int i) { return offset_of(row_of(wanted[index].cell), i); });
  }

  fv::Scheme tables_for(const Evaluation& request) const override {
    fv::Scheme tables = tables_;
    tables.faces.levels = request.work.levels;
    tables.faces.has_frozen_levels = true;
    tables.stencils.blending = request.work.blending;
    if (request.is_steady) tables.stencils.limiter = SlopeLimiter::none;
    return tables;
  }

  /// The stencil entries of consecutive batches of cells, as one thread builds them.
  struct Entries {
    std::vector<int> ends;  ///< Where the entries of each batch end.
    std::deque<int> offsets;
    std::deque<double> weights;
    std::set<int> ghosts;
  };

  /// A stencil that is smaller than others of its batch is padded with its own cell, at zero
  /// weight.
  void append(int cell, const LeastSquares::Result& stencil, Entries& entries) const {
    const std::size_t traces = faces_.view().traces();
    const int lane = cell % batch_width;
    const std::size_t first = entries.ends.empty() ? 0 : entries.ends.back();
    while (entries.offsets.size() < (first + stencil.cells.size()) * batch_width) {
      entries.offsets.push_back(static_cast<int>(
          offset_of(cell - lane + static_cast<int>(entries.offsets.size() % batch_width))));
    }
    entries.weights.resize(entries.offsets.size() * traces);
    for (std::size_t i = 0; i < stencil.cells.size(); ++i) {
      entries.offsets[(first + i) * batch_width + lane] =
          static_cast<int>(offset_of(row_of(stencil.cells[i])));
      if (stencil.cells[i] >= cells_) entries.ghosts.insert(stencil.cells[i]);
      const std::size_t own_traces = stencil.weights.size() / stencil.cells.size();
      for (std::size_t k = 0; k < own_traces; ++k) {
        entries.weights[((first + i) * traces + k) * batch_width + lane] =
            stencil.weights[i * own_traces + k];
      }
    }
    if (lane == batch_width - 1)
      entries.ends.push_back(static_cast<int>(entries.offsets.size() / batch_width));
  }

  /// Returns which cells are near the boundary.
  std::vector<char> add_stencils(const Mesh& mesh, const SpaceSettings& settings,
                                 FaceExchange* exchange) {
    const LeastSquares prototype(mesh, make_gauss_map(mesh, settings), settings.degree);
    std::vector<Entries> parts(chunk_count());
    std::vector<char> is_near_boundary(padded(cells_));
    for_each_chunk(padded(cells_), [&](const Chunk& chunk) {
      LeastSquares fit = prototype;
      Entries entries;
      for (int cell = chunk.begin; cell < chunk.end; ++cell) {
        const LeastSquares::Result& stencil = fit(unpadded(cell, cells_));
        append(cell, stencil, entries);
        is_near_boundary[cell] = stencil.is_near_boundary ? 1 : 0;
      }
      parts[chunk.index] = std::move(entries);
    });

    std::vector<int> first_entry = {0};
    std::vector<int> offsets;
    std::set<int> ghosts;
    for (const Entries& part : parts) {
      ghosts.insert(part.ghosts.begin(), part.ghosts.end());
      const int start = first_entry.back();
      for (const int end : part.ends) first_entry.push_back(start + end);
      offsets.insert(offsets.end(), part.offsets.begin(), part.offsets.end());
    }
    if (exchange != nullptr && settings.degree > 0)
      connect_stencils(mesh, ghosts, exchange->halo().state());
    fv::Stencils& stencils = tables_.stencils;
    stencils.first_entry = to_device("corral::fv::first_entry", first_entry);
    stencils.offsets = to_device("corral::fv::offsets", offsets);
    stencils.weights =
        allocate_streamed<double>("corral::fv::weights", offsets.size() * faces_.view().traces());
    Mirror<double>().write(stencils.weights, [&](double* next) {
      for (const Entries& part : parts)
        next = std::copy(part.weights.begin(), part.weights.end(), next);
    });
    return is_near_boundary;
  }

  /// The tolerances of the slope limiter `relaxed`, with h the cell's length over the mesh's
  /// extent. A smooth extremum overshoots the means by O(h^2), and is allowed h^1.5. A smooth slope
  /// at a boundary varies by O(h), and is allowed h^0.5. So on a fine mesh neither is limited.
  void add_allowances(const Mesh& mesh, const Measures& measures,
                      const std::vector<char>& is_near_boundary) {
    const double extent = longest_extent(mesh);
    allowances_.write([&](Batched<double> table) {
      for (int cell = 0; cell < padded(cells_); ++cell) {
        const int real = unpadded(cell, cells_);
        const double h =
            measures.volumes[real] / (mesh.dim == 1 ? 1 : measures.widths[real]) / extent;
        table(cell, 0) = h * std::sqrt(h);
        table(cell, 1) = is_near_boundary[cell] != 0 ? std::sqrt(h) : 0;
      }
    });
    tables_.stencils.allowances = allowances_.view();
  }

  FaceTable faces_;
  BatchedArray<double> traces_;
  BatchedArray<double> allowances_;
  std::unique_ptr<StoredPoints> interior_points_;  // For a source of the state.
  BatchedArray<double> interior_states_;
  int first_ghost_;  // The row of the first ghost of the mesh, after those of the remote faces.
  std::optional<Halo> stencil_halo_;
  Halo::Plan stencil_plan_;
};

}  // namespace

std::unique_ptr<SpaceScheme> make_finite_volumes(const SchemeInput& input) {
  return std::make_unique<FiniteVolumes>(input, input.layout.mesh, input.layout.settings);
}

}  // namespace corral
