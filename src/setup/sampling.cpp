#include "src/setup/sampling.hpp"

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"

namespace corral {

namespace {

/// Products of the data must stay this far from underflow, as values can fall far below the data.
constexpr double underflow_margin = 1e-9;

std::string where(const FormulaInputs& inputs, int dim) {
  return corral::where(Position::from(&inputs[formula::x_input], dim), dim,
                       inputs[formula::time_input]);
}

}  // namespace

double sample(const Formula& formula, const Probe& probe, double time, const Variables& initial) {
  if (formula.is_constant()) return formula.expression().number();
  const auto value = [&](int steps) {
    return formula(inputs_at(probe.point + steps * probe.inward, time, initial));
  };
  return probe.inward == Position{} ? value(0) : formula::one_sided_limit(value);
}

void check_keys_of(const Formula& formula, const FormulaInputs& inputs, int dim) {
  const std::string fault = formula.fault_of_keys ? formula.fault_of_keys(inputs) : "";
  if (!fault.empty()) throw InputError(fault + where(inputs, dim));
}

std::string where(Position point, int dim, double time) {
  return " at " + describe(point, dim) + (time == 0 ? "" : fmt::format(" and t = {:.6g}", time));
}

Variables checked_state(const Case& setup, const Variables& primitive,
                        const StateFormulas& formulas, const FormulaInputs& inputs) {
  const Variables conserved = setup.equation->to_conserved(primitive);
  const bool is_physical = setup.equation->is_physical(conserved);
  // Fluxes multiply up to three positive quantities, which must neither overflow nor underflow.
  const Variables sizes = setup.equation->constrained(conserved, false);
  const double last = sizes.at(setup.info->quantities.size() - 1);
  const bool is_in_range = setup.info->is_defined_at_zero ||
                           std::isnormal(underflow_margin * sizes[0] * sizes[0] * last);
  if (is_physical && is_in_range) return conserved;

  for (const Formula& formula : formulas) check_keys_of(formula, inputs, setup.dim());
  const auto fail = [&](std::size_t i, const std::string& cause) {
    throw InputError(fmt::format("{}: {}, but is {:.6g}{}", formulas.at(i).origin(), cause,
                                 primitive.at(i), where(inputs, setup.dim())));
  };
  const std::vector<Variable> variables = components(setup.info->primitive, setup.dim());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (!std::isfinite(primitive.at(i))) fail(i, "must be finite");
    if (!variables[i].is_positive || primitive.at(i) > 0) continue;
    if (!setup.info->is_defined_at_zero) fail(i, "must be positive");
    if (primitive.at(i) < 0) fail(i, "must not be negative");
  }
  if (is_physical) {
    const bool is_first = std::abs(std::log(sizes[0])) >= std::abs(std::log(last));
    fail(is_first ? 0 : variables.size() - 1, "must be nearer 1 for double precision");
  }
  fail(variables.size() - 1, "must not be lost in the round-off of the conserved variables");
  return {};
}

}  // namespace corral
