#pragma once

#include <optional>

namespace corral {

/// Tells from the environment whether this process is one of several that mpirun, srun or the like
/// has started. If so, returns their number, or 0 where the launcher does not say it.
std::optional<int> announced_ranks();

}  // namespace corral
