#include "src/time/implicit_stage_table.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/base/small_matrix.hpp"

namespace corral {

namespace {

/// A method counts as stiffly accurate if its last row equals b to this tolerance, which allows for
/// a tableau that was typed with fewer digits than a double has.
constexpr double stiff_accuracy_tolerance = 1e-8;

}  // namespace

int ImplicitStageTable::stored_rhs_count() const {
  int last = start_rhs.value_or(-1);
  for (const ImplicitStage& stage : stages) last = std::max(last, stage.saved.value_or(-1));
  return last + 1;
}

int ImplicitStageTable::nodes() const {
  std::size_t most = 1;
  for (const ImplicitStage& stage : stages) most = std::max(most, stage.times.size());
  return static_cast<int>(most);
}

double ImplicitStageTable::latest_time() const {
  double latest = 1;
  for (const ImplicitStage& stage : stages) latest = std::max(latest, stage.times.back());
  return latest;
}

ImplicitStageTable implicit_stage_table_of(const Tableau& tableau) {
  Matrix rows = tableau.a;
  for (std::size_t k = 0; k < rows.size(); ++k) rows[k].push_back(tableau.diagonal[k]);
  // The last stage of a stiffly accurate method is its result. Others end with an explicit sum.
  const auto is_near = [](double a, double b) {
    return std::abs(a - b) < stiff_accuracy_tolerance;
  };
  if (std::equal(tableau.b.begin(), tableau.b.end(), rows.back().begin(), is_near)) {
    rows.back() = tableau.b;
  } else {
    rows.push_back(tableau.b);
    rows.back().push_back(0);
  }

  ImplicitStageTable table;
  for (int k = 0; k < static_cast<int>(rows.size()); ++k) {
    const std::vector<double>& row = rows[k];
    if (k == 0 && row[0] == 0) {
      table.start_rhs = 0;
      continue;
    }
    ImplicitStage stage{{}, {}, {std::max(0.0, std::reduce(row.begin(), row.end()))}, k};
    for (int l = 0; l < k; ++l) {
      if (row[l] != 0) stage.known.push_back({l, row[l]});
    }
    if (row[k] != 0) stage.coupling = {{row[k]}};
    table.stages.push_back(stage);
  }
  table.stages.back().times = {1};
  if (tableau.embedded.empty()) table.stages.back().saved.reset();
  for (std::size_t l = 0; l < tableau.embedded.size(); ++l)
    table.error.push_back({static_cast<int>(l), tableau.b[l] - tableau.embedded[l]});
  return table;
}

double least_graph_viscosity(int degree) {
  const Quadrature rule = lobatto(degree);
  const Matrix derivative = derivative_matrix(rule.nodes);
  double largest = 0;
  for (int k = 0; k <= degree; ++k) {
    for (int l = 0; l <= degree; ++l) {
      if (k != l) largest = std::max(largest, std::abs(derivative[k][l]) / rule.weights[l]);
    }
  }
  return 2 * largest;
}

/// On [-1, 1], with the Lobatto derivative matrix D, weights w and the viscosity d, the equations
/// are
///   (D x)_r + delta_r0 (x_0 - u^n) / w_0 + d (x_r - sum_m w_m x_m / 2) = step / 2 f(x_r).
ImplicitStage time_dg_stage(int degree, bool has_viscosity) {
  const Quadrature rule = lobatto(degree);
  const double viscosity = has_viscosity ? least_graph_viscosity(degree) : 0;
  Matrix left = derivative_matrix(rule.nodes);
  left[0][0] += 1 / rule.weights[0];
  ImplicitStage stage;
  for (int r = 0; r <= degree; ++r) {
    left[r][r] += viscosity;
    for (int m = 0; m <= degree; ++m) left[r][m] -= 0.5 * viscosity * rule.weights[m];
    stage.times.push_back(0.5 * (1 + rule.nodes[r]));
  }
  stage.coupling = 0.5 * inverse(left);
  return stage;
}

}  // namespace corral
