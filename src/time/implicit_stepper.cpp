// Steps of implicit methods.
//
// At a strong shock a stage's equation may have no solution in the admissible set, and Newton's
// method may not find the one that it has. So its last iterate gives only the shape within cells.
// The means come from the face fluxes of that iterate, and are limited: they are conservative and
// admissible however well the solver did.

#include "kernels/implicit/arrays.hpp"
#include "src/time/stage_solver.hpp"
#include "src/time/stage_table_builder.hpp"

namespace corral {
namespace {

/// A change below this part of the scales counts as this much, so that a flow that has come to rest
/// takes ever longer steps.
constexpr double least_change = 1e-6;
/// The variation counts as at most this many changes, so that a weak wave on a steady background is
/// followed too. With 1, the noise of the mesh holds a slow flow to the steps of sound.
constexpr double most_changes = 100;

class ImplicitStepper final : public Stepper {
 public:
  explicit ImplicitStepper(const StepperInput& input)
      : input_(input),
        scheme_(input.scheme),
        cells_(input.graph.cell_count()),
        builder_(input.settings.method),
        low_order_(input),
        state_(scheme_.make_field(true)) {}

  Field& state() override { return state_; }
  StageTableBuilder& builder() override { return builder_; }
  Field& rhs(int source) override { return rhs_[source]; }
  const Field& latest() const override { return stage_; }

  void prepare() override {
    if (solver_) return;
    low_order_.prepare();
    solver_.emplace(input_, low_order_, limits_, result_);
    stage_ = scheme_.make_field(true);
    rhs_.resize(input_.settings.method.registers());
    for (Field& rhs : rhs_) rhs = scheme_.make_field(false);
    all_cells_ = Array<bool>("corral::implicit::all_cells", padded(cells_));
    fill(all_cells_, true);
  }

  StepResult attempt(double time, double size, const SetForcing& forcing) override {
    const Region region("corral::step");
    const ImplicitStageTable table = builder_.build_implicit(size);
    const StepContext step{state_, time, size, table.latest_time(), forcing};
    result_ = {};
    if (!low_order_.run(step, limits_, result_)) return result_;
    solver_->begin(step);
    if (table.start_rhs) {
      set_forcing(step, {0});
      solver_->compute_rhs(state_, rhs_[*table.start_rhs]);
    }

    for (const ImplicitStage& stage : table.stages) {
      set_forcing(step, stage.times);
      if (!find_high_order(step, stage)) break;
      if (!record(limit(step, stage, &stage == &table.stages.back()), result_)) break;
      solver_->raise_weights(stage_);
      if (stage.saved) save_rhs(step, stage, rhs_[*stage.saved]);
    }
    if (!table.error.empty() && result_.failure == StepFailure::none) estimate_error(table, step);
    return result_;
  }

  void accept() override {
    std::swap(state_, stage_);
    builder_.accept();
  }

 private:
  void set_forcing(const StepContext& step, const std::vector<double>& times) {
    for (std::size_t node = 0; node < times.size(); ++node) {
      limits_ = step.forcing(step.time + times[node] * step.size);
      scheme_.keep_forcing(static_cast<int>(node));
    }
  }

  void add_known_rhs(const ImplicitStage& stage, double factor, Batched<double> values,
                     Batched<double> integrated_flux) const {
    for (const auto& [source, weight] : stage.known) {
      implicit::add(cells_, rhs_[source].values.view(), factor * weight, 1, values);
      implicit::add(cells_, rhs_[source].integrated_flux.view(), factor * weight, 1,
                    integrated_flux);
    }
  }

  /// Computes the stage before limiting. Returns false if the solver's residual did not fall.
  bool find_high_order(const StepContext& step, const ImplicitStage& stage) {
    const Field& previous = result_.stages++ == 0 ? state_ : stage_;
    const Batched<double> integrated_flux = stage_.integrated_flux.view();
    implicit::copy(cells_, state_.values.view(), solver_->base());
    implicit::clear(cells_, integrated_flux);
    add_known_rhs(stage, step.size, solver_->base(), integrated_flux);
    const std::optional<Batched<double>> values =
        stage.coupling.empty() ? solver_->base()
                               : solver_->solve(step, stage, previous, integrated_flux);
    if (!values) {
      result_.failure = StepFailure::stalled_solver;
      return false;
    }
    scheme_.load(*values, stage_);
    input_.limiter.take_means(state_, stage_);
    return true;
  }

  CellReport limit(const StepContext& step, const ImplicitStage& stage, bool is_last) {
    const LimiterSettings& limiter = input_.settings.limiter;
    const bool is_limited =
        limiter.mode != LimiterMode::off && (is_last || limiter.limits_inner_stages);
    if (is_limited)
      input_.limiter.limit(state_, stage_, stage.times.back() / step.latest_time, limits_,
                           result_.counts);
    return scheme_.correct({view_of(stage_), all_cells_, false, false},
                           is_limited ? limits_ : without_constraints(limits_));
  }

  /// Stores du/dt for later stages. For an implicit stage k it is recovered from the stage
  /// equation,
  ///   f_k = ((u_k - u^n) / step - sum_l a_kl f_l) / a_kk,
  /// at the limited u_k. Evaluating du/dt there would multiply the limiter's change and the
  /// solver's error by the stiffness.
  void save_rhs(const StepContext& step, const ImplicitStage& stage, const Field& rhs) const {
    if (stage.coupling.empty()) return solver_->compute_rhs(stage_, rhs);
    const Batched<double> values = rhs.values.view();
    const double diagonal = stage.coupling[0][0];
    const double inverse = 1 / (diagonal * step.size);
    implicit::copy(cells_, stage_.values.view(), values);
    implicit::add(cells_, state_.values.view(), -1, 1, values);
    implicit::add(cells_, values, inverse, 0, values);
    implicit::add(cells_, stage_.integrated_flux.view(), inverse, 0, rhs.integrated_flux.view());
    add_known_rhs(stage, -1 / diagonal, values, rhs.integrated_flux.view());
  }

  /// Relative to the variation of the flow, so that one tolerance suits any Mach number.
  void estimate_error(const ImplicitStageTable& table, const StepContext& step) {
    const Batched<double> sum = solver_->base();
    implicit::clear(cells_, sum);
    for (const auto& [source, weight] : table.error)
      implicit::add(cells_, rhs_[source].values.view(), step.size * weight, 1, sum);
    const double error = solver_->filtered_norm_of_base();
    implicit::copy(cells_, stage_.values.view(), sum);
    implicit::add(cells_, state_.values.view(), -1, 1, sum);
    const double change = solver_->norm_of_base() + least_change;
    result_.error = error / std::clamp(solver_->variation(state_), change, most_changes * change);
  }

  StepperInput input_;
  SpaceScheme& scheme_;
  int cells_;
  StageTableBuilder builder_;
  LowOrderStep low_order_;
  std::optional<StageSolver> solver_;
  Field state_;
  Field stage_;
  std::vector<Field> rhs_;
  Array<bool> all_cells_;

  // Of the step that is being attempted.
  Limits limits_;
  StepResult result_;
};

}  // namespace

std::unique_ptr<Stepper> make_implicit_stepper(const StepperInput& input) {
  return std::make_unique<ImplicitStepper>(input);
}

}  // namespace corral
