// The host side of modal DG.

#include "kernels/space/modal/stage.hpp"
#include "src/base/parallel.hpp"
#include "src/space/face_table.hpp"
#include "src/space/gauss_layout.hpp"
#include "src/space/modal/info.hpp"

namespace corral {
namespace {

class ModalDg final : public BatchedScheme<modal::Scheme> {
 public:
  ModalDg(const SchemeInput& input, const Mesh& mesh, const SpaceSettings& settings)
      : BatchedScheme(input, &Field::points, traces_per_cell(input.layout)),
        faces_(input, points_),
        modes_(modes_below(mesh.dim, settings.degree + 1)),
        gradients_("corral::dg::gradients", cells_, mesh.dim * mesh.dim),
        coordinates_("corral::dg::coordinates", cells_, points_ * mesh.dim),
        weights_("corral::dg::weights", cells_, points_ - faces_.view().traces()),
        factors_("corral::dg::factors", cells_, modes_ * (modes_ + 1) / 2) {
    gradients_.write([&](Batched<double> gradients) {
      coordinates_.write([&](Batched<double> coordinates) {
        weights_.write([&](Batched<double> weights) {
          factors_.write([&](Batched<double> factors) {
            for_each_chunk(padded(cells_), [&](const Chunk& chunk) {
              fill(mesh, settings, chunk, {0, 0, 0, gradients, coordinates, weights, factors});
            });
          });
        });
      });
    });
    tables_.basis = {settings.degree,     modes_,          points_,        gradients_.view(),
                     coordinates_.view(), weights_.view(), factors_.view()};
    tables_.faces = faces_.view();
    tables_.damping = settings.damping;
    connect(input, faces_.neighbours());
  }

  Field make_field(bool holds_state) const override {
    Field field = basic_field(cells_, modes_, holds_state);
    if (holds_state) {
      field.points = {"corral::field::points", faces_.stored_cells(), points_ * variables_};
    }
    return field;
  }

  Unknowns unknowns() const override { return unknowns_with(modes_, faces_.view().points); }

 private:
  Batched<double> traces_of(const FieldView& input) const override { return input.points; }
  Batched<double> levels_of(const FieldView& input) const override {
    return input.levels.data != nullptr ? input.levels : faces_.view().levels;
  }

  modal::Scheme tables_for(const Evaluation& request) const override {
    modal::Scheme tables = tables_;
    tables.faces.levels = request.work.levels;
    tables.faces.has_frozen_levels = true;
    tables.blending = request.work.blending;
    tables.follows_jumps = !request.is_steady;
    return tables;
  }

  void exchange_stencils(const modal::Scheme& /*tables*/, const FieldView& input) override {
    faces_.exchange_means(input.means);
  }

  /// In a mixed mesh, a triangle is padded to the size of a quadrilateral by repeating a point with
  /// zero weight.
  void fill(const Mesh& mesh, const SpaceSettings& settings, const Chunk& chunk,
            const modal::Basis& host) const {
    GaussMap map = make_gauss_map(mesh, settings);
    CellBasis basis(mesh.dim, settings.degree);
    const int traces = faces_.view().traces();
    for (int cell = chunk.begin; cell < chunk.end; ++cell) {
      const Interior& interior = map.interior(unpadded(cell, cells_));
      const Sides& sides = map.sides(unpadded(cell, cells_));
      basis.build(interior);
      const auto put = [&](Batched<double> table, int index, Position point) {
        for (int axis = 0; axis < mesh.dim; ++axis)
          table(cell, index * mesh.dim + axis) = point[axis];
      };
      for (int d = 0; d < mesh.dim; ++d) put(host.gradients, d, basis.frame().gradients.at(d));
      for (int point = 0; point < points_; ++point) {
        const std::vector<Position>& offsets = point < traces ? sides.offsets : interior.offsets;
        const std::size_t index = point < traces ? point : point - traces;
        put(host.coordinates, point, basis.local(offsets[index < offsets.size() ? index : 0]));
      }
      int index = 0;
      for (const double weight : interior.weights)
        host.weights(cell, index++) = weight / interior.volume;
      index = 0;
      for (const double factor : basis.factors()) host.factors(cell, index++) = factor;
    }
  }

  FaceTable faces_;
  int modes_;
  BatchedArray<double> gradients_;
  BatchedArray<double> coordinates_;
  BatchedArray<double> weights_;
  BatchedArray<double> factors_;
};

}  // namespace

std::unique_ptr<SpaceScheme> make_modal_dg(const SchemeInput& input) {
  return std::make_unique<ModalDg>(input, input.layout.mesh, input.layout.settings);
}

}  // namespace corral
