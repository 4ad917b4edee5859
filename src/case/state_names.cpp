// The local values that sources and integrals may name.

#include <fmt/format.h>

#include <set>

#include "src/case/reader.hpp"

namespace corral {
namespace {

using formula::Expression;
using formula::Operation;

/// A formula of one input, with an expression in its place.
Expression substituted(const Expression& outer, const Expression& inner) {
  if (outer.operation() == Operation::input) return inner;
  std::vector<Expression> operands;
  for (const Expression& operand : outer.operands())
    operands.push_back(substituted(operand, inner));
  return {outer.operation(), operands, outer.number()};
}

Expression conserved(int variable) {
  return Expression::input(formula::first_conserved_input + variable);
}

Expression derivative(int variable, int axis) {
  return Expression::input(formula::first_gradient_input + max_dim * variable + axis);
}

std::string derivative_name(const std::string& variable, int axis) {
  return variable + "_d" + axis_names.at(axis);
}

/// dv_a/dx_b, by the chain rule.
Expression velocity_derivative(int a, int b) {
  const Expression velocity = Expression::input(formula::first_primitive_input + 1 + a);
  return (derivative(1 + a, b) - velocity * derivative(0, b)) / conserved(0);
}

void add_primitive_gradients(const Case& result, Scope::Names& names) {
  const int dim = result.dim();
  for (int b = 0; b < dim; ++b) {
    Expression internal = derivative(1 + dim, b);
    for (int a = 0; a < dim; ++a) {
      const std::string name = std::string("velocity_") + axis_names.at(a);
      const Expression& v = names.at(name);
      internal = internal - v * (derivative(1 + a, b) - 0.5 * v * derivative(0, b));
      names.emplace(derivative_name(name, b), velocity_derivative(a, b));
    }
    const Expression pressure = (result.parameters.at("gamma")[0] - 1) * internal;
    names.emplace(derivative_name("pressure", b), pressure);
    names.emplace(derivative_name("temperature", b),
                  names.at("temperature") *
                      (pressure / names.at("pressure") - derivative(0, b) / conserved(0)));
  }
}

void add_vorticity(int dim, Scope::Names& names) {
  const auto about = [](int axis) {
    const int a = (axis + 1) % max_dim;
    const int b = (axis + 2) % max_dim;
    return velocity_derivative(b, a) - velocity_derivative(a, b);
  };
  if (dim == 2) names.insert({{"vorticity", about(2)}, {"vorticity_z", about(2)}});
  if (dim < 3) return;
  Expression square = 0.0;
  for (int axis = 0; axis < dim; ++axis) {
    names.emplace(std::string("vorticity_") + axis_names.at(axis), about(axis));
    square = square + power(about(axis), 2);
  }
  names.emplace("vorticity", Expression(Operation::sqrt, {square}));
}

/// The dissipation is tau : grad v.
void add_strain(const Case& result, Scope::Names& names) {
  Expression divergence = 0.0;
  Expression squares = 0.0;
  for (int a = 0; a < result.dim(); ++a) {
    divergence = divergence + velocity_derivative(a, a);
    squares = squares + 2 * power(velocity_derivative(a, a), 2);
    for (int b = 0; b < a; ++b)
      squares = squares + power(velocity_derivative(a, b) + velocity_derivative(b, a), 2);
  }
  names.emplace("divergence", divergence);
  if (!result.viscosity) return;
  const Expression mu = substituted(result.viscosity->expression(), names.at("temperature"));
  names.emplace("dissipation", mu * (squares - 2.0 / 3 * power(divergence, 2)));
}

}  // namespace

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
  names.emplace("temperature", ratio / result.parameters.at("gas_constant")[0]);
  names.emplace("sound_speed", sound_speed);
  names.emplace("mach", Expression(Operation::sqrt, {squared_speed}) / sound_speed);
  if (result.viscosity && !result.viscosity->is_constant())
    names.emplace("viscosity",
                  substituted(result.viscosity->expression(), names.at("temperature")));
  return names;
}

Scope::Names names_with_gradients(const Case& result) {
  Scope::Names names = state_names(result);
  int index = 0;
  for (const Variable& variable : components(result.info->conserved, result.dim())) {
    for (int axis = 0; axis < result.dim(); ++axis)
      names.emplace(derivative_name(variable.name, axis), derivative(index, axis));
    ++index;
  }
  if (!result.info->is_gas) return names;
  add_primitive_gradients(result, names);
  add_vorticity(result.dim(), names);
  add_strain(result, names);
  return names;
}

void warn_of_hidden_names(const Entry& entry, const Scope::Names& names, Reader& reader) {
  const std::vector<std::string> words = Formula::names_in(entry.value().text);
  for (const std::string& word : std::set(words.begin(), words.end())) {
    if (names.count(word) == 0 || reader.constants.constants.count(word) == 0) continue;
    reader.result.warnings.push_back(
        fmt::format("{}: \"{}\" is the constant of that name here, not the local value; rename the "
                    "constant to get that",
                    entry.origin(), word));
  }
}

Formula read_formula_of_state(const Entry& entry, const Scope::Names& names, Reader& reader) {
  warn_of_hidden_names(entry, names, reader);
  return entry.formula(reader.result.dim(), true, names);
}

}  // namespace corral
