#pragma once
// Compiled formulas: instructions for a machine of a few registers, without branches. The host and
// the kernels run the same ones. This header needs no Kokkos.

#include "kernels/formula/operations.hpp"

namespace corral::formula {

/// A program gives up to a whole state at once.
inline constexpr int max_results = 5;

/// The first registers hold the inputs.
enum Input {
  x_input,
  y_input,
  z_input,
  time_input,
  cell_input,
  weight_input,
  first_primitive_input,
  first_conserved_input = first_primitive_input + max_results,
  /// The derivatives of each conserved variable along x, y and z.
  first_gradient_input = first_conserved_input + max_results,
  input_count = first_gradient_input + 3 * max_results,
};

/// The one input of a viscosity.
inline constexpr int temperature_input = first_primitive_input;

/// Enough for the results, and for the longest formula even if it shares nothing between its parts.
inline constexpr int register_count = input_count + 27;

struct Instruction {
  Operation operation;
  std::uint8_t result;
  std::uint8_t operands[3];
  double number;
};

/// Which inputs a formula reads.
struct InputSet {
  unsigned bits = 0;

  CORRAL_CONSTEXPR bool has(int first, int count = 1) const {
    return (bits >> first) % (1U << count) != 0;
  }
  CORRAL_CONSTEXPR bool has_position() const { return has(x_input, time_input - x_input); }
  CORRAL_CONSTEXPR bool has_state() const { return has(first_primitive_input, 2 * max_results); }
  CORRAL_CONSTEXPR bool has_gradient() const { return has(first_gradient_input, 3 * max_results); }
};

/// It does not own its instructions.
struct ProgramView {
  const Instruction* instructions = nullptr;
  int length = 0;
  InputSet inputs;
  std::uint8_t results[max_results] = {};  ///< Their registers.
};

/// Leaves the inputs as they are.
CORRAL_HOST_DEVICE void run(const ProgramView& program, double* registers) {
  for (int i = 0; i < program.length; ++i) {
    const Instruction& step = program.instructions[i];
    const int count = operands_of(step.operation);
    registers[step.result] = apply(
        step.operation, step.number, count > 0 ? registers[step.operands[0]] : 0,
        count > 1 ? registers[step.operands[1]] : 0, count > 2 ? registers[step.operands[2]] : 0);
  }
}

/// A formula jumps at a point if it changes this many times more over the first inward step than
/// over the second. A smooth one changes equally over both, so this is a round, safe choice.
inline constexpr double jump_ratio = 100;

/// A formula that is not finite at a point has a limit there if its relative change over the second
/// inward step is below this.
inline constexpr double one_sided_limit_tolerance = 1e-6;

/// A formula's value at a point; but where it jumps there, its limit from one side. `value(k)` is
/// its value k tiny steps toward that side.
template <class Value>
CORRAL_HOST_DEVICE double one_sided_limit(const Value& value) {
  const double at = value(0);
  const double near = value(1);
  if (near == at) return at;
  const double change = value(2) - near;
  // x / abs(x) has a limit at 0, and 1 / x has none.
  const bool is_finite = at - at == 0;
  const bool jumps = is_finite ? ::fabs(near - at) > jump_ratio * ::fabs(change)
                               : ::fabs(change) <= one_sided_limit_tolerance * ::fabs(near);
  return jumps ? near - change : at;
}

}  // namespace corral::formula
