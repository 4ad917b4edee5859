#pragma once
// Teams of threads with scratch memory. Thread t of a team has item t % size and row t / size, so
// that on a GPU a warp reads consecutive cells and does not diverge between rows.

#include "kernels/portable/guard.hpp"

namespace corral {

/// CUDA gives a block 48 KiB of shared memory by default, of which Kokkos takes some for itself.
inline constexpr int max_scratch_bytes = 40000;

/// The most work items, up to `most`, whose records fit the scratch memory that any GPU has.
template <class Record>
constexpr int team_items(int most) {
  return most == 1 || most * sizeof(Record) <= max_scratch_bytes ? most
                                                                 : team_items<Record>(most / 2);
}

/// A team that works on `Size` items, with a Record in scratch memory and `Rows` threads for each.
template <class Record, int Size, int Rows>
class ThreadTeam {
 public:
  using Policy = Kokkos::TeamPolicy<ExecutionSpace, Kokkos::LaunchBounds<Size * Rows, 1>>;
  static constexpr int size = Size;

  /// On a CPU two threads share the work, so that a missing barrier shows there too.
  static Policy policy(int items) {
    const int threads =
        CORRAL_GPU && !CORRAL_GUARDED ? Size * Rows : (ExecutionSpace().concurrency() > 1 ? 2 : 1);
    Policy teams(items > 0 ? (items - 1) / Size + 1 : 1, threads);
    teams.set_scratch_size(level, Kokkos::PerTeam(Size * sizeof(Record) + alignof(Record)));
    return teams;
  }

  CORRAL_INLINE ThreadTeam(const typename Policy::member_type& member, int items)
      : member_(member),
        records_(
            static_cast<Record*>(member.team_scratch(int{level})
                                     .get_shmem_aligned(Size * sizeof(Record), alignof(Record)))),
        first_(member.league_rank() * Size),
        count_(items - first_ < Size ? items - first_ : Size) {}

  CORRAL_INLINE int number() const { return member_.league_rank(); }
  CORRAL_INLINE int count() const { return count_; }
  CORRAL_INLINE Record* records() const { return records_; }

  /// Calls work(item, row, record) for every row of every item, and waits for all.
  template <class Work>
  CORRAL_INLINE void for_each_row(const Work& work, int rows = Rows) const {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(member_, Size * rows), [&](int thread) {
      const int slot = thread % Size;
      if (slot < count_) work(first_ + slot, thread / Size, records_[slot]);
    });
    member_.team_barrier();
  }

  /// Calls work(item, record) for every item, and waits for all.
  template <class Work>
  CORRAL_INLINE void for_each_item(const Work& work) const {
    for_each_row([&](int item, int /*row*/, Record& record) { work(item, record); }, 1);
  }

 private:
  /// Level 1 of a GPU is in its main memory.
  static constexpr int level = CORRAL_GPU && Size * sizeof(Record) <= max_scratch_bytes ? 0 : 1;

  const typename Policy::member_type& member_;
  Record* records_;
  int first_;
  int count_;
};

template <class Kernel>
struct OnTeams {
  using Team = typename Kernel::Team;

  Kernel kernel;
  int items;

  CORRAL_INLINE void operator()(const typename Team::Policy::member_type& member) const {
    kernel(Team(member, items));
  }
};

/// Calls kernel(team), for teams of the type `Kernel::Team`.
template <class Kernel>
void launch_teams(const char* label, int items, const Kernel& kernel) {
  with_device_memory([&] {
    Kokkos::parallel_for(label, Kernel::Team::policy(items), OnTeams<Kernel>{kernel, items});
  });
}

}  // namespace corral
