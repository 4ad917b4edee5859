// Steps of implicit methods.
//
// At a strong shock a stage's equation may have no solution in the domain, and Newton's method may
// not find the one that it has. So its last iterate gives only the shape within cells. The means
// come from the face fluxes of that iterate, and are limited: they are conservative and admissible
// however well the solver did.

#include "kernels/implicit/frozen_weights.hpp"
#include "kernels/implicit/means.hpp"
#include "src/base/small_matrix.hpp"
#include "src/time/low_order_step.hpp"
#include "src/time/planner.hpp"

namespace corral {
namespace {

class ImplicitStepper final : public Stepper {
 public:
  explicit ImplicitStepper(const StepperInput& input)
      : input_(input),
        scheme_(input.scheme),
        cells_(input.graph.cell_count()),
        planner_(input.settings.method),
        low_order_(input),
        state_(scheme_.make_field(true)) {}

  Field& state() override { return state_; }
  const Field& latest() const override { return stage_; }

  void prepare() override {
    if (newton_) return;
    const TimeMethod& method = input_.settings.method;
    low_order_.prepare();
    stage_ = scheme_.make_field(true);
    work_ = scheme_.make_field(true);
    for (int i = 0; i < method.registers(); ++i) rates_.push_back(scheme_.make_field(false));
    all_cells_ = Array<bool>("corral::implicit::all_cells", padded(cells_));
    fill(all_cells_, true);
    const Unknowns unknowns = scheme_.unknowns();
    const auto rates = [this, unknowns](const Iterate& at, int node, bool is_compact,
                                        Batched<double> to) {
      evaluate({at, view_of(work_), to, {}, node, is_compact && !unknowns.is_compact});
    };
    newton_.emplace(RateFunction{unknowns, rates}, method.implicit.nodes(),
                    colour_cells(input_.layout.mesh), input_.settings.newton,
                    low_order_.mean_rates());
  }

  StepResult attempt(double time, double size, const SetForcing& forcing) override {
    const Region region("corral::step");
    const ImplicitProgram program = planner_.plan_implicit(size);
    const StepContext step{state_, time, size, program.reach(), forcing};
    result_ = {};
    if (!low_order_.run(step, limits_, result_)) return result_;
    outlook_ = low_order_.foretell(state_, limits_);
    freeze_weights(step);
    if (program.start_rate) {
      set_forcing(step, {0});
      store_rate(state_, *program.start_rate);
    }

    for (const ImplicitStage& stage : program.stages) {
      set_forcing(step, stage.times);
      sum_known_rates(step, stage);
      const Field& previous = result_.stages++ == 0 ? state_ : stage_;
      if (!stage.coupling.empty() && !solve(step, stage, previous)) break;
      const bool is_last = &stage == &program.stages.back();
      if (!record(limit(step, stage, is_last), result_)) break;
      if (knob("RAISE", 1) > 0) raise_weights(stage_);
      if (stage.saved) store_rate(stage_, *stage.saved);
    }
    return result_;
  }

  void accept() override {
    std::swap(state_, stage_);
    planner_.accept();
  }

 private:
  void evaluate(const Evaluation& request) {
    ++result_.evaluations;
    scheme_.evaluate(request, limits_);
  }

  void set_forcing(const StepContext& step, const std::vector<double>& times) {
    for (std::size_t node = 0; node < times.size(); ++node) {
      limits_ = step.forcing(step.time + times[node] * step.size);
      scheme_.keep_forcing(static_cast<int>(node));
    }
  }

  /// The field is admissible, so it needs no floored copy.
  void store_rate(const Field& field, int index) {
    FieldView own = view_of(field);
    own.roughness = work_.roughness.view();
    evaluate({{}, own, rates_[index].values.view(), rates_[index].transport.view()});
  }

  bool has_weights() const { return input_.layout.settings.subcell_weight > 0; }

  void raise_weights(const Field& field) const {
    if (!has_weights()) return;
    implicit::raise_weights(field.roughness.view(), outlook_.changes, knob("STRONG", 1),
                            input_.layout.settings.subcell_weight, work_.roughness.view());
  }

  void freeze_weights(const StepContext& step) const {
    if (!has_weights()) return;
    implicit::clear(cells_, work_.roughness.view());
    raise_weights(state_);
    implicit::widen_weights(input_.graph, outlook_.changes, knob("SWEPT", 0.1),
                            step.size * input_.means.balance(state_).rate, work_.roughness.view(),
                            stage_.roughness.view());
  }

  void sum_known_rates(const StepContext& step, const ImplicitStage& stage) {
    const Batched<double> base = newton_->system().base();
    implicit::copy(cells_, state_.values.view(), base);
    implicit::clear(cells_, stage_.transport.view());
    for (const auto& [source, weight] : stage.known) {
      implicit::add(cells_, rates_[source].values.view(), step.size * weight, 1, base);
      implicit::add(cells_, rates_[source].transport.view(), step.size * weight, 1,
                    stage_.transport.view());
    }
  }

  /// Adds the transport of the last iterate to the stage's. False if the residual did not fall.
  bool solve(const StepContext& step, const ImplicitStage& stage, const Field& previous) {
    StageSystem& system = newton_->system();
    system.set(step.size * stage.coupling, outlook_);
    for (int node = 0; node < system.nodes(); ++node) {
      launch("corral::implicit::guess", padded(cells_) / lanes,
             implicit::GuessKernel{previous.values.view(), state_.means.view(), outlook_,
                                   system.unknowns().is_modal, stage.times[node] / step.reach,
                                   knob("FLAT", 0.3), system.iterate(node).values},
             cell_grain);
    }
    const Newton::Result solved =
        newton_->solve(input_.settings.newton.tolerance, low_order_.noise(step), result_.solver);
    ++result_.solver.stages;
    if (!solved.has_converged) ++result_.solver.unconverged_stages;
    if (!solved.has_converged && !(solved.reduction < 1)) {
      result_.failure = StepFailure::stalled_solver;
      return false;
    }

    const Batched<double> outflow = work_.transport.view();
    for (int node = 0; node < system.nodes(); ++node) {
      evaluate({system.iterate(node), view_of(work_), system.base(), outflow, node});
      implicit::add(cells_, outflow, system.weights().back()[node], 1, stage_.transport.view());
    }
    return true;
  }

  CellReport limit(const StepContext& step, const ImplicitStage& stage, bool is_last) {
    const StageSystem& system = newton_->system();
    const LimiterSettings& limiter = input_.settings.limiter;
    scheme_.load(stage.coupling.empty() ? system.base() : system.iterate(system.nodes() - 1).values,
                 stage_);
    input_.means.take_means(state_, stage_);
    const bool is_limited =
        limiter.mode != LimiterMode::off && (is_last || limiter.limits_inner_stages);
    if (is_limited)
      input_.means.limit(state_, stage_, stage.times.back() / step.reach, limits_, result_.counts);
    return scheme_.correct({view_of(stage_), all_cells_, false, false},
                           is_limited ? limits_ : without_constraints(limits_));
  }

  StepperInput input_;
  SpaceScheme& scheme_;
  int cells_;
  Planner planner_;
  LowOrderStep low_order_;
  std::optional<Newton> newton_;
  Field state_;
  Field stage_;
  Field work_;  // The floored copy of an iterate, and the frozen weights of shock capturing.
  std::vector<Field> rates_;
  Array<bool> all_cells_;

  // Of the step that is being attempted.
  Limits limits_;
  Outlook outlook_;
  StepResult result_;
};

}  // namespace

std::unique_ptr<Stepper> make_implicit_stepper(const StepperInput& input) {
  return std::make_unique<ImplicitStepper>(input);
}

}  // namespace corral
