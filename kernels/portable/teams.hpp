#pragma once
// Teams of threads with scratch memory. Thread t of a team has item t % size and row t / size, so
// that on a GPU a warp reads consecutive cells and does not diverge between rows.

#include "kernels/portable/launch.hpp"

namespace corral {

/// Whether a team has the threads that it asks for. A CPU gives it at most two.
inline constexpr bool has_wide_teams = CORRAL_GPU && !CORRAL_GUARDED;

inline int team_threads(int wanted) {
  return has_wide_teams ? wanted : (ExecutionSpace().concurrency() > 1 ? 2 : 1);
}

/// CUDA gives a block 48 KiB of shared memory by default. Kokkos takes 8 bytes for each thread.
inline constexpr int max_scratch_bytes = 44000;

/// Level 1 of a GPU is in its main memory.
constexpr int scratch_level(std::size_t bytes) {
  return CORRAL_GPU && bytes <= max_scratch_bytes ? 0 : 1;
}

/// The compiler leaves registers for `Resident` teams on a multiprocessor.
template <int Threads, int Resident>
using TeamPolicy =
    Kokkos::TeamPolicy<ExecutionSpace, Kokkos::LaunchBounds<Threads, Resident>, AsArgument>;

/// Records of an odd number of doubles put adjacent threads on different banks of scratch memory.
template <class Record>
struct OddRecord {
  Record record;
  double padding[1 + (sizeof(Record) + 7) / 8 % 2];
};

/// The most work items, up to `most`, whose records fit the scratch memory that any GPU has.
template <class Record>
constexpr int team_items(int most) {
  return most == 1 || most * sizeof(OddRecord<Record>) <= max_scratch_bytes
             ? most
             : team_items<Record>(most / 2);
}

/// A team that works on `Size` items, with a Record in scratch memory and `Rows` threads for each.
template <class Record, int Size, int Rows>
class ThreadTeam {
 public:
  using Policy = TeamPolicy<Size * Rows, 1>;
  static constexpr int size = Size;

  static Policy policy(int items) {
    Policy teams((items - 1) / Size + 1, team_threads(Size * Rows));
    teams.set_scratch_size(level, Kokkos::PerTeam(bytes + alignof(Slot)));
    return teams;
  }

  CORRAL_INLINE ThreadTeam(const typename Policy::member_type& member, int items)
      : member_(member),
        slots_(static_cast<Slot*>(
            member.team_scratch(int{level}).get_shmem_aligned(std::size_t{bytes}, alignof(Slot)))),
        first_(member.league_rank() * Size),
        count_(items - first_ < Size ? items - first_ : Size) {}

  CORRAL_INLINE int number() const { return member_.league_rank(); }
  CORRAL_INLINE int count() const { return count_; }
  CORRAL_INLINE Record& record(int slot) const { return slots_[slot].record; }

  /// Calls work(item, row, record) for every row of every item, and waits for all.
  template <class Work>
  CORRAL_INLINE void for_each_row(const Work& work, int rows = Rows) const {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(member_, Size * rows), [&](int thread) {
      const int slot = thread % Size;
      if (slot < count_) work(first_ + slot, thread / Size, record(slot));
    });
    member_.team_barrier();
  }

  /// Calls work(item, record) for every item, and waits for all.
  template <class Work>
  CORRAL_INLINE void for_each_item(const Work& work) const {
    for_each_row([&](int item, int /*row*/, Record& own) { work(item, own); }, 1);
  }

 private:
  using Slot = OddRecord<Record>;
  static constexpr std::size_t bytes = Size * sizeof(Slot);
  static constexpr int level = scratch_level(bytes);

  const typename Policy::member_type& member_;
  Slot* slots_;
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
  static_assert(sizeof(Kernel) <= max_kernel_bytes);
  if (items == 0) return skip_launch();
  with_device_memory([&] {
    Kokkos::parallel_for(label, Kernel::Team::policy(items), OnTeams<Kernel>{kernel, items});
  });
}

}  // namespace corral
