#pragma once

#include <stdexcept>

#include "src/formula/expression.hpp"

namespace corral::test {

/// The derivative by one input, for the operations that manufactured solutions need.
inline formula::Expression derivative(const formula::Expression& f, int input) {
  using formula::Expression;
  using formula::Operation;
  if (!f.inputs().has(input)) return 0.0;
  if (f.operation() == Operation::input) return 1.0;
  const Expression& a = f.operands().front();
  const Expression& b = f.operands().back();
  const Expression da = derivative(a, input);
  switch (f.operation()) {
    case Operation::negate: return 0.0 - da;
    case Operation::add: return da + derivative(b, input);
    case Operation::subtract: return da - derivative(b, input);
    case Operation::multiply:
      if (a.is_constant()) return a * derivative(b, input);
      return b.is_constant() ? da * b : da * b + a * derivative(b, input);
    case Operation::divide: return (da - f * derivative(b, input)) / b;
    case Operation::sin: return Expression(Operation::cos, {a}) * da;
    case Operation::cos: return -1.0 * Expression(Operation::sin, {a}) * da;
    default: throw std::logic_error("no derivative for this operation");
  }
}

}  // namespace corral::test
