// Intel's OpenCL runtime for CPUs stands in for a GPU only if the threads of a team run in step.

#include <cstdlib>
#include <string>

#include "kernels/portable/teams.hpp"
#include "tests/support/catch.hpp"

#ifdef KOKKOS_ENABLE_SYCL

TEST_CASE("A team has sub-groups of the size that was asked for", "[teams]") {
  constexpr int threads = 128;
  using Policy = corral::TeamPolicy<threads, 1>;
  const Kokkos::View<int*> sizes("sizes", threads);
  Kokkos::parallel_for(Policy(1, threads), [=](const Policy::member_type& member) {
    sizes(member.team_rank()) = member.item().get_sub_group().get_local_linear_range();
  });
  const auto found = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), sizes);
  const char* asked = std::getenv("CL_CONFIG_CPU_VECTORIZER_MODE");
  const int expected = asked == nullptr ? found(0) : std::stoi(asked);
  for (int thread = 0; thread < threads; ++thread) CHECK(found(thread) == expected);
}

#endif
