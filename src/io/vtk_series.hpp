#pragma once

#include <filesystem>

#include "src/io/snapshot.hpp"

namespace corral {

/// Writes solution_NNNNN.vtu files, and solution.pvd, which lists them with their times.
class VtkSeries {
 public:
  /// Lagrange cells hold the polynomials. Otherwise linear subcells join the solution points.
  VtkSeries(std::filesystem::path folder, bool has_lagrange_cells)
      : folder_(std::move(folder)), has_lagrange_cells_(has_lagrange_cells) {}

  /// Does nothing if the last file has that time.
  void add(const Snapshot& snapshot);

 private:
  std::filesystem::path folder_;
  bool has_lagrange_cells_;
  std::vector<double> times_;
};

}  // namespace corral
