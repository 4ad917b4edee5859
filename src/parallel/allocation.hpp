#pragma once
// A rank's share of what the job has been given on its node.

#include <vector>

namespace corral {

/// Each core that this rank may run on counts in equal parts for all ranks that may. `cores` has
/// those of every rank of the node.
double share_of_cores(const std::vector<std::vector<int>>& cores, int rank);

/// At least 1. `cores` are those that this rank may run on. Collective.
int threads_available(const std::vector<int>& cores);

/// Divides the limit of a control group among the ranks that are in it. Collective.
void share_memory_limit();

/// In bytes: the least of this rank's shares of free memory and of its control group's limit, and
/// of the limits on the process.
double memory_available();

}  // namespace corral
