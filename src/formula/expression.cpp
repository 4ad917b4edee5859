#include "src/formula/expression.hpp"

#include <algorithm>

namespace corral::formula {
namespace {

/// Up to here, multiplying is faster than pow, and within a few units of round-off of it.
constexpr int largest_whole_power = 8;

}  // namespace

Expression::Expression(double constant)
    : node_(std::make_shared<Node>(Node{Operation::constant, constant, {}, {}})) {}

Expression::Expression(Operation operation, std::vector<Expression> operands, double number) {
  InputSet inputs;
  if (operation == Operation::input) inputs.bits = 1U << static_cast<int>(number);
  for (const Expression& operand : operands) inputs.bits |= operand.inputs().bits;
  if (inputs.bits != 0) {
    node_ = std::make_shared<Node>(Node{operation, number, std::move(operands), inputs});
    return;
  }
  const auto value = [&](std::size_t i) { return i < operands.size() ? operands[i].number() : 0; };
  node_ = Expression(apply(operation, number, value(0), value(1), value(2))).node_;
}

Expression Expression::input(int index) {
  return {Operation::input, {}, static_cast<double>(index)};
}

Expression power(const Expression& base, const Expression& exponent) {
  const double n = exponent.number();
  if (base.is_constant() || !exponent.is_constant() || 2 * n != std::floor(2 * n) || n < 0.5 ||
      n > largest_whole_power)
    return {Operation::power, {base, exponent}};
  if (n == std::floor(n)) return {Operation::whole_power, {base}, n};
  return {Operation::whole_power, {{Operation::sqrt, {base}}}, 2 * n};
}

}  // namespace corral::formula
