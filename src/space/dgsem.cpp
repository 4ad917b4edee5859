#include "src/space/dgsem.hpp"

#include "kernels/portable/reduction.hpp"
#include "src/space/dgsem_kernels.hpp"
#include "src/space/dgsem_setup.hpp"

namespace corral {
namespace {

class Dgsem final : public SpaceScheme {
 public:
  Dgsem(const Equation& equation, const Mesh& mesh, const SpaceSettings& settings,
        Boundary boundary, bool has_source)
      : cells_(mesh.owned_cells),
        stored_cells_(stored_cells(mesh, settings.degree)),
        nodes_(Mesh::tensor_size(settings.degree + 1, mesh.dim)),
        sides_(mesh.sides() + (has_source ? 1 : 0)),
        variables_(equation.variables()),
        kernels_(equation.dgsem_kernels(settings.degree)),
        boundary_(std::move(boundary)),
        neighbours_(make_neighbours(mesh, settings.degree, variables_)),
        join_("corral::dgsem::report", padded(cells_) / lanes) {
    scheme_.operators = make_operators(settings.degree, settings.subcell_weight);
    scheme_.geometry.cells = cells_;
    scheme_.geometry.neighbours = neighbours_.view();
    add_metrics(mesh, settings.degree, scheme_.geometry);
    scheme_.volume_flux = settings.volume_flux;
    scheme_.face_flux = settings.face_flux;
    // Subcells need a flux that dissipates.
    scheme_.subcell_flux =
        settings.face_flux == FluxKind::riemann ? FluxKind::riemann : FluxKind::rusanov;
    scheme_.captures_shocks = settings.subcell_weight > 0;
    scheme_.reports = Array<CellReport>("corral::dgsem::reports", padded(cells_) / lanes);
    if (has_source) {
      source_ = BatchedArray<double>("corral::dgsem::source", cells_, nodes_ * variables_);
      scheme_.source = source_.view();
    }
  }

  Field make_field() const override {
    return {{"corral::field::values", stored_cells_, nodes_ * variables_},
            {"corral::field::transport", cells_, sides_ * variables_},
            {"corral::field::means", cells_, variables_},
            {"corral::field::roughness", cells_, 1}};
  }

  void write(Field& field, const CellFunction& values) const override {
    write_cells(field.values, values);
  }

  CellReport derive(const Field& field, const Limits& limits) override {
    return correct(field, {}, false, limits);
  }

  CellFunction reader(const Field& field) const override {
    return [this, host = field.values.read()](int cell, CellValues& values) {
      values.assign(nodes_, {});
      for (int node = 0; node < nodes_; ++node) {
        for (int i = 0; i < variables_; ++i) values[node][i] = host(cell, node * variables_ + i);
      }
    };
  }

  void set_source(const CellFunction& source) override { write_cells(source_, source); }

  CellReport advance(const StageArguments& stage, const Limits& limits) override {
    kernels_->advance(scheme_, boundary_, stage, limits);
    return report();
  }

  CellReport correct(const Field& field, const Array<bool>& marks, bool flattens,
                     const Limits& limits) override {
    kernels_->correct(scheme_, view_of(field), marks, flattens, limits);
    return report();
  }

 private:
  CellReport report() const {
    return join_(static_cast<int>(scheme_.reports.extent(0)), scheme_.reports);
  }

  void write_cells(BatchedArray<double>& array, const CellFunction& function) const {
    array.write([&](Batched<double> host) {
      CellValues values(nodes_);
      for (int cell = 0; cell < padded(cells_); ++cell) {
        if (cell < cells_) function(cell, values);
        for (int node = 0; node < nodes_; ++node) {
          for (int i = 0; i < variables_; ++i) host(cell, node * variables_ + i) = values[node][i];
        }
      }
    });
  }

  int cells_;
  int stored_cells_;
  int nodes_;
  int sides_;
  int variables_;
  std::unique_ptr<DgsemKernels> kernels_;
  Boundary boundary_;
  BatchedArray<int> neighbours_;
  BatchedArray<double> source_;
  dgsem::Scheme scheme_{};
  OrderedReduction<CellReport> join_;
};

}  // namespace

std::vector<int> built_degrees() { return {CORRAL_DEGREES}; }

std::unique_ptr<SpaceScheme> make_dgsem(const Equation& equation, const Mesh& mesh,
                                        const SpaceSettings& settings, const Boundary& boundary,
                                        bool has_source) {
  return std::make_unique<Dgsem>(equation, mesh, settings, boundary, has_source);
}

}  // namespace corral
