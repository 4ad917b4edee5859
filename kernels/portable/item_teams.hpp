#pragma once
// Kernels whose items are too large for one thread of a GPU. Each is written once, as
//
//   kernel(item, scratch, for_each),
//
// where for_each(count, work) calls work(i) for all i and waits. A team shares those calls on a
// GPU, and on a CPU one thread makes them in turn.

#include "kernels/portable/teams.hpp"

namespace corral {

struct InTurn {
  static constexpr bool is_alone = true;

  template <class Work>
  CORRAL_INLINE void operator()(int count, const Work& work) const {
    for (int i = 0; i < count; ++i) work(i);
  }
};

template <class Team>
struct InParallel {
  static constexpr bool is_alone = false;

  const Team& team;

  template <class Work>
  CORRAL_INLINE void operator()(int count, const Work& work) const {
    team.for_each_row([&](int /*item*/, int i, const auto& /*scratch*/) { work(i); }, count);
  }
};

template <class Scratch, class Kernel>
struct ItemOnThread {
  Kernel kernel;

  CORRAL_PHASE void operator()(int item) const {
    Scratch scratch;
    kernel(item, scratch, InTurn{});
  }
};

template <class Scratch, class Kernel>
struct ItemOnTeam {
  using Team = ThreadTeam<Scratch, 1, wavefront_size>;

  Kernel kernel;

  CORRAL_INLINE void operator()(const Team& team) const {
    kernel(team.number(), team.record(0), InParallel<Team>{team});
  }
};

template <class Scratch, class Kernel>
void launch_item_teams(const char* label, int count, const Kernel& kernel, int grain) {
  if constexpr (native_mapping == Mapping::teams) {
    launch_teams(label, count, ItemOnTeam<Scratch, Kernel>{kernel});
  } else {
    launch(label, count, ItemOnThread<Scratch, Kernel>{kernel}, grain);
  }
}

}  // namespace corral
