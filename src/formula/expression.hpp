#pragma once

#include <memory>
#include <vector>

#include "kernels/formula/program.hpp"

namespace corral::formula {

/// A formula as a tree of operations. It never changes, and copies share it.
class Expression {
 public:
  Expression(double constant);

  /// An operation on constants gives a constant. `number` is that of `apply`.
  Expression(Operation operation, std::vector<Expression> operands, double number = 0);

  static Expression input(int index);

  Operation operation() const { return node_->operation; }
  /// The value of a constant, the index of an input, or the exponent of a whole power.
  double number() const { return node_->number; }
  const std::vector<Expression>& operands() const { return node_->operands; }
  InputSet inputs() const { return node_->inputs; }
  bool is_constant() const { return operation() == Operation::constant; }

 private:
  struct Node {
    Operation operation;
    double number;
    std::vector<Expression> operands;
    InputSet inputs;
  };

  std::shared_ptr<const Node> node_;
};

inline Expression operator+(const Expression& a, const Expression& b) {
  return {Operation::add, {a, b}};
}
inline Expression operator-(const Expression& a, const Expression& b) {
  return {Operation::subtract, {a, b}};
}
inline Expression operator*(const Expression& a, const Expression& b) {
  return {Operation::multiply, {a, b}};
}
inline Expression operator/(const Expression& a, const Expression& b) {
  return {Operation::divide, {a, b}};
}

/// A small whole exponent gives a product, and half of one a product of roots.
Expression power(const Expression& base, const Expression& exponent);

}  // namespace corral::formula
