// The state keys: a key for each primitive variable, and for a gas the temperature.

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

using formula::Expression;
using formula::Operation;

/// Three state keys agree if p = density R T holds to this fraction. Tables give four digits:
/// 101325 Pa, 1.225 kg/m^3 and 288.15 K with R = 287 differ by 2e-4.
constexpr double state_tolerance = 1e-3;

double gas_constant(const Case& result) { return result.parameters.at("gas_constant")[0]; }

/// A formula that stands for these keys, each of which must be positive.
Formula derived(const Expression& expression, const std::vector<Formula>& keys) {
  Formula result(expression, keys.back().origin());
  result.fault_of_keys = [keys](const FormulaInputs& inputs) {
    for (const Formula& key : keys) {
      if (const double value = key(inputs); !(value > 0) || !std::isfinite(value))
        return fmt::format("{}: must be {}, but is {:.6g}", key.origin(),
                           std::isfinite(value) ? "positive" : "finite", value);
    }
    return std::string();
  };
  return result;
}

/// The density where the three agree, and elsewhere not a number.
Formula agreed_density(const Formula& density, const Formula& pressure, const Formula& temperature,
                       const Case& result) {
  const Formula implied(pressure.expression() / (gas_constant(result) * density.expression()), {});
  const Expression misfit(Operation::abs, {implied.expression() / temperature.expression() - 1});
  const Expression agrees(Operation::less_equal, {misfit, state_tolerance});
  Formula checked = derived({Operation::choose, {agrees, density.expression(), NAN}},
                            {density, pressure, temperature});
  checked.fault_of_keys = [of_each = checked.fault_of_keys, implied,
                           temperature](const FormulaInputs& inputs) {
    if (std::string fault = of_each(inputs); !fault.empty()) return fault;
    if (std::abs(implied(inputs) / temperature(inputs) - 1) <= state_tolerance)
      return std::string();
    return fmt::format(
        "{}: disagrees with density and pressure; give two of the three. It is {:.6g}, but "
        "pressure / (density * gas_constant) is {:.6g}",
        temperature.origin(), temperature(inputs), implied(inputs));
  };
  return checked;
}

/// Replaces the density, or else the pressure, by what the temperature gives. Where only the
/// temperature is given, the pressure keeps its initial value.
void apply_temperature(Section& section, const Case& result, StateFormulas& state) {
  const Formula temperature = read_positive(section.get("temperature"), result.dim());
  Formula& density = state.front();
  Formula& pressure = state.back();
  if (!section.has("density")) {
    density = density_of(pressure, temperature, result);
  } else if (!section.has("pressure")) {
    pressure = pressure_of(density, temperature, result);
  } else {
    density = agreed_density(density, pressure, temperature, result);
    const std::string fault = density.is_constant() ? density.fault_of_keys({}) : "";
    if (!fault.empty()) throw InputError(fault);
  }
}

}  // namespace

std::vector<Entry> entries_of(const Entry& entry, const Variable& variable, int dim) {
  return variable.is_vector ? entry.list(dim, per_axis) : entry.list(1, "it is a scalar");
}

Position read_position(const Entry& entry, int dim) {
  const std::vector<Entry> entries = entry.list(dim, per_axis);
  Position position;
  for (int axis = 0; axis < dim; ++axis) position[axis] = entries[axis].number();
  return position;
}

Formula read_positive(const Entry& entry, int dim) {
  const Entry scalar = entries_of(entry, {}, dim)[0];
  Formula found = scalar.formula(dim, true);
  if (found.is_constant()) scalar.number_above(0);
  return found;
}

Formula density_of(const Formula& pressure, const Formula& temperature, const Case& result) {
  return derived(pressure.expression() / (gas_constant(result) * temperature.expression()),
                 {pressure, temperature});
}

Formula pressure_of(const Formula& density, const Formula& temperature, const Case& result) {
  return derived(density.expression() * gas_constant(result) * temperature.expression(),
                 {density, temperature});
}

StateFormulas read_state(Section& section, const Case& result, bool keeps_initial) {
  const bool has_temperature = result.info->is_gas && section.has("temperature");
  const std::string implied = !has_temperature         ? ""
                              : section.has("density") ? "pressure"
                                                       : "density";
  StateFormulas state;
  for (const Variable& variable : result.info->primitive) {
    if (section.has(variable.name) || (!keeps_initial && variable.name != implied)) {
      for (const Entry& entry : entries_of(section.get(variable.name), variable, result.dim()))
        state.push_back(entry.formula(result.dim(), true));
      continue;
    }
    for (int axis = 0; axis < (variable.is_vector ? result.dim() : 1); ++axis) {
      const int index = static_cast<int>(state.size());
      state.emplace_back(Expression::input(formula::first_primitive_input + index),
                         keeps_initial ? result.initial.at(index).origin() : "");
    }
  }
  if (has_temperature) apply_temperature(section, result, state);
  return state;
}

bool has_state_keys(const Section& section, const Case& result) {
  const Keys keys = state_keys(result.info);
  return std::any_of(keys.begin(), keys.end(),
                     [&](const Key& key) { return section.has(key.name); });
}

void forbid_state(Section& section, const Case& result, const std::string& reason) {
  for (const Key& key : state_keys(result.info)) section.forbid(key.name, reason);
}

}  // namespace corral
