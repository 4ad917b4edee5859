#pragma once

namespace corral {

/// The whole of the program `corral`, with any equations that were registered before. It starts
/// and stops Kokkos and MPI, prints its errors, and returns the exit code.
int run_program(int argc, char** argv);

}  // namespace corral
