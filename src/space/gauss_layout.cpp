#include "src/space/gauss_layout.hpp"

#include <fmt/format.h>

#include "src/base/parallel.hpp"
#include "src/base/text.hpp"

namespace corral {

namespace {

/// Errors are integrated by a rule this many degrees above the scheme's, so that they are not
/// sampled only at the scheme's own points.
constexpr int extra_error_degrees = 2;

Variables sum_of_modes(Variables sum, const CellValues& modes, const Monomials& basis) {
  for (std::size_t m = 0; m < modes.size(); ++m) {
    for (int i = 0; i < max_variables; ++i) sum[i] += basis[m] * modes[m][i];
  }
  return sum;
}

}  // namespace

int interior_rule_degree(const SpaceSettings& settings, int mesh_order) {
  return std::max({settings.degree, mesh_order - 1, 1});
}

int points_per_side(const SpaceSettings& settings, int mesh_order) {
  // The flux is integrated against a constant for a mean, and else against a mode of degree p.
  const int points = settings.scheme->holds_means ? settings.degree / 2 + 1 : settings.degree + 1;
  return std::max(points, (mesh_order + 1) / 2);
}

GaussMap make_gauss_map(const Mesh& mesh, const SpaceSettings& settings) {
  return {mesh, interior_rule_degree(settings, mesh.order), points_per_side(settings, mesh.order)};
}

FaceStorage face_storage(const SpaceSettings& settings, const MeshForecast& mesh) {
  const double traces =
      sides_of(mesh.largest_shape) * (mesh.dim == 2 ? points_per_side(settings, mesh.order) : 1);
  return {traces, traces * (mesh.dim + 1) + 1};
}

std::unique_ptr<Layout> make_gauss_layout(const Mesh& mesh, const SpaceSettings& settings) {
  return std::make_unique<GaussLayout>(mesh, settings);
}

GaussLayout::GaussLayout(const Mesh& cells, const SpaceSettings& space)
    : Layout(cells, space),
      map_(make_gauss_map(mesh, settings)),
      fine_map_(mesh, interior_rule_degree(settings, mesh.order) + extra_error_degrees, 1),
      basis_(mesh.dim, settings.degree) {
  for (const CellShape shape : cell_shapes) {
    lattices_.emplace_back(mesh, dim_of(shape) == mesh.dim ? lattice(shape, display_degree())
                                                           : std::vector<Position>());
  }
}

int GaussLayout::points(CellShape shape) const {
  return holds_means() ? 1 : static_cast<int>(map_.rule(shape).points.size());
}

const Samples& GaussLayout::place(int cell, const std::vector<Position>& offsets) {
  samples_.positions.clear();
  for (const Position offset : offsets) samples_.positions.push_back(*mesh.nodes_of(cell) + offset);
  return samples_;
}

const Samples& GaussLayout::solution_points(int cell) {
  const Interior& interior = map_.interior(cell);
  samples_.weights = holds_means() ? std::vector{interior.volume} : interior.weights;
  return holds_means() ? place(cell, {interior.centroid}) : place(cell, interior.offsets);
}

const std::vector<Probe>& GaussLayout::probes(int cell) {
  const Interior& interior = map_.interior(cell);
  samples_.weights = interior.weights;
  probes_.clear();
  for (const Position offset : interior.offsets)
    probes_.push_back({*mesh.nodes_of(cell) + offset, {}});
  return probes_;
}

Position GaussLayout::reference_of(int cell, int probe) const {
  return map_.rule(mesh.shapes[cell]).points[probe];
}

const Samples& GaussLayout::quadrature(int cell) {
  const Interior& interior = map_.interior(cell);
  samples_.weights = interior.weights;
  return place(cell, interior.offsets);
}

void GaussLayout::condense(CellValues& values) const {
  if (holds_means()) values.assign(1, weighted_mean(values, samples_.weights));
}

std::vector<double> GaussLayout::face_weights() const {
  std::vector<double> weights = map_.side_weights();
  for (double& weight : weights) weight /= tensor_size(2, mesh.dim - 1);
  return weights;
}

std::vector<BoundaryProbe> GaussLayout::boundary_probes(const Face& face) {
  const Position centroid = map_.interior(face.cell).centroid;
  const Sides& sides = map_.sides(face.cell);
  std::vector<BoundaryProbe> list;
  for (int k = 0; k < map_.points_per_side(); ++k) {
    const Position offset = sides.offsets[face.side * map_.points_per_side() + k];
    const Position point = *mesh.nodes_of(face.cell) + offset;
    list.push_back({{point, {}}, {point, tiny_step(point, centroid - offset)}});
  }
  return list;
}

std::vector<SurfacePoint> GaussLayout::surface_points(const Face& face) {
  const Sides& sides = map_.sides(face.cell);
  std::vector<SurfacePoint> list;
  for (int k = 0; k < map_.points_per_side(); ++k) {
    const int index = face.side * map_.points_per_side() + k;
    const double size = length(sides.normals[index]);
    // Its interpolant reads the position alone.
    list.push_back({{face.cell, {}, *mesh.nodes_of(face.cell) + sides.offsets[index]},
                    (1 / size) * sides.normals[index],
                    size});
  }
  return list;
}

Measures GaussLayout::measure() {
  return measure_cells(mesh, [this] {
    return [this, map = map_](int cell) mutable {
      const Sides& sides = map.sides(cell);
      CellMeasures found;
      std::array<double, max_sides> lengths = {};
      for (std::size_t i = 0; i < sides.normals.size(); ++i) {
        const std::size_t side = i / map.points_per_side();
        found.normals.at(side) = found.normals.at(side) + sides.normals[i];
        lengths.at(side) += length(sides.normals[i]);
      }
      found.volume = map.interior(cell).volume;
      // The diameter of a triangle's inscribed circle, or else the volume over the mean size of the
      // largest pair of opposite sides.
      found.width = mesh.shapes[cell] == CellShape::triangle
                        ? 4 * found.volume / (lengths[0] + lengths[1] + lengths[2])
                        : 2 * found.volume /
                              std::max({lengths[0] + lengths[1], lengths[2] + lengths[3],
                                        lengths[4] + lengths[5]});
      return found;
    };
  });
}

std::string GaussLayout::find_defect() {
  std::vector<std::string> defects(chunk_count());
  for_each_chunk(mesh.owned_cells, [&](const Chunk& chunk) {
    GaussMap map = map_;
    for (int cell = chunk.begin; cell < chunk.end; ++cell) {
      const Interior& interior = map.interior(cell);
      for (std::size_t i = 0; i < interior.weights.size(); ++i) {
        if (interior.weights[i] > 0 && std::isnormal(interior.weights[i])) continue;
        defects[chunk.index] =
            fmt::format("{} is degenerate or inverted at {}", describe_cell(mesh, cell),
                        describe(*mesh.nodes_of(cell) + interior.offsets[i], mesh.dim));
        return;
      }
    }
  });
  for (const std::string& defect : defects) {
    if (!defect.empty()) return defect;
  }
  return {};
}

int GaussLayout::display_degree() const {
  return std::max(holds_means() ? 1 : settings.degree, mesh.order);
}

const std::vector<Position>& GaussLayout::other_offsets(int cell, Resampling purpose) {
  if (purpose != Resampling::errors) {
    return lattices_[static_cast<std::size_t>(mesh.shapes[cell])].offsets(cell);
  }
  const Interior& fine = fine_map_.interior(cell);
  samples_.weights = fine.weights;
  return fine.offsets;
}

const Samples& GaussLayout::other_points(int cell, Resampling purpose) {
  return place(cell, other_offsets(cell, purpose));
}

/// Subtracting the first value keeps a constant exact.
CellValues GaussLayout::project(int cell, const CellValues& values) {
  const Interior& interior = map_.interior(cell);
  basis_.build(interior);
  CellValues modes(basis_.modes());
  for (std::size_t point = 0; point < values.size(); ++point) {
    const Monomials basis = basis_.at(interior.offsets[point]);
    for (int i = 0; i < max_variables; ++i) {
      const double part =
          interior.weights[point] / interior.volume * (values[point][i] - values[0][i]);
      for (int m = 0; m < basis_.modes(); ++m) modes[m][i] += part * basis[m];
    }
  }
  return modes;
}

Interpolant GaussLayout::interpolant(int cell, const CellValues& values) {
  if (holds_means()) return [mean = values[0]](const CellPoint& /*point*/) { return mean; };
  CellValues modes = project(cell, values);
  return [basis = basis_, modes = std::move(modes), first = values[0],
          origin = *mesh.nodes_of(cell)](const CellPoint& point) {
    return sum_of_modes(first, modes, basis.at(point.position - origin));
  };
}

void GaussLayout::resample(int cell, Resampling purpose, CellValues& values) {
  const Variables first = values[0];
  const CellValues modes = holds_means() ? CellValues() : project(cell, values);
  values.clear();
  for (const Position target : other_offsets(cell, purpose))
    values.push_back(holds_means() ? first : sum_of_modes(first, modes, basis_.at(target)));
}

}  // namespace corral
