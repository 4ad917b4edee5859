#pragma once
// Runs a program on a block of SIMD packs, so that one dispatch of an instruction serves many
// points, whose chains of arithmetic overlap. On a GPU, a block is one double.

#include "kernels/formula/program.hpp"
#include "kernels/portable/exponential.hpp"

namespace corral::formula {

#if CORRAL_LANES == 1

inline constexpr int block_size = 1;

struct Block {
  double registers[register_count];

  CORRAL_INLINE double& operator()(int index, int /*item*/) { return registers[index]; }
  CORRAL_INLINE void set(int index, int /*item*/, Lanes x) { registers[index] = lane_of(x, 0); }
  CORRAL_INLINE void run(const ProgramView& program) { formula::run(program, registers); }
};

#else

/// Its registers take 10 kB with AVX-512, and stay in the first cache.
inline constexpr int block_size = 4;

class Block {
 public:
  CORRAL_INLINE Pack& operator()(int index, int item) { return registers_[index][item]; }
  CORRAL_INLINE void set(int index, int item, Pack x) { registers_[index][item] = x; }

  CORRAL_PHASE void run(const ProgramView& program) {
    for (int i = 0; i < program.length; ++i) {
      if (!run_on_packs(program.instructions[i])) run_on_lanes(program.instructions[i]);
    }
  }

 private:
  /// The arguments up to which the functions of packs keep their accuracy.
  static constexpr double largest_angle = 1e6;
  static constexpr double largest_exponent = 700;
  /// exp(b log a) multiplies the round-off of the logarithm by its argument.
  static constexpr double largest_power_exponent = 16;

  CORRAL_INLINE static Mask is_nought(Pack x) { return abs(x) <= 0; }
  CORRAL_INLINE static Pack truth(Mask condition) { return select(condition, 1, 0); }

  /// Returns false if packs lack the operation, or an argument is beyond its range.
  CORRAL_INLINE bool run_on_packs(const Instruction& step) {
    const Pack* a = registers_[step.operands[0]];
    const Pack* b = registers_[step.operands[1]];
    const Pack* c = registers_[step.operands[2]];
    const auto each = [&](const auto& value) {
      Pack results[block_size];
      CORRAL_UNROLL
      for (int k = 0; k < block_size; ++k) results[k] = value(k);
      CORRAL_UNROLL
      for (int k = 0; k < block_size; ++k) registers_[step.result][k] = results[k];
      return true;
    };
    const auto is_within = [&](double lower, double upper) {
      Mask is_inside = a[0] >= lower && a[0] <= upper;
      for (int k = 1; k < block_size; ++k) is_inside = is_inside && a[k] >= lower && a[k] <= upper;
      return all(is_inside);
    };
    switch (step.operation) {
      case Operation::constant: return each([&](int /*k*/) { return Pack(step.number); });
      case Operation::negate: return each([&](int k) { return -a[k]; });
      case Operation::whole_power:
        return each([&](int k) { return whole_power(a[k], static_cast<int>(step.number)); });
      case Operation::abs: return each([&](int k) { return abs(a[k]); });
      case Operation::sqrt: return each([&](int k) { return sqrt(a[k]); });
      case Operation::exp:
        return is_within(-HUGE_VAL, largest_exponent) && each([&](int k) {
                 // The tail of a Gaussian, below 1e-304, counts as 0.
                 return select(a[k] < -largest_exponent, 0,
                               exp_in_range(max(a[k], -largest_exponent)));
               });
      case Operation::log:
        return is_within(smallest_double, largest_double) && each([&](int k) { return log(a[k]); });
      case Operation::sin:
        return is_within(-largest_angle, largest_angle) &&
               each([&](int k) { return sine_and_cosine(a[k]).sine; });
      case Operation::cos:
        return is_within(-largest_angle, largest_angle) &&
               each([&](int k) { return sine_and_cosine(a[k]).cosine; });
      case Operation::add: return each([&](int k) { return a[k] + b[k]; });
      case Operation::subtract: return each([&](int k) { return a[k] - b[k]; });
      case Operation::multiply: return each([&](int k) { return a[k] * b[k]; });
      case Operation::divide: return each([&](int k) { return a[k] / b[k]; });
      case Operation::power: {
        if (!is_within(smallest_double, largest_double)) return false;
        Pack exponents[block_size];
        for (int k = 0; k < block_size; ++k) {
          exponents[k] = b[k] * log(a[k]);
          if (!all(abs(exponents[k]) <= largest_power_exponent)) return false;
        }
        return each([&](int k) { return exp_in_range(exponents[k]); });
      }
      case Operation::min: return each([&](int k) { return min(b[k], a[k]); });
      case Operation::max: return each([&](int k) { return max(b[k], a[k]); });
      case Operation::less: return each([&](int k) { return truth(a[k] < b[k]); });
      case Operation::less_equal: return each([&](int k) { return truth(a[k] <= b[k]); });
      case Operation::both:
        return each([&](int k) { return truth(!is_nought(a[k]) && !is_nought(b[k])); });
      case Operation::either:
        return each([&](int k) { return truth(!is_nought(a[k]) || !is_nought(b[k])); });
      case Operation::choose:
        return each([&](int k) { return select(is_nought(a[k]), c[k], b[k]); });
      default: return false;
    }
  }

  void run_on_lanes(const Instruction& step) {
    const bool has_second = operands_of(step.operation) > 1;
    for (int k = 0; k < block_size; ++k) {
      const Pack a = registers_[step.operands[0]][k];
      const Pack b = has_second ? registers_[step.operands[1]][k] : a;
      for (int lane = 0; lane < lanes; ++lane)
        set_lane(registers_[step.result][k], lane,
                 apply(step.operation, step.number, a.v[lane], b.v[lane], 0));
    }
  }

  Pack registers_[register_count][block_size];
};

#endif

}  // namespace corral::formula
