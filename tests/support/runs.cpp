#include "tests/support/runs.hpp"

#include "tests/support/catch.hpp"

namespace corral::test {

Case case_from(const std::string& toml, const Overrides& overrides) {
  return read_case(parse_document(toml, "test.toml"), overrides);
}

Case example(const std::string& name, const Overrides& overrides) {
  return read_case(read_document(CORRAL_CASES "/" + name + ".toml"), overrides);
}

std::unique_ptr<Simulation> solve(Case setup) {
  auto simulation = std::make_unique<Simulation>(std::move(setup));
  while (!simulation->is_done()) simulation->step_toward(simulation->setup().time.end);
  return simulation;
}

std::vector<Node> nodes_of(const Simulation& simulation) {
  const Snapshot snapshot = simulation.snapshot();
  std::vector<Node> nodes;
  CellValues values;
  for (int cell = 0; cell < snapshot.mesh.owned_cells; ++cell) {
    snapshot.conserved(cell, values);
    const auto& [positions, weights] = snapshot.layout.solution_points(cell);
    for (std::size_t i = 0; i < values.size(); ++i) {
      nodes.push_back(
          {positions[i], weights[i], snapshot.equation.to_primitive(values[i]), values[i], cell});
    }
  }
  return nodes;
}

double distance(const Simulation& a, const Simulation& b) {
  const std::vector<Node> first = nodes_of(a);
  const std::vector<Node> second = nodes_of(b);
  REQUIRE(first.size() == second.size());
  double largest = 0;
  for (std::size_t node = 0; node < first.size(); ++node) {
    for (std::size_t i = 0; i < max_variables; ++i) {
      const double difference = std::abs(first[node].primitive[i] - second[node].primitive[i]);
      if (std::isnan(difference)) return HUGE_VAL;
      largest = std::max(largest, difference);
    }
  }
  return largest;
}

void check_guarantees(const Simulation& simulation) {
  const Statistics& statistics = simulation.statistics();
  CHECK(statistics.steps > 0);
  CHECK(statistics.conservation_defect < 1e-12);
  if (simulation.setup().info->is_bounded) return;
  CHECK(statistics.extrema.lowest[0] > 0);
  CHECK(statistics.extrema.lowest[1] > 0);
  const std::vector<Node> nodes = nodes_of(simulation);
  CHECK(std::all_of(nodes.begin(), nodes.end(), [&](const Node& node) {
    return node.primitive[0] > 0 && node.primitive.at(simulation.mesh().dim + 1) > 0;
  }));
}

Overrides operator+(Overrides a, const Overrides& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::string set(const std::string& key, double value) {
  Value number;
  number.kind = Value::Kind::number;
  number.number = value;
  return key + "=" + to_toml(number);
}

}  // namespace corral::test
