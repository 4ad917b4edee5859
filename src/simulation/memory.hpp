#pragma once

#include "src/case/case.hpp"

namespace corral {

/// The bytes that a run of the case takes, if its mesh has that many cells.
double memory_needed(const Case& setup, double cells);

/// Throws InputError if the case's mesh cannot fit, before anything is allocated.
void require_memory(const Case& setup);

}  // namespace corral
