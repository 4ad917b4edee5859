// The discontinuous Galerkin spectral element method, with flux differencing.

#include "corral_degrees.hpp"
#include "kernels/space/dgsem/stage.hpp"
#include "src/space/batched_scheme.hpp"
#include "src/space/dgsem_setup.hpp"
#include "src/space/neighbour_table.hpp"

namespace corral {
namespace {

class Dgsem final : public BatchedScheme<dgsem::Scheme> {
 public:
  Dgsem(const SchemeInput& input, const Mesh& mesh, const SpaceSettings& settings)
      : BatchedScheme(input, input.equation.dgsem_kernels(settings.degree), &Field::values, 0),
        neighbours_(mesh,
                    {variables_, points_, points_ / (settings.degree + 1), settings.degree + 1,
                     [&](int side, int k) { return side_node(settings.degree, side, k); }}) {
    tables_.operators = make_operators(settings.degree, settings.subcell_weight);
    tables_.geometry.cells = cells_;
    tables_.geometry.neighbours = neighbours_.view();
    tables_.geometry.batch_ahead = batches_ahead(mesh);
    add_metrics(mesh, settings.degree, tables_.geometry);
    tables_.volume_flux = settings.volume_flux;
    tables_.face_flux = settings.face_flux;
    // Subcells need a flux that dissipates.
    tables_.subcell_flux =
        settings.face_flux == FluxKind::riemann ? FluxKind::riemann : FluxKind::rusanov;
    tables_.captures_shocks = settings.subcell_weight > 0;
  }

  Field make_field(bool holds_state) const override {
    Field field = basic_field(neighbours_.stored_cells(), points_, holds_state);
    if (holds_state) field.roughness = {"corral::field::roughness", cells_, 1};
    return field;
  }

 private:
  NeighbourTable neighbours_;
};

}  // namespace

std::vector<int> built_degrees() { return {CORRAL_DEGREES}; }

std::unique_ptr<SpaceScheme> make_dgsem(const SchemeInput& input) {
  return std::make_unique<Dgsem>(input, input.layout.mesh, input.layout.settings);
}

}  // namespace corral
