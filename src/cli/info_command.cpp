#include <fmt/format.h>

#include "corral_build.hpp"
#include "src/cli/commands.hpp"
#include "src/simulation/runtime.hpp"
#include "src/space/settings.hpp"

namespace corral {

void info_command() {
  const Platform machine = platform();
  fmt::print("Corral {}\n", CORRAL_VERSION);
  fmt::print("  back end      {}\n", machine.backend);
  fmt::print("  device        {}\n", machine.device);
  fmt::print("  lanes         {}\n", machine.lanes);
  fmt::print("  threads       {}\n", machine.threads);
  fmt::print("  degrees       {}\n", fmt::join(built_degrees(), ", "));
  fmt::print("  compiler      {}\n", CORRAL_COMPILER);
  fmt::print("  libraries     Kokkos {}, {}\n", machine.kokkos_version, CORRAL_LIBRARIES);
}

}  // namespace corral
