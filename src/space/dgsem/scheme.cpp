// The host side of DGSEM.

#include "kernels/space/dgsem/graph_viscosity.hpp"
#include "src/space/batched_scheme.hpp"
#include "src/space/dgsem/info.hpp"
#include "src/space/dgsem/kernels.hpp"
#include "src/space/dgsem/scheme_tables.hpp"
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
    tables_.operators = make_operators(settings);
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

  void evaluate(const Evaluation& request, const Limits& limits) override {
    BatchedScheme::evaluate(request, limits);
    add_viscosity(request, request.work.values);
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
    with_exchange(tangent, {},
                  [&](Items some) { own.differentiate(tables, work, tangent, request.rhs, some); });
    add_viscosity(request, tangent);
  }

 private:
  Batched<double> traces_of(const FieldView& input) const override { return input.values; }
  Batched<double> levels_of(const FieldView& input) const override { return input.levels; }

  /// Blending is on even without shock capturing, as the implicit solver may raise the coefficients
  /// to add dissipation.
  dgsem::Scheme tables_for(const Evaluation& request) const override {
    dgsem::Scheme tables = tables_;
    tables.is_frozen = true;
    tables.viscosity = request.viscosity;
    tables.captures_shocks = !request.is_low_order;
    if (request.is_low_order) {
      tables.source = {};
      tables.gravity = {};
      tables.face_flux =
          tables.face_flux == FluxKind::riemann ? FluxKind::riemann : FluxKind::rusanov;
    }
    return tables;
  }

  void add_viscosity(const Evaluation& request, Batched<double> values) const {
    if (!(request.viscosity > 0)) return;
    if (dim_ == 1) add_viscosity<1>(request, values);
    if (dim_ == 2) add_viscosity<2>(request, values);
    if (dim_ == 3) add_viscosity<3>(request, values);
  }

  template <int Dim>
  void add_viscosity(const Evaluation& request, Batched<double> values) const {
    launch("corral::dgsem::graph_viscosity", padded(cells_) / lanes,
           dgsem::GraphViscosityKernel<Dim>{tables_.operators, tables_.geometry, degree_,
                                            variables_, request.viscosity, values, request.rhs},
           cell_grain);
  }

  NeighbourTable neighbours_;
  BatchedArray<double> potential_;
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
