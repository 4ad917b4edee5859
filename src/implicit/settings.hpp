#pragma once

#include <array>
#include <cstdint>

namespace corral {

enum class PreconditionerKind {
  none,
  block_jacobi,  ///< The inverse of each cell's block.
  ilu,           ///< Incomplete factors of those blocks.
  multilevel,    ///< Those, after a multigrid solve on cell means.
};

/// The most vectors that GMRES may keep.
inline constexpr int max_restart = 63;

/// The most nodes in time that one solve may couple.
inline constexpr int max_time_nodes = 4;

/// The tolerances are relative.
struct NewtonSettings {
  double tolerance = 0;
  int iterations = 0;
  double linear_tolerance = 0;
  int linear_iterations = 0;
  int restart = 0;
  PreconditionerKind preconditioner = PreconditionerKind::none;
  bool has_single_blocks = true;
};

struct SolverCounts {
  std::int64_t stages = 0;
  std::int64_t unconverged_stages = 0;
  std::int64_t newton_iterations = 0;
  std::int64_t linear_iterations = 0;
  std::int64_t factorisations = 0;

  SolverCounts& operator+=(const SolverCounts& other) {
    stages += other.stages;
    unconverged_stages += other.unconverged_stages;
    newton_iterations += other.newton_iterations;
    linear_iterations += other.linear_iterations;
    factorisations += other.factorisations;
    return *this;
  }
};

/// By their names in output files.
inline constexpr std::array<std::pair<const char*, std::int64_t SolverCounts::*>, 5> solver_counts =
    {{
        {"implicit_stages", &SolverCounts::stages},
        {"unconverged_stages", &SolverCounts::unconverged_stages},
        {"newton_iterations", &SolverCounts::newton_iterations},
        {"linear_iterations", &SolverCounts::linear_iterations},
        {"factorisations", &SolverCounts::factorisations},
    }};

}  // namespace corral
