#pragma once

#include "src/space/cell_basis.hpp"
#include "src/space/scheme_info.hpp"

namespace corral {

/// The degree of the rule in a cell, and the points on a side, for modal DG or finite volumes.
/// Whatever the scheme's degree, both integrate the geometry of a plane cell exactly.
int interior_rule_degree(const SpaceSettings& settings, int mesh_order);
int points_per_side(const SpaceSettings& settings, int mesh_order);

GaussMap make_gauss_map(const Mesh& mesh, const SpaceSettings& settings);

/// What FaceTable stores for each cell.
struct FaceStorage {
  double traces;
  double doubles;
};

FaceStorage face_storage(const SpaceSettings& settings, const MeshForecast& mesh);

std::unique_ptr<Layout> make_gauss_layout(const Mesh& mesh, const SpaceSettings& settings);

/// The Layout of modal DG and finite volumes: Gauss points. Finite volumes keep only their mean.
class GaussLayout final : public Layout {
 public:
  GaussLayout(const Mesh& cells, const SpaceSettings& space);

  int points(CellShape shape) const override;
  const Samples& solution_points(int cell) override;
  const std::vector<Probe>& probes(int cell) override;
  Position reference_of(int cell, int probe) const override;
  const Samples& quadrature(int cell) override;
  void condense(CellValues& values) const override;
  std::vector<double> face_weights() const override;
  std::vector<BoundaryProbe> boundary_probes(const Face& face) override;
  std::vector<SurfacePoint> surface_points(const Face& face) override;
  Interpolant interpolant(int cell, const CellValues& values) override;
  Measures measure() override;
  std::string find_defect() override;
  int display_degree() const override;
  bool extrapolates() const override { return !holds_means(); }
  const Samples& other_points(int cell, Resampling purpose) override;
  void resample(int cell, Resampling purpose, CellValues& values) override;

 private:
  bool holds_means() const { return settings.scheme->holds_means; }
  const std::vector<Position>& other_offsets(int cell, Resampling purpose);
  /// Builds the basis of the cell, and returns the modes of the values less their first.
  CellValues project(int cell, const CellValues& values);
  const Samples& place(int cell, const std::vector<Position>& offsets);

  GaussMap map_;
  GaussMap fine_map_;
  std::vector<PointMap> lattices_;  // By shape.
  CellBasis basis_;
  Samples samples_;
  std::vector<Probe> probes_;
};

}  // namespace corral
