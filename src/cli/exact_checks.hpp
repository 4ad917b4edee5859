#pragma once
// Small runs with exact solutions, which together pass through all parts of the solver.

#include <string>
#include <vector>

namespace corral {

struct CheckResult {
  double error;  ///< In L1, of the first variable, on the finer of two meshes.
  double order;  ///< log2 of the error on the coarser over that.
  double conservation_defect;
  bool has_limited;  ///< The limiter has moved a mean.
};

struct ExactCheck {
  const char* title;
  const char* example;
  std::vector<std::string> overrides;
  double least_order;
  bool needs_limiter = false;

  /// Throws SimulationError if a run fails, and InputError if the build lacks what it needs.
  CheckResult run() const;
  bool accepts(const CheckResult& result) const;
};

const std::vector<ExactCheck>& exact_checks();

}  // namespace corral
