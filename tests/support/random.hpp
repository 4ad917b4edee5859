#pragma once

#include <cmath>
#include <random>

namespace corral::test {

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  int below(int count) { return static_cast<int>(engine_() % count); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

  /// Between 10^-orders and 10^orders.
  double magnitude(double orders) { return std::pow(10, uniform(-orders, orders)); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace corral::test
