// Iterations toward a steady state. Each is one Newton iteration of a backward-Euler step in
// pseudo-time, in which every cell has its own step.
//
// The iterate keeps only the positivity that its fluxes need. The state that a run shows is that
// iterate, limited into the whole admissible set: a bound that binds would otherwise keep the
// residual from ever vanishing.

#include "kernels/implicit/adaptation.hpp"
#include "src/implicit/newton.hpp"
#include "src/time/cfl.hpp"
#include "src/time/frozen_scheme.hpp"
#include "src/time/low_order_step.hpp"

namespace corral {
namespace {

/// The LO march ends once no mean changes by this part of itself in a step, so that its shocks have
/// all but stopped. It takes at most this many steps for each cell along the mesh.
constexpr double low_order_tolerance = 1e-3;
constexpr double low_order_steps_per_cell = 100;

/// An initial state is a guess at the answer if its residual is below the first of these, and its
/// first variable varies by more than the second of itself.
constexpr double informed_residual = 0.01;
constexpr double uniform_variation = 1e-10;

/// A cut keeps the mean of a modal cell positive, but not its points. Their floors are never far
/// below that mean, and a cell in which they bind counts as having taken this part of its update.
/// The iterate then takes the scaled modes.
constexpr double least_floor_weight = 0.01;
constexpr double floored_part = 0.5;

/// In a closed domain only the pseudo-time term keeps the matrix regular.
constexpr double largest_closed_cfl = 1e6;

/// A cell without waves takes this many times the shortest step.
constexpr double idle_steps = 1e8;

/// A residual of epsilon times the spectral radius is round-off, and so is one that stalls within
/// this factor of it.
constexpr double stall_factor = 100;

class SteadyStepper final : public Stepper {
 public:
  explicit SteadyStepper(const StepperInput& input)
      : input_(input),
        scheme_(input.scheme),
        cells_(input.graph.cell_count()),
        builder_(input.settings.method),
        low_order_(input),
        state_(scheme_.make_field(true)),
        frozen_(scheme_, input.graph, limits_,
                [this](Evaluation& request) {
                  request.is_steady = true;
                  ++result_.evaluations;
                }),
        sum_("corral::steady::adapt", padded(cells_)),
        least_("corral::steady::longest_step", cells_),
        diffusion_("corral::steady::diffusion", cells_, 1) {
    kept_.values = {"corral::steady::iterate", cells_, scheme_.unknowns().per_cell()};
    kept_.blending = frozen_.work().blending;
    kept_.levels = frozen_.work().levels;
  }

  Field& state() override { return state_; }
  StageTableBuilder& builder() override { return builder_; }
  Field& rhs(int /*source*/) override { return kept_; }
  const Field& latest() const override { return next_; }
  SteadyControl* steady_control() override { return &control_; }

  void prepare() override {
    if (newton_) return;
    low_order_.prepare();
    newton_.emplace(frozen_.right_hand_side(), 1, newton_input(input_), true);
    next_ = scheme_.make_field(true);
    all_cells_ = Array<bool>("corral::implicit::all_cells", padded(cells_));
    fill(all_cells_, true);
  }

  StepResult attempt(double time, double /*size*/, const SetForcing& forcing) override {
    const Region region("corral::step");
    result_ = {};
    result_.stages = 1;
    limits_ = forcing(time);
    scheme_.keep_forcing(0);
    if (control_.cfl == 0) {
      start();
    } else {
      implicit::copy(cells_, kept_.values.view(), x());
    }
    const double before = measure(result_.counts.low_order_steps > 0 ? next_ : state_);
    if (before > round_off() || !control_.is_final) {
      iterate(before);
    } else {
      show();
    }

    control_.residual = measure(next_);
    control_.include(control_.residual);
    control_.is_at_round_off =
        control_.residual <= round_off() ||
        (control_.residual < stall_factor * round_off() && 2 * control_.residual > before);
    implicit::copy(cells_, x(), kept_.values.view());
    frozen_.evaluate(system().iterate(0), 0, system().split(newton_->direction())[0],
                     next_.integrated_flux.view());
    return result_;
  }

  void accept() override { std::swap(state_, next_); }

 private:
  StageSystem& system() { return newton_->system(); }
  Batched<double> x() { return system().iterate(0).values; }

  double radius() const { return spectral_radius(input_.layout.settings, input_.layout.mesh.dim); }
  double round_off() const { return epsilon * radius(); }

  bool is_closed() const { return input_.settings.steady.keeps_total[0]; }

  /// Diffusion is slowest in the largest cells, so with viscosity the limit is their CFL number.
  double closed_cfl() {
    if (!is_viscous_) return largest_closed_cfl;
    const implicit::StepRatioKernel ratio{rate_, system().steps()};
    return largest_closed_cfl / input_.graph.joined(least_(cells_, ratio)).value;
  }

  /// Newton's method moves a shock by about a node in an iteration. So explicit steps of the LO
  /// scheme, hundreds of which cost as much as one iteration, first bring the shocks near their
  /// places.
  void start() {
    implicit::copy(cells_, state_.values.view(), x());
    control_.totals = input_.balance(state_).total;
    control_.include(measure(state_));
    control_.start();
    if (control_.largest <= round_off()) {
      control_.least_blending = 0;
      control_.is_frozen = control_.is_final = true;
      return;
    }
    if (is_informed_guess()) {
      control_.least_blending = 0;
    } else if (input_.settings.steady.marches_low_order) {
      const Mesh& mesh = input_.layout.mesh;
      const double across = std::pow(static_cast<double>(mesh.total_cells()), 1.0 / mesh.dim);
      scheme_.load(x(), next_);
      result_.counts.low_order_steps = input_.low_order.relax(
          limits_, low_order_tolerance, static_cast<int>(low_order_steps_per_cell * across),
          next_.means.view());
      scheme_.correct({view_of(next_), all_cells_, true, false}, limits_);
      implicit::copy(cells_, next_.values.view(), x());
    }
    adapt(state_);
  }

  /// Whether the initial state is near a steady one, and no uniform stream. The dissipation of
  /// first order could then lead to another steady state, as by choking a duct.
  bool is_informed_guess() {
    const CellReport report = load_means();
    return control_.largest < informed_residual &&
           report.highest[0] - report.lowest[0] > uniform_variation * std::abs(report.highest[0]);
  }

  /// Takes the scales, floors and steps from a field, and returns the residual of the iterate.
  double measure(const Field& field) {
    input_.low_order.begin(field, limits_);
    system().set({{1}}, low_order_.predict(field, limits_, least_floor_weight));
    rate_ = input_.balance(field).rate;
    input_.predictor.find_local_steps(rate_ > 0 ? idle_steps / rate_ : 1, system().steps());
    // Diffusion counts as the waves that would be as stiff.
    is_viscous_ = scheme_.diffusion(view_of(field), diffusion_.view()).rate > 0;
    if (is_viscous_) implicit::shorten_steps(1 / radius(), diffusion_.view(), system().steps());
    return newton_->evaluate();
  }

  void iterate(double before) {
    if (is_closed()) control_.cfl = std::min(control_.cfl, closed_cfl());
    implicit::set_pseudo_time(control_.cfl, is_closed() ? rate_ : 0, system().steps());
    const NewtonSettings& settings = input_.settings.newton;
    NewtonStep iteration = newton_->step(
        {control_.linear_tolerance(settings.linear_tolerance), settings.linear_iterations}, false,
        result_.solver);
    const Field& work = frozen_.work();
    const Batched<double> points =
        (work.points.view().data == nullptr ? work.values : work.points).view();
    const bool is_floored = system().unknowns().states > 1 &&
                            input_.graph.total(input_.predictor.cut_at_floors(
                                points, system().prediction(), floored_part, newton_->parts())) > 0;
    if (is_floored) iteration.least_part = std::min(iteration.least_part, floored_part);
    if (iteration.is_rejected()) newton_->undo();
    control_.include(before);
    control_.advance(iteration);
    show();
    if (is_floored) implicit::copy(cells_, next_.values.view(), x());
    const implicit::AdaptationSums sums = adapt(next_);
    control_.adapted(iteration, sums.blending, sums.change);
    control_.is_final = control_.least_blending == 0 && (may_blend() || sums.blending == 0);
  }

  /// Makes `next_` the admissible state of the iterate.
  void show() {
    CellReport report = load_means();
    if (is_closed()) report = restore_totals();
    const bool is_limited = input_.settings.limiter.mode != LimiterMode::off;
    if (control_.frees_bound[0]) limits_.lower[0] = std::min(report.lowest[0], limits_.lower[0]);
    if (control_.frees_bound[1]) limits_.upper[0] = std::max(report.highest[0], limits_.upper[0]);
    const Limits limits = is_limited ? limits_ : without_constraints(limits_);
    if (is_closed()) {
      Balance before = input_.balance(state_);
      for (double& total : before.total) total /= before.volume;
      input_.predictor.contract_means(before.total, next_.means.view(), limits);
    }
    input_.predictor.limit_means(state_, next_, limits);
    record(scheme_.correct({view_of(next_), all_cells_, false, false}, limits), result_);
  }

  CellReport load_means() {
    scheme_.load(x(), next_);
    implicit::copy(cells_, x(), next_.values.view());
    return scheme_.correct({view_of(next_), {}}, without_constraints(limits_));
  }

  /// With one step for all cells, the totals change only by the error of GMRES and by cut updates.
  /// A variable whose total is free follows the first, which keeps velocity and temperature.
  CellReport restore_totals() {
    const Balance balance = input_.balance(next_);
    for (int i = 0; i < system().unknowns().variables; ++i) {
      const int kept = input_.settings.steady.keeps_total.at(i) ? i : 0;
      if (!(balance.size.at(kept) > 0)) continue;
      implicit::rescale(i,
                        (control_.totals.at(kept) - balance.total.at(kept)) / balance.size.at(kept),
                        kept == i, next_.means.view(), x());
    }
    return load_means();
  }

  bool may_blend() const { return input_.layout.settings.captures_shocks(); }

  implicit::AdaptationSums adapt(const Field& field) {
    const FieldView asked = view_of(frozen_.asked_by(field, true));
    if (!may_blend()) implicit::clear(cells_, asked.blending);
    input_.low_order.begin(field, limits_);
    input_.predictor.keep_at_shocks(asked.blending, asked.levels);
    const implicit::AdaptationKernel kernel{cells_,
                                            asked.blending,
                                            asked.levels,
                                            kept_.blending.view(),
                                            kept_.levels.view(),
                                            newton_->parts(),
                                            control_.least_blending,
                                            control_.is_frozen,
                                            may_blend()};
    return input_.graph.joined(sum_(padded(cells_), kernel));
  }

  StepperInput input_;
  SpaceScheme& scheme_;
  int cells_;
  StageTableBuilder builder_;
  LowOrderStep low_order_;
  Limits limits_;
  StepResult result_;
  Field state_;
  Field next_;
  FrozenScheme frozen_;
  Field kept_;  // The iterate, and its frozen coefficients.
  OrderedReduction<implicit::AdaptationSums> sum_;
  OrderedReduction<implicit::Least> least_;
  bool is_viscous_ = false;
  BatchedArray<double> diffusion_;  // The rate of each cell.
  std::optional<Newton> newton_;
  Array<bool> all_cells_;
  SteadyControl control_;
  double rate_ = 0;  // The largest signal speed over cell width.
};

}  // namespace

std::unique_ptr<Stepper> make_steady_stepper(const StepperInput& input) {
  return std::make_unique<SteadyStepper>(input);
}

}  // namespace corral
