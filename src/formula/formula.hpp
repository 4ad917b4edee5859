#pragma once
// The formulas of a case file.

#include <functional>
#include <map>
#include <string>

#include "src/base/position.hpp"
#include "src/formula/program.hpp"

namespace corral {

/// The names that a formula may use.
struct Scope {
  using Names = std::map<std::string, formula::Expression>;

  std::map<std::string, double> constants;
  int dim = 0;  ///< How many of x, y and z it knows.
  bool has_time = false;
  /// Further names, such as those of the state. A constant hides one of the same name.
  Names variables = {};
};

/// The values of a formula's inputs, by `formula::Input`.
using FormulaInputs = std::array<double, formula::input_count>;

FormulaInputs inputs_at(Position point, double time, const Variables& primitive = {});

/// An expression with the place that it came from. Any thread may evaluate it.
class Formula {
 public:
  /// `origin` starts every message about the formula: file, line and key.
  Formula(const formula::Expression& expression, std::string origin);

  /// Throws InputError.
  Formula(const std::string& text, const Scope& scope, const std::string& origin);

  double operator()(const FormulaInputs& inputs) const;
  double operator()(Position point, double time) const;

  const formula::Expression& expression() const { return expression_; }
  bool is_constant() const { return expression_.is_constant(); }
  bool depends_on_time() const { return expression_.inputs().has(formula::time_input); }
  const std::string& origin() const { return origin_; }

  /// For a formula that stands for several keys: what is wrong with those, as a message that starts
  /// with a key's origin; or else an empty string.
  std::function<std::string(const FormulaInputs&)> fault_of_keys;

  /// The identifiers and other words in a formula, which need not be valid.
  static std::vector<std::string> names_in(const std::string& text);

  /// Whether a constant may have this name: an identifier that is not x, y, t, pi or a function.
  static bool is_valid_constant_name(const std::string& name);

 private:
  formula::Expression expression_;
  formula::Program program_;
  std::string origin_;
};

/// One program with a result for each formula.
formula::Program compile(const std::vector<Formula>& formulas);

}  // namespace corral
