#include "src/formula/formula.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/errors.hpp"
#include "src/formula/parser.hpp"

namespace corral {
namespace {

using formula::Expression;
using formula::is_in_name;

int deepest_bracket(const std::string& text) {
  int depth = 0;
  int deepest = 0;
  for (const char c : text) {
    if (c == '(') deepest = std::max(deepest, ++depth);
    if (c == ')') --depth;
  }
  return deepest;
}

Expression parse_in(const Scope& scope, const std::string& text, const std::string& origin) {
  if (text.size() > formula::max_length) {
    throw InputError(
        fmt::format("{}: a formula has at most {} characters", origin, formula::max_length));
  }
  if (deepest_bracket(text) > formula::max_brackets) {
    throw InputError(
        fmt::format("{}: a formula nests at most {} brackets", origin, formula::max_brackets));
  }
  formula::Names names{scope.constants, scope.variables};
  for (int axis = 0; axis < scope.dim; ++axis)
    names.variables.emplace(axis_names.at(axis), Expression::input(formula::x_input + axis));
  if (scope.has_time) names.variables.emplace("t", Expression::input(formula::time_input));
  try {
    return formula::parse(text, names);
  } catch (const formula::SyntaxError& error) {
    throw InputError(fmt::format("{}: in the formula \"{}\": {}", origin, text, error.what()));
  }
}

}  // namespace

FormulaInputs inputs_at(Position point, double time, const Variables& primitive) {
  static_assert(max_variables == formula::max_results);
  FormulaInputs inputs = {point.x, point.y, point.z, time};
  std::copy(primitive.begin(), primitive.end(), inputs.begin() + formula::first_primitive_input);
  return inputs;
}

Formula::Formula(const Expression& expression, std::string origin)
    : expression_(expression), program_({expression}), origin_(std::move(origin)) {}

Formula::Formula(const std::string& text, const Scope& scope, const std::string& origin)
    : Formula(parse_in(scope, text, origin), origin) {}

double Formula::operator()(const FormulaInputs& inputs) const {
  double registers[formula::register_count];
  std::copy(inputs.begin(), inputs.end(), registers);
  const formula::ProgramView program = program_.view();
  formula::run(program, registers);
  return registers[program.results[0]];
}

double Formula::operator()(Position point, double time) const {
  return is_constant() ? expression_.number() : (*this)(inputs_at(point, time));
}

std::vector<std::string> Formula::names_in(const std::string& text) {
  std::vector<std::string> names;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = std::find_if(at, text.end(), is_in_name);
    at = std::find_if_not(start, text.end(), is_in_name);
    // The e5 of a number such as 1.e5 is not a name.
    if (start != at && (start == text.begin() || start[-1] != '.')) names.emplace_back(start, at);
  }
  return names;
}

bool Formula::is_valid_constant_name(const std::string& name) {
  const bool is_word = !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
                       std::all_of(name.begin(), name.end(), is_in_name);
  return is_word && name != "x" && name != "y" && name != "t" && name != "pi" &&
         !formula::is_function(name);
}

formula::Program compile(const std::vector<Formula>& formulas) {
  std::vector<Expression> results;
  results.reserve(formulas.size());
  for (const Formula& formula : formulas) results.push_back(formula.expression());
  return formula::Program(results);
}

}  // namespace corral
