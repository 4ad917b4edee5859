// The state keys: a key for each primitive variable, and for a gas the temperature.

#include <fmt/format.h>

#include <set>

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
    pressure = derived(density.expression() * gas_constant(result) * temperature.expression(),
                       {density, temperature});
  } else {
    density = agreed_density(density, pressure, temperature, result);
    const std::string fault = density.is_constant() ? density.fault_of_keys({}) : "";
    if (!fault.empty()) throw InputError(fault);
  }
}

Scope::Names state_names(const Case& result) {
  Scope::Names names = {{"cell", Expression::input(formula::cell_input)},
                        {"weight", Expression::input(formula::weight_input)}};
  // A name that is both means the primitive variable. A gas's density is the same as either, and
  // the conserved one needs no conversion.
  for (auto [variables, index] :
       {std::pair{&result.info->conserved, int{formula::first_conserved_input}},
        {&result.info->primitive, formula::first_primitive_input}}) {
    for (const Variable& variable : components(*variables, result.dim())) {
      const bool is_primitive = variables == &result.info->primitive;
      const Expression input = Expression::input(index++);
      if (is_primitive && !result.info->is_gas) names.erase(variable.name);
      names.emplace(variable.name, input);
    }
  }
  if (!result.info->is_gas) return names;

  const Expression ratio = names.at("pressure") / names.at("density");
  const Expression sound_speed(Operation::sqrt, {result.parameters.at("gamma")[0] * ratio});
  Expression squared_speed = power(names.at("velocity_x"), 2);
  for (int axis = 1; axis < result.dim(); ++axis)
    squared_speed =
        squared_speed + power(names.at(std::string("velocity_") + axis_names.at(axis)), 2);
  names.emplace("temperature", ratio / gas_constant(result));
  names.emplace("sound_speed", sound_speed);
  names.emplace("mach", Expression(Operation::sqrt, {squared_speed}) / sound_speed);
  return names;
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

Formula read_formula_of_state(const Entry& entry, Reader& reader) {
  const Scope::Names names = state_names(reader.result);
  const std::vector<std::string> words = Formula::names_in(entry.value().text);
  for (const std::string& word : std::set(words.begin(), words.end())) {
    if (names.count(word) == 0 || reader.constants.constants.count(word) == 0) continue;
    reader.result.warnings.push_back(
        fmt::format("{}: \"{}\" is the constant of that name here, not the local value; rename the "
                    "constant to get that",
                    entry.origin(), word));
  }
  return entry.formula(reader.result.dim(), true, names);
}

}  // namespace corral
