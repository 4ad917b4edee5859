#include "src/simulation/error_norms.hpp"

#include <algorithm>

#include "src/mesh/cell_map.hpp"

namespace corral {
namespace {

std::vector<ErrorNorms> norms_of(const Snapshot& snapshot, const std::vector<Variable>& variables,
                                 const CellFunction& solution, const ExactSolution& exact) {
  const Mesh& mesh = snapshot.mesh;
  CellMap fine(mesh, 2 * snapshot.degree);
  TensorInterpolation<double> interpolate(mesh.dim, lobatto(snapshot.degree).nodes,
                                          lobatto(2 * snapshot.degree).nodes);
  std::vector<ErrorNorms> norms;
  for (const Variable& variable : components(variables, mesh.dim)) norms.push_back({variable.name});

  CellValues values;
  CellValues truth;
  std::vector<double> nodal;
  double volume = 0;
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    solution(cell, values);
    truth.clear();
    for (const Point point : fine.positions(cell)) truth.push_back(exact(point, snapshot.time));
    const std::vector<double>& weights = fine.weights(cell);
    for (const double weight : weights) volume += weight;
    for (std::size_t i = 0; i < norms.size(); ++i) {
      nodal.clear();
      for (const Variables& value : values) nodal.push_back(value[i]);
      const std::vector<double>& found = interpolate(nodal.data());
      for (std::size_t point = 0; point < truth.size(); ++point) {
        const double error = std::abs(found[point] - truth[point][i]);
        norms[i].l1 += weights[point] * error;
        norms[i].l2 += weights[point] * error * error;
        norms[i].linf = std::max(norms[i].linf, error);
      }
    }
  }
  for (ErrorNorms& each : norms) {
    each.l1 /= volume;
    each.l2 = std::sqrt(each.l2 / volume);
    if (std::isnan(each.l1)) each.linf = each.l1;
  }
  return norms;
}

}  // namespace

std::vector<ErrorNorms> error_norms(const Snapshot& snapshot, const ExactSolution& exact) {
  const auto primitive = [&](int cell, CellValues& values) { snapshot.primitive(cell, values); };
  std::vector<ErrorNorms> norms = norms_of(snapshot, snapshot.info.primitive, primitive, exact);
  const auto exact_conserved = [&](Point point, double time) {
    return snapshot.equation.to_conserved(exact(point, time));
  };
  for (const ErrorNorms& each :
       norms_of(snapshot, snapshot.info.conserved, snapshot.conserved, exact_conserved)) {
    const auto is_same = [&](const ErrorNorms& other) { return other.variable == each.variable; };
    if (std::none_of(norms.begin(), norms.end(), is_same)) norms.push_back(each);
  }
  return norms;
}

}  // namespace corral
