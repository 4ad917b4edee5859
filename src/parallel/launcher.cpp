#include "src/parallel/launcher.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "corral_build.hpp"
#include "src/base/environment.hpp"

namespace corral {
namespace {

/// Whether Slurm has started that process with no terminal, as it does a wrapper such as a
/// profiler.
bool is_plain_task(int process) {
  const std::string folder = "/proc/" + std::to_string(process);
  std::string line;
  std::ifstream status(folder + "/status");
  while (std::getline(status, line) && line.rfind("PPid:", 0) != 0) {
  }
  if (!status) return false;
  std::string parent;
  std::ifstream("/proc/" + std::to_string(std::atoi(&line[5])) + "/comm") >> parent;
  std::error_code ignored;
  const std::string input = std::filesystem::read_symlink(folder + "/fd/0", ignored).string();
  return parent == "slurmstepd" && input.rfind("/dev/pts/", 0) != 0;
}

/// `srun --pty bash` gives a terminal to the first task alone. A command that is typed there
/// inherits all of that task's variables, but no other process runs it.
bool is_in_slurm_shell() {
  if (environment_number("SLURM_PROCID") > 0) return false;
  const std::optional<int> task = environment_number("SLURM_TASK_PID");
  if (!task) return has_environment("SLURM_PTY_PORT") || has_environment("SLURM_STEP_NUM_TASKS");
  // The tasks of an srun that is typed in that shell inherit its port too.
  return has_environment("SLURM_PTY_PORT") && *task != getpid() && !is_plain_task(*task);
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
