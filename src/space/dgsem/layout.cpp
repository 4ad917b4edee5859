// The Layout of DGSEM: tensor-product Gauss-Lobatto nodes.

#include "src/base/tensor_basis.hpp"
#include "src/mesh/cell_map.hpp"
#include "src/space/dgsem/info.hpp"

namespace corral {
namespace {

/// Along each direction of a subcell. They place a jump to a sixteenth of its width.
constexpr int subcell_samples = 8;

/// The midpoints of equal parts of each subcell, which is as wide as the weight of its node.
std::vector<double> sample_nodes(int degree) {
  std::vector<double> nodes;
  double lower = -1;
  for (const double weight : lobatto(degree).weights) {
    for (int k = 0; k < subcell_samples; ++k)
      nodes.push_back(lower + weight * (k + 0.5) / subcell_samples);
    lower += weight;
  }
  return nodes;
}

class LobattoLayout final : public Layout {
 public:
  LobattoLayout(const Mesh& cells, const SpaceSettings& space)
      : Layout(cells, space),
        degree_(space.degree),
        nodes_(lobatto(degree_).nodes),
        reference_(tensor_points(nodes_, mesh.dim)),
        map_(mesh, degree_),
        fine_map_(mesh, 2 * degree_),
        to_fine_(mesh.dim, nodes_, lobatto(2 * degree_).nodes),
        to_even_(mesh.dim, nodes_, even_nodes(degree_)),
        to_even_positions_(mesh.dim, nodes_, even_nodes(degree_)),
        to_samples_(mesh.dim, nodes_, sample_nodes(degree_)) {}

  int points(CellShape /*shape*/) const override { return map_.points(); }

  const Samples& solution_points(int cell) override { return samples_of(map_, cell); }

  const std::vector<Probe>& probes(int cell) override {
    const std::vector<Position>& positions = map_.positions(cell);
    probes_.clear();
    for (int node = 0; node < map_.points(); ++node) probes_.push_back(probe_at(positions, node));
    return probes_;
  }

  Position reference_of(int /*cell*/, int probe) const override { return reference_[probe]; }

  bool averages_jumps() const override { return settings.has_subcell_slopes; }

  std::vector<Position> subcell_points(int cell) override {
    const std::vector<Position>& lattice = to_samples_(map_.positions(cell).data());
    const int n = degree_ + 1;
    const int count = tensor_size(subcell_samples, mesh.dim);
    std::vector<Position> points;
    points.reserve(lattice.size());
    for (int node = 0; node < map_.points(); ++node) {
      for (int sample = 0; sample < count; sample += subcell_samples) {
        int first = 0;
        for (int d = mesh.dim - 1; d >= 0; --d) {
          first = (first * n + index_along(d, node, n)) * subcell_samples +
                  index_along(d, sample, subcell_samples);
        }
        points.insert(points.end(), lattice.begin() + first,
                      lattice.begin() + first + subcell_samples);
      }
    }
    return points;
  }

  std::vector<double> face_weights() const override {
    std::vector<double> weights = tensor_weights(lobatto(degree_), mesh.dim - 1);
    for (double& weight : weights) weight /= tensor_size(2, mesh.dim - 1);
    return weights;
  }

  std::vector<BoundaryProbe> boundary_probes(const Face& face) override {
    const std::vector<Position>& positions = map_.positions(face.cell);
    std::vector<BoundaryProbe> list;
    for (int k = 0; k < tensor_size(degree_ + 1, mesh.dim - 1); ++k) {
      const int node = side_node(degree_, face.side, k);
      list.push_back({probe_at(positions, node, face.side / 2), probe_at(positions, node)});
    }
    return list;
  }

  std::vector<SurfacePoint> surface_points(const Face& face) override {
    const std::vector<Position> positions = map_.positions(face.cell);
    const std::vector<Metric>& metrics = map_.metrics(face.cell);
    std::vector<SurfacePoint> list;
    for (const double weight : face_weights()) {
      const int node = side_node(degree_, face.side, static_cast<int>(list.size()));
      const Position normal = outward(face.side) * metrics[node].normals.at(face.side / 2);
      list.push_back({{face.cell, reference_of(face.cell, node), positions[node]},
                      (1 / length(normal)) * normal,
                      tensor_size(2, mesh.dim - 1) * weight * length(normal)});
    }
    return list;
  }

  Interpolant interpolant(int /*cell*/, const CellValues& values) override {
    return [this, values](const CellPoint& point) {
      const TensorBasis basis(mesh.dim, nodes_, point.reference);
      Variables sum = values[0];
      const Variables* next = values.data();
      basis.for_each_value(values.size(), [&](double weight) {
        for (int i = 0; i < max_variables; ++i) sum[i] += weight * ((*next)[i] - values[0][i]);
        ++next;
      });
      return sum;
    };
  }

  Measures measure() override { return corral::measure(mesh, degree_); }
  std::string find_defect() override { return corral::find_defect(mesh, degree_); }

  int display_degree() const override { return degree_; }

  const Samples& other_points(int cell, Resampling purpose) override {
    if (purpose == Resampling::errors) return samples_of(fine_map_, cell);
    const std::vector<Position>& nodes = map_.positions(cell);
    samples_.positions = purpose == Resampling::lagrange ? to_even_positions_(nodes.data()) : nodes;
    return samples_;
  }

  void resample(int /*cell*/, Resampling purpose, CellValues& values) override {
    if (purpose == Resampling::subcells) return;
    const bool is_fine = purpose == Resampling::errors;
    std::vector<double> column(map_.points());
    values.resize(is_fine ? fine_map_.points() : map_.points());
    for (int i = 0; i < max_variables; ++i) {
      for (int node = 0; node < map_.points(); ++node) column[node] = values[node][i];
      const std::vector<double>& found = (is_fine ? to_fine_ : to_even_)(column.data());
      for (std::size_t point = 0; point < values.size(); ++point) values[point][i] = found[point];
    }
  }

 private:
  const Samples& samples_of(CellMap& map, int cell) {
    samples_.weights = map.weights(cell);
    samples_.positions = map.positions(cell);
    return samples_;
  }

  /// A probe at a node. If the node lies on sides of the cell, its inward step leads away from
  /// them, except along `fixed_direction`.
  Probe probe_at(const std::vector<Position>& positions, int node, int fixed_direction = -1) const {
    Probe probe{positions[node], {}};
    for (int direction = 0; direction < mesh.dim; ++direction) {
      const int stride = tensor_size(degree_ + 1, direction);
      const int index = node / stride % (degree_ + 1);
      if (direction == fixed_direction || (index != 0 && index != degree_)) continue;
      const Position across = positions[node + (degree_ - 2 * index) * stride] - probe.point;
      probe.inward = probe.inward + tiny_step(probe.point, across);
    }
    return probe;
  }

  int degree_;
  std::vector<double> nodes_;
  std::vector<Position> reference_;
  CellMap map_;
  CellMap fine_map_;
  TensorInterpolation<double> to_fine_;
  TensorInterpolation<double> to_even_;
  TensorInterpolation<Position> to_even_positions_;
  TensorInterpolation<Position> to_samples_;
  Samples samples_;
  std::vector<Probe> probes_;
};

}  // namespace

std::unique_ptr<Layout> make_lobatto_layout(const Mesh& mesh, const SpaceSettings& settings) {
  return std::make_unique<LobattoLayout>(mesh, settings);
}

}  // namespace corral
