// The host side of DGSEM.

#include "kernels/space/dgsem/gradients.hpp"
#include "kernels/space/dgsem/graph_viscosity.hpp"
#include "src/space/batched_scheme.hpp"
#include "src/space/dgsem/info.hpp"
#include "src/space/dgsem/kernels.hpp"
#include "src/space/dgsem/scheme_tables.hpp"
#include "src/space/dgsem/viscous_terms.hpp"
#include "src/space/neighbour_table.hpp"

namespace corral {
namespace {

class Dgsem final : public BatchedScheme<dgsem::Scheme> {
 public:
  Dgsem(const SchemeInput& input, const Mesh& mesh, const SpaceSettings& settings)
      : BatchedScheme(input, &Field::values, 0),
        neighbours_(
            mesh,
            {variables_, points_, points_ / (settings.degree + 1), settings.degree + 1,
             [degree = settings.degree](int side, int k) { return side_node(degree, side, k); }}),
        dim_(mesh.dim),
        degree_(settings.degree),
        has_slopes_(settings.has_subcell_slopes),
        surveys_("corral::surveys", padded(cells_) / lanes),
        join_surveys_("corral::survey", padded(cells_) / lanes) {
    const dgsem::Operators operators = make_operators(settings);
    operators_ = to_device("corral::dgsem::operators", std::vector{operators});
    tables_.operators = operators_.data();
    tables_.geometry.cells = cells_;
    tables_.geometry.neighbours = neighbours_.view();
    tables_.geometry.batch_ahead = batches_ahead(mesh);
    add_metrics(mesh, settings.degree, tables_.geometry);
    tables_.volume_flux = settings.volume_flux;
    tables_.face_flux = settings.face_flux;
    // The subcell finite volumes need a dissipative flux, which the face flux need not be.
    tables_.subcell_flux =
        is_dissipative(settings.face_flux) ? settings.face_flux : FluxKind::rusanov;
    tables_.has_slopes = settings.finds_trouble;
    tables_.captures_shocks = settings.subcell_weight > 0;
    connect(input, neighbours_);
    if (input.source.gravity)
      tables_.gravity =
          make_gravity(mesh, degree_, *input.source.gravity, tables_.geometry, potential_);
    if (input.viscous != nullptr) viscous_.emplace(input, operators, tables_);
    tables_.is_viscous = viscous_.has_value();
    if (viscous_) tables_.viscosity = viscous_->cell_viscosity();
  }

  Field make_field(bool holds_state) const override {
    Field field = basic_field(neighbours_.stored_cells(), points_, holds_state);
    if (holds_state) field.blending = {"corral::field::blending", rows_, 1};
    if (holds_state && tables_.face_flux == FluxKind::hybrid)
      field.levels = {"corral::field::levels", rows_, 1};
    return field;
  }

  Unknowns unknowns() const override {
    const int lines = points_ / (degree_ + 1);
    Unknowns unknowns = unknowns_with(points_, lines);
    for (int trace = 0; trace < 2 * dim_ * lines; ++trace)
      unknowns.trace_nodes.push_back(side_node(degree_, trace / lines, trace % lines));
    return unknowns;
  }

  Survey survey(const SurveyedStep& step, const Limits& limits) const override {
    dynamic_cast<const DgsemKernels&>(kernels()).survey(tables_, step, limits, surveys_);
    return ranks::joined(join_surveys_(padded(cells_) / lanes, surveys_));
  }

  Diffusion diffusion(const FieldView& field, Batched<double> rates) override {
    return viscous_ ? viscous_->survey(field.values, rates) : Diffusion{};
  }

  Array<double> viscous_loads(const FieldView& field) override {
    return viscous_ ? viscous_->loads(field.values, boundary()) : Array<double>();
  }

  Batched<double> gradients(const FieldView& field) override {
    if (gradients_.view().data == nullptr)
      gradients_ = {"corral::dgsem::gradients", cells_, points_ * variables_ * dim_};
    launch_in_dimension<dgsem::GradientKernel>("corral::dgsem::gradients", field.values,
                                               gradients_.view());
    return gradients_.view();
  }

  void evaluate(const Evaluation& request, const Limits& limits) override {
    BatchedScheme::evaluate(request, limits);
    add_graph_viscosity(request, request.work.values);
  }

  void linearise(const Evaluation& request, const Limits& limits,
                 const Jacobian& jacobian) override {
    BatchedScheme::linearise(request, limits, jacobian);
    if (const ViscousTerms* viscous = viscous_of(tables_for(request))) viscous->linearise(jacobian);
  }

  /// Limited slopes and sources of the state have no kernel on dual numbers.
  bool has_exact_derivative() const override {
    return !has_slopes_ && !unknowns_with(0, 0).has_source;
  }

  void differentiate(const Evaluation& request, Batched<double> tangent) override {
    const auto& own = dynamic_cast<const DgsemKernels&>(kernels());
    const dgsem::Scheme tables = tables_for(request);
    const FieldView& work = request.work;
    own.load_tangent(tables, kept_boundary(request.forcing), request.at, work.values, tangent);
    with_exchange(work.values, {work.blending, work.levels}, [](Items) {});
    ViscousTerms* viscous = viscous_of(tables);
    with_exchange(
        tangent, {},
        [&](Items some) {
          own.differentiate(tables, work, tangent, request.rhs, some);
          if (viscous != nullptr) viscous->add_derivative(some, request.rhs);
        },
        viscous == nullptr
            ? std::vector<Halo::Part>()
            : viscous->find_traces(work.values, tangent, kept_boundary(request.forcing)));
    add_graph_viscosity(request, tangent);
  }

 private:
  Batched<double> traces_of(const FieldView& input) const override { return input.values; }
  Batched<double> levels_of(const FieldView& input) const override { return input.levels; }

  ViscousTerms* viscous_of(const dgsem::Scheme& tables) {
    return tables.is_viscous && viscous_ ? &*viscous_ : nullptr;
  }

  void advance_cells(const dgsem::Scheme& tables, const Boundary& boundary,
                     const StageArguments& stage, const Limits& limits) override {
    ViscousTerms* viscous = viscous_of(tables);
    if (viscous == nullptr) return BatchedScheme::advance_cells(tables, boundary, stage, limits);
    const FieldView& input = stage.input;
    dgsem::Scheme with_term = tables;
    with_exchange(
        input.values, {input.blending, input.levels},
        [&](Items some) {
          with_term.added = viscous->term(some);
          kernels().advance(with_term, stage, limits, some);
        },
        viscous->find_traces(input.values, boundary));
  }

  /// Blending is on even without shock capturing, as the implicit solver may raise the coefficients
  /// to add dissipation.
  dgsem::Scheme tables_for(const Evaluation& request) const override {
    dgsem::Scheme tables = tables_;
    tables.is_frozen = true;
    tables.graph_viscosity = request.viscosity;
    tables.captures_shocks = !request.is_low_order;
    if (request.is_low_order) {
      tables.source = {};
      tables.gravity = {};
      tables.is_viscous = false;
      tables.viscosity = {};
      tables.face_flux =
          tables.face_flux == FluxKind::riemann ? FluxKind::riemann : FluxKind::rusanov;
    }
    return tables;
  }

  void add_graph_viscosity(const Evaluation& request, Batched<double> values) const {
    if (!(request.viscosity > 0)) return;
    launch_in_dimension<dgsem::GraphViscosityKernel>("corral::dgsem::graph_viscosity",
                                                     request.viscosity, values, request.rhs);
  }

  /// For the kernels that know no equation, and start with the same four members.
  template <template <int> class Kernel, class... Members>
  void launch_in_dimension(const char* label, const Members&... rest) const {
    const auto run = [&](auto dim) {
      launch(label, padded(cells_) / lanes,
             Kernel<decltype(dim)::value>{tables_.operators, tables_.geometry, degree_, variables_,
                                          rest...},
             cell_grain);
    };
    if (dim_ == 1) run(std::integral_constant<int, 1>());
    if (dim_ == 2) run(std::integral_constant<int, 2>());
    if (dim_ == 3) run(std::integral_constant<int, 3>());
  }

  NeighbourTable neighbours_;
  Array<dgsem::Operators> operators_;
  BatchedArray<double> potential_;
  std::optional<ViscousTerms> viscous_;
  BatchedArray<double> gradients_;
  int dim_;
  int degree_;
  bool has_slopes_;
  Array<Survey> surveys_;
  OrderedReduction<Survey> join_surveys_;
};

}  // namespace

std::unique_ptr<SpaceScheme> make_dgsem(const SchemeInput& input) {
  return std::make_unique<Dgsem>(input, input.layout.mesh, input.layout.settings);
}

}  // namespace corral
