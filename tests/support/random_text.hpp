#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <numeric>
#include <string>
#include <vector>

#include "tests/support/random.hpp"

namespace corral::test {

/// The first `count` seeds, or those that CORRAL_SWEEP=FIRST:COUNT asks for.
inline std::vector<unsigned> sweep_seeds(unsigned count) {
  unsigned first = 0;
  const char* chosen = std::getenv("CORRAL_SWEEP");
  if (chosen != nullptr && std::sscanf(chosen, "%u:%u", &first, &count) != 2)
    throw std::invalid_argument("CORRAL_SWEEP must be FIRST:COUNT");
  std::vector<unsigned> seeds(count);
  std::iota(seeds.begin(), seeds.end(), first);
  return seeds;
}

/// A case file that is drawn line by line.
class RandomText {
 public:
  explicit RandomText(unsigned seed) : random_(seed) {}

  std::string text;

 protected:
  template <class... Values>
  void add(const char* line, const Values&... values) {
    text += fmt::format(fmt::runtime(line), values...) + "\n";
  }

  std::string pick(const std::vector<std::string>& words) {
    return words[random_.below(static_cast<int>(words.size()))];
  }

  template <class Draw>
  std::string per_axis(const Draw& draw) {
    std::vector<decltype(draw())> values(dim_);
    std::generate(values.begin(), values.end(), draw);
    return fmt::format("[{}]", fmt::join(values, ", "));
  }

  /// `cells()` draws their count along an axis.
  template <class Draw>
  void add_unit_box(const Draw& cells) {
    add("mesh.lower = {}", per_axis([] { return 0; }));
    add("mesh.upper = {}", per_axis([] { return 1; }));
    add("mesh.cells = {}", per_axis(cells));
    if (dim_ == 2 && random_.chance(0.3)) add("mesh.shape = 'triangle'");
  }

  static const char* riemann_flux_of(const std::string& equation) {
    if (equation == "euler") return "hllc";
    return equation == "shallow-water" ? "hll" : "godunov";
  }

  Random random_;
  int dim_ = 1;
};

}  // namespace corral::test
