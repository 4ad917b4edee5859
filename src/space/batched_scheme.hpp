#pragma once

#include "kernels/portable/reduction.hpp"
#include "src/parallel/ranks.hpp"
#include "src/space/formula_source.hpp"
#include "src/space/scheme.hpp"
#include "src/space/scheme_input.hpp"
#include "src/space/scheme_kernels.hpp"
#include "src/space/trace_exchange.hpp"

namespace corral {

/// The host code that all space schemes share: it allocates fields, copies values to and from the
/// solution points, and launches the kernels. `Tables` holds the scheme's constant data.
template <class Tables>
class BatchedScheme : public SpaceScheme {
 public:
  void write(Field& field, const CellFunction& values) const override {
    write_cells(field.*solution_, values);
  }

  CellFunction reader(const Field& field) const override {
    return [this, host = (field.*solution_).read()](int cell, CellValues& values) {
      values.assign(layout_.points(layout_.mesh.shapes[cell]), {});
      int component = first_point_ * variables_;
      for (Variables& value : values) {
        for (int i = 0; i < variables_; ++i) value[i] = host(cell, component++);
      }
    };
  }

  PointStates solution(const FieldView& field) const override {
    return {solution_ == &Field::points ? field.points : field.values, first_point_};
  }

  void set_source(const CellFunction& source) override { write_cells(source_, source); }
  FormulaSource* formula_source() override { return formula_source_.get(); }
  void set_time(SourceTime time) override { time_ = time; }

  CellReport advance(const StageArguments& stage, const Limits& limits) override {
    run(tables_, {boundary_, time_}, stage, limits);
    CellReport report;
    copy_to_host(&report, tables_.reports.total, sizeof report);
    std::swap(tables_.reports.total, tables_.reports.following);
    return ranks::joined(report);
  }

  CellReport correct(const Correction& correction, const Limits& limits) override {
    kernels_.correct(tables_, correction, limits);
    return ranks::joined(reduce_reports_(padded(cells_) / lanes, tables_.reports.of_items));
  }

  void keep_forcing(int number) override {
    while (static_cast<int>(kept_.size()) <= number) {
      kept_.push_back({boundary_, {}});
      kept_.back().boundary.states =
          Array<double>("corral::boundary::kept", boundary_.states.size());
    }
    copy_array(kept_[number].boundary.states, boundary_.states);
    kept_[number].time = time_;
  }

  void evaluate(const Evaluation& request, const Limits& limits) override {
    const Tables tables = tables_for(request);
    StageArguments stage{};
    stage.input = request.work;
    stage.next.values = stage.next_sum.terms[0].values = request.rhs;
    stage.next.integrated_flux = request.side_fluxes;
    stage.is_limited = stage.is_residual_only = true;
    if (request.at.values.data != nullptr) kernels_.load(tables, request.at, request.work);
    run(tables, kept_[request.forcing], stage, limits);
  }

  void linearise(const Evaluation& request, const Limits& limits,
                 const Jacobian& jacobian) override {
    evaluate(request, limits);
    kernels_.linearise(tables_for(request), kept_[request.forcing].boundary, request.work, limits,
                       jacobian);
  }

  Field make_work() const override {
    Field work = make_field(true);
    work.blending = {"corral::field::blending", rows_, 1};
    if (layout_.settings.face_flux == FluxKind::hybrid)
      work.levels = {"corral::field::levels", rows_, 1};
    return work;
  }

  void indicate(const Field& state, const Limits& limits, bool is_steady,
                const FieldView& to) override {
    StageArguments stage{};
    stage.input = view_of(state);
    stage.is_limited = true;
    exchange_stencils(tables_, stage.input);
    kernels_.find_traces(tables_, boundary_, stage, limits);
    const Batched<double> levels = levels_of(stage.input);
    with_exchange(traces_of(stage.input), {stage.input.blending, levels}, [](Items) {});
    const bool has_blending = is_steady || stage.input.blending.data != nullptr;
    copy_levels(levels, to.levels, to.blending);
    if (has_blending) kernels_.indicate(tables_, stage.input, limits, to.blending);
  }

  /// It also clears the blending. Public because CUDA allows no lambda in a private function.
  void copy_levels(Batched<double> from, Batched<double> to, Batched<double> blending) const {
    launch(
        "corral::copy_levels", padded(cells_), KOKKOS_LAMBDA(int cell) {
          blending(cell, 0) = 0;
          if (to.data != nullptr) to(cell, 0) = from(cell, 0);
        });
  }

  void load(Batched<double> values, const Field& field) override {
    kernels_.load(tables_, {values}, view_of(field));
  }

 protected:
  virtual Tables tables_for(const Evaluation& request) const = 0;

  /// The array of face values (traces) that the neighbour table points into.
  virtual Batched<double> traces_of(const FieldView& input) const = 0;

  /// The dissipation levels of the hybrid flux, or null.
  virtual Batched<double> levels_of(const FieldView& input) const = 0;

  /// The states at the points of `Layout::quadrature`, once the traces are known.
  virtual PointStates source_states(const FieldView& input) { return solution(input); }

  const SchemeKernels<Tables>& kernels() const { return kernels_; }

  /// Fetches from other ranks the cell data that a reconstruction needs to compute the traces.
  virtual void exchange_stencils(const Tables& /*tables*/, const FieldView& /*input*/) {}

  /// Exchanges the traces, and runs the stage kernel.
  virtual void advance_cells(const Tables& tables, const Boundary& /*boundary*/,
                             const StageArguments& stage, const Limits& limits) {
    with_exchange(traces_of(stage.input), {stage.input.blending, levels_of(stage.input)},
                  [&](Items some) { kernels_.advance(tables, stage, limits, some); });
  }

  /// Sets up the exchange of traces between ranks. A constructor calls it once it has its neighbour
  /// table.
  void connect(const SchemeInput& input, const NeighbourTable& neighbours) {
    if (input.ghosts != nullptr) exchange_.emplace(layout_.mesh, neighbours, *input.ghosts);
  }

  const Boundary& boundary() const { return boundary_; }
  const Boundary& kept_boundary(int number) const { return kept_[number].boundary; }

  /// Calls work(items) on all items, each once the traces and cell data beyond its sides are there.
  void with_exchange(Batched<double> traces, std::initializer_list<Batched<double>> cell_data,
                     const std::function<void(Items)>& work, std::vector<Halo::Part> more = {}) {
    exchange_ ? exchange_->overlap(traces, cell_data, work, std::move(more))
              : work({padded(cells_) / lanes});
  }

  Unknowns unknowns_with(int states, int side_points) const {
    return {cells_, variables_, states, side_points, {}, source_reads_state_};
  }

  /// `solution` is the array of a Field that holds the values at the solution points. Within a cell
  /// they start at `first_point`.
  BatchedScheme(const SchemeInput& input, BatchedArray<double> Field::*solution, int first_point)
      : cells_(input.layout.mesh.owned_cells),
        rows_(input.rows_with_ghosts),
        variables_(input.equation.variables()),
        points_(first_point + input.layout.points(input.layout.mesh.largest_shape())),
        layout_(input.layout),
        solution_(solution),
        first_point_(first_point),
        sides_(sides_of(layout_.mesh.largest_shape()) + (input.source.exists() ? 1 : 0)),
        source_reads_state_(input.source.gravity ||
                            (input.source.program && input.source.program->inputs().has_state())),
        owned_kernels_(input.equation.scheme_kernels(input.layout.settings)),
        kernels_(dynamic_cast<const SchemeKernels<Tables>&>(*owned_kernels_)),
        boundary_(input.boundary),
        totals_(to_device("corral::reports::totals", std::vector<CellReport>(2))),
        reduce_reports_("corral::report", padded(cells_) / lanes) {
    tables_.reports = {Array<CellReport>("corral::reports", padded(cells_) / lanes), totals_.data(),
                       totals_.data() + 1};
    if (!input.source.has_values) return;
    source_ = BatchedArray<double>("corral::source", cells_, points_ * variables_);
    tables_.source = source_.view();
    if (input.source.program)
      formula_source_ = std::make_unique<FormulaSource>(input, source_.view(), first_point);
  }

  /// Allocates a field with `values` states for each of `stored_cells` cells, and its
  /// time-integrated face fluxes. If it holds a state, it has cell means too.
  Field basic_field(int stored_cells, int values, bool holds_state) const {
    Field field;
    field.values = {"corral::field::values", stored_cells, values * variables_};
    field.integrated_flux = {"corral::field::integrated_flux", rows_, sides_ * variables_};
    if (holds_state) field.means = {"corral::field::means", rows_, variables_};
    return field;
  }

  int cells_;
  int rows_;  ///< The owned cells and the ghost cells.
  int variables_;
  int points_;  ///< Per cell, those before the solution points included.
  Tables tables_{};

 private:
  struct ForcingAtTime {
    Boundary boundary;
    SourceTime time;
  };

  void run(const Tables& tables, const ForcingAtTime& forcing, const StageArguments& stage,
           const Limits& limits) {
    exchange_stencils(tables, stage.input);
    kernels_.find_traces(tables, forcing.boundary, stage, limits);
    if (formula_source_ && tables.source.data != nullptr)
      evaluate_source(stage, forcing.time, limits);
    advance_cells(tables, forcing.boundary, stage, limits);
  }

  /// A formula such as sqrt(u) may need a scalar within its bounds, which round-off or a
  /// reconstruction can pass. The iterates of a solver stay free, to keep the derivative there.
  void evaluate_source(const StageArguments& stage, SourceTime time, const Limits& limits) {
    PointStates states =
        formula_source_->reads_state() ? source_states(stage.input) : PointStates{};
    const bool is_trial = stage.next.integrated_flux.data == nullptr;
    if (stage.is_limited && limits.is_active[0] &&
        (!stage.is_residual_only || states.spare.data != nullptr)) {
      states.lower = limits.lower[0];
      states.upper = limits.upper[0];
    }
    formula_source_->evaluate(states, time, limits, is_trial);
  }

  /// A cell with fewer points than others repeats its last.
  void write_cells(BatchedArray<double>& array, const CellFunction& function) const {
    array.write([&](Batched<double> host) {
      CellValues values;
      for (int cell = 0; cell < padded(cells_); ++cell) {
        if (cell < cells_) function(cell, values);
        for (int point = first_point_; point < points_; ++point) {
          const Variables& value =
              values[std::min<std::size_t>(point - first_point_, values.size() - 1)];
          for (int i = 0; i < variables_; ++i) host(cell, point * variables_ + i) = value[i];
        }
      }
    });
  }

  const Layout& layout_;
  using Part = BatchedArray<double> Field::*;
  Part solution_;
  int first_point_;
  int sides_;
  bool source_reads_state_;
  std::unique_ptr<AnySchemeKernels> owned_kernels_;
  const SchemeKernels<Tables>& kernels_;
  Boundary boundary_;
  BatchedArray<double> source_;
  std::unique_ptr<FormulaSource> formula_source_;
  SourceTime time_;
  std::vector<ForcingAtTime> kept_;
  Array<CellReport> totals_;  // Of this stage and the next, in turn.
  OrderedReduction<CellReport> reduce_reports_;
  std::optional<TraceExchange> exchange_;
};

}  // namespace corral
