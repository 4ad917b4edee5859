#include "tests/support/runs.hpp"

#include "src/case/columns.hpp"
#include "tests/support/catch.hpp"

namespace corral::test {
namespace {

/// By how much a scalar may miss its bounds, relative to the larger of their magnitudes.
constexpr double bounds_round_off = 1e-14;

void check_bounds(const Simulation& simulation, const Bounds& bounds) {
  const double round_off = bounds_round_off * std::max(-bounds.lower, bounds.upper);
  const auto is_within = [&](double u) {
    return u >= bounds.lower - round_off && u <= bounds.upper + round_off;
  };
  const double lowest = simulation.statistics().extrema.lowest[0];
  const double highest = simulation.statistics().extrema.highest[0];
  CAPTURE(bounds.lower, bounds.upper, bounds.lower - lowest, highest - bounds.upper);
  CHECK(is_within(lowest));
  CHECK(is_within(highest));
  const std::vector<Node> nodes = nodes_of(simulation);
  CHECK(std::all_of(nodes.begin(), nodes.end(),
                    [&](const Node& node) { return is_within(node.primitive[0]); }));
}

void check_positivity(const Simulation& simulation) {
  const Statistics& statistics = simulation.statistics();
  const EquationInfo& info = *simulation.setup().info;
  const auto is_admissible = [&](double value) {
    return value > 0 || (info.is_defined_at_zero && value == 0);
  };
  for (std::size_t q = 0; q < info.quantities.size(); ++q)
    CHECK(is_admissible(statistics.extrema.lowest.at(q)));
  const std::vector<Variable> variables = components(info.primitive, simulation.mesh().dim);
  const std::vector<Node> nodes = nodes_of(simulation);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    CHECK(std::all_of(nodes.begin(), nodes.end(), [&](const Node& node) {
      return variables[i].is_positive ? is_admissible(node.primitive.at(i))
                                      : std::isfinite(node.primitive.at(i));
    }));
  }
}

}  // namespace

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

double load_of(const Simulation& simulation, const std::string& column, int boundary) {
  const std::vector<std::string> columns = load_columns(simulation.setup());
  const auto found = std::find(columns.begin(), columns.end(), column);
  REQUIRE(found != columns.end());
  return simulation.readings().loads.at(boundary * columns.size() + (found - columns.begin()));
}

void check_conservation(const Simulation& simulation) {
  CHECK(simulation.statistics().steps > 0);
  CHECK(simulation.statistics().conservation_defect < 1e-12);
}

void check_guarantees(const Simulation& simulation, std::optional<Bounds> bounds) {
  check_conservation(simulation);
  REQUIRE(bounds.has_value() == simulation.setup().info->is_bounded);
  if (bounds) {
    check_bounds(simulation, *bounds);
  } else {
    check_positivity(simulation);
  }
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
