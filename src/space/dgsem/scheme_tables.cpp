#include "src/space/dgsem/scheme_tables.hpp"

#include <numeric>

#include "kernels/portable/launch.hpp"
#include "src/base/parallel.hpp"
#include "src/mesh/cell_map.hpp"

namespace corral {
namespace {

/// The a and c of Hennemann et al. (2021), whose threshold for the fraction of a cell's energy in
/// its highest modes is
///   T = a 10^(-c (p + 1)^(1/4)).
constexpr double indicator_threshold_scale = 0.5;
constexpr double indicator_threshold_decay = 1.8;

/// The most batches by which prefetching runs ahead of need. A round choice that affects only
/// speed.
constexpr int max_prefetch_lead = 8;

/// The index of each batch's first metric. A batch of affine cells has one, any other one per node.
std::vector<int> count_metrics(const Mesh& mesh, const CellMap& map) {
  std::vector<int> first = {0};
  for (int start = 0; start < mesh.owned_cells; start += batch_width) {
    bool is_affine = true;
    for (int cell = start; cell < start + batch_width && is_affine; ++cell) {
      is_affine = map.is_affine(unpadded(cell, mesh.owned_cells));
    }
    first.push_back(first.back() + (is_affine ? 1 : map.points()));
  }
  return first;
}

/// The thresholds of the indicator of second-order subcells, by degree. A jump puts less into the
/// highest modes the higher their degree is. The values keep the overshoots of shock tubes below
/// 5%, and leave a vortex alone on 16 cells; tests/runs/test_shock_capturing.cpp holds them to
/// both.
dgsem::Thresholds thresholds_of(int degree) {
  constexpr dgsem::Threshold pressure = {2e-6, 0.005};
  constexpr double gain = 0.18;
  const std::array<dgsem::Thresholds, max_degree> table = {{
      {{2e-6, 0.1}, {1e-5, 0.4}, {1e-5, 0.1}, {1e-4, 0.05}, 0.05},
      {{2e-6, 0.1}, {1e-5, 0.4}, {1e-5, 0.1}, {1e-5, 0.005}, 0.05},
      {pressure, {7e-7, 0.045}, {2.5e-6, 0.01}, {}, gain},
      {pressure, {3e-7, 0.013}, {1e-6, 0.008}, {}, gain},
      {pressure, {1e-7, 0.005}, {3e-7, 0.004}, {}, gain},
      {pressure, {1e-7, 0.003}, {3e-7, 0.003}, {}, gain},
      {pressure, {1e-7, 0.002}, {3e-7, 0.002}, {}, gain},
  }};
  return table.at(degree - 1);
}

/// The jump at a face bounds the slope of the end subcell, with the factor a + b w, where w is that
/// subcell's width. More would shorten the stable step of a narrow one.
constexpr double jump_trust_offset = 0.17;
constexpr double jump_trust_per_width = 1.7;

/// Subcell i is as wide as the weight of its node.
NodeSpacing spacing_of(const Quadrature& rule, int i) {
  const std::vector<double>& x = rule.nodes;
  const int last = static_cast<int>(x.size()) - 1;
  const double lower_face = std::accumulate(rule.weights.begin(), rule.weights.begin() + i, -1.0);
  const double gaps[2] = {i > 0 ? x[i] - x[i - 1] : 0, i < last ? x[i + 1] - x[i] : 0};
  NodeSpacing spacing{};
  for (int side = 0; side < 2; ++side) {
    const bool is_trace = gaps[side] == 0;
    spacing.one_sided[side] = is_trace ? 0 : 1 / gaps[side];
    spacing.central[side] = is_trace ? 0 : 1 / (gaps[0] + gaps[1]);
    spacing.reach[side] = std::abs(lower_face + side * rule.weights[i] - x[i]);
    spacing.trust[side] = is_trace ? jump_trust_offset + jump_trust_per_width * rule.weights[i] : 1;
  }
  return spacing;
}

}  // namespace

dgsem::Operators make_operators(const SpaceSettings& settings) {
  const int degree = settings.degree;
  const Quadrature rule = lobatto(degree);
  const Matrix derivative = derivative_matrix(rule.nodes);
  const Matrix modal = modal_matrix(degree);
  dgsem::Operators operators{};
  for (int i = 0; i <= degree; ++i) {
    operators.weights[i] = rule.weights[i];
    operators.inverse_weights[i] = 1 / rule.weights[i];
    for (int k = 0; k <= degree; ++k) {
      operators.split[i][k] = 2 * derivative[i][k];
      operators.to_modes[i][k] = modal[i][k];
    }
  }
  operators.energy_threshold =
      indicator_threshold_scale *
      std::pow(10, -indicator_threshold_decay * std::pow(degree + 1, 0.25));
  operators.max_blending = settings.subcell_weight;
  operators.thresholds = thresholds_of(degree);
  for (int i = 0; i <= degree && settings.has_subcell_slopes; ++i) {
    operators.spacings[i] = spacing_of(rule, i);
  }
  return operators;
}

void add_metrics(const Mesh& mesh, int degree, dgsem::Geometry& geometry) {
  const std::vector<int> first = count_metrics(mesh, CellMap(mesh, degree));
  const std::size_t size = static_cast<std::size_t>(dgsem::metric_size(mesh.dim)) * batch_width;
  geometry.first_metric = to_device("corral::dgsem::first_metric", first);
  geometry.metrics = allocate_streamed<double>("corral::dgsem::metrics", first.back() * size);

  const auto fill = [&](double* host, const Chunk& chunk) {
    CellMap map(mesh, degree);
    for (int cell = chunk.begin; cell < chunk.end; ++cell) {
      const int batch = cell / batch_width;
      const std::vector<Metric>& metrics = map.metrics(unpadded(cell, mesh.owned_cells));
      for (int node = 0; node < first[batch + 1] - first[batch]; ++node) {
        std::size_t index = (first[batch] + node) * size + cell % batch_width;
        const auto append = [&](double entry) {
          host[index] = entry;
          index += batch_width;
        };
        append(metrics[node].jacobian);
        append(1 / metrics[node].jacobian);
        for (int d = 0; d < mesh.dim; ++d) {
          for (int axis = 0; axis < mesh.dim; ++axis) append(metrics[node].normals[d][axis]);
        }
      }
    }
  };
  Mirror<double>().write(geometry.metrics, [&](double* host) {
    for_each_chunk(padded(mesh.owned_cells), [&](const Chunk& chunk) { fill(host, chunk); });
  });
}

dgsem::Gravity make_gravity(const Mesh& mesh, int degree, Position g,
                            const dgsem::Geometry& geometry, BatchedArray<double>& potential) {
  dgsem::Gravity gravity{true, {g.x, g.y, g.z}, {}, {}};
  std::copy_n(lobatto(degree).nodes.begin(), degree + 1, gravity.nodes);
  const int cells = mesh.owned_cells;
  if (geometry.metrics.size() == std::size_t{1} * padded(cells) * dgsem::metric_size(mesh.dim))
    return gravity;

  potential = {"corral::dgsem::potential", cells, tensor_size(degree + 1, mesh.dim)};
  potential.write([&](Batched<double> table) {
    for_each_chunk(padded(cells), [&](const Chunk& chunk) {
      CellMap map(mesh, degree);
      std::vector<double> phi(map.points());
      for (int cell = chunk.begin; cell < chunk.end; ++cell) {
        const std::vector<Position>& positions = map.positions(unpadded(cell, cells));
        for (int node = 0; node < map.points(); ++node)
          phi[node] = dot(g, positions[0] - positions[node]);
        const auto [least, most] = std::minmax_element(phi.begin(), phi.end());
        for (int node = 0; node < map.points(); ++node)
          table(cell, node) = phi[node] - 0.5 * (*least + *most);
      }
    });
  });
  gravity.potential = potential.view();
  return gravity;
}

/// As the stage kernel sweeps the mesh, the farthest batch that it has read as a neighbour advances
/// by one per batch on average, but in jumps on an unstructured mesh. The prefetch target follows
/// that front evenly, a little ahead.
Array<int> batches_ahead(const Mesh& mesh) {
  const int batches = padded(mesh.owned_cells) / batch_width;
  std::vector<int> front(batches + 1);
  for (const Face& face : mesh.faces) {
    const auto [near, far] = std::minmax({face.cell, std::max(face.other_cell, 0)});
    if (face.other_cell >= 0 && !mesh.is_remote(face))
      front[near / batch_width] = std::max(front[near / batch_width], far / batch_width);
  }
  std::vector<int> ahead(batches);
  int last = batches;
  for (int batch = 0; batch < batches; ++batch) {
    const int needed = std::max(front[batch + 1], batch + 1);
    last = std::clamp(last + 1, needed, needed + max_prefetch_lead);
    ahead[batch] = std::min(last, batches - 1);
  }
  return to_device("corral::dgsem::batch_ahead", ahead);
}

}  // namespace corral
