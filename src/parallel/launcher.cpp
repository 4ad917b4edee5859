#include "src/parallel/launcher.hpp"

#include <unistd.h>

#include "corral_build.hpp"
#include "src/base/environment.hpp"

namespace corral {
namespace {

/// `srun --pty bash` gives a terminal to the first task alone. A command that is typed there
/// inherits all of that task's variables, but no other process runs it.
bool is_in_slurm_shell() {
  return environment_number("SLURM_PROCID").value_or(0) == 0 &&
         environment_number("SLURM_TASK_PID") != getpid() &&
         (has_environment("SLURM_PTY_PORT") ||
          (has_environment("SLURM_STEP_NUM_TASKS") && !has_environment("SLURM_TASK_PID")));
}

std::optional<int> if_several(int count) { return count > 1 ? std::optional(count) : std::nullopt; }

}  // namespace

std::optional<int> announced_ranks() {
  // Open MPI and MVAPICH, whose own launchers alone set these.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE"}) {
    if (const auto count = environment_number(name)) return if_several(*count);
  }
  // Those of MPICH, Intel and Cray share the variables of PMI with Slurm.
  const bool has_mpiexec = has_environment("MPI_LOCALNRANKS") || has_environment("PALS_RANKID");
  if (!has_mpiexec && is_in_slurm_shell()) return std::nullopt;
  if (const auto count = environment_number("PMI_SIZE")) return if_several(*count);
  if (const auto count = environment_number("SLURM_STEP_NUM_TASKS"); count && !has_mpiexec)
    return if_several(*count);
  const bool has_pmi = has_environment("PMIX_RANK") || has_environment("PMI_RANK");
  return CORRAL_MPI && has_pmi ? std::optional(0) : std::nullopt;
}

}  // namespace corral
