#pragma once
// The team of a GPU, with a thread for each point of several cells. one_thread.hpp describes what a
// team offers.
//
// Thread t has cell t % cells and point t / cells, and scratch memory is [word][cell]. So adjacent
// threads read adjacent addresses, both there and in the fields.

#include <cstring>

#include "kernels/portable/one_thread.hpp"
#include "kernels/portable/teams.hpp"
#include "kernels/portable/vec.hpp"

namespace corral {

/// The numbers in a T, each of which is a word of scratch memory.
template <class T>
inline constexpr int words_in = (sizeof(T) + sizeof(Lanes) - 1) / sizeof(Lanes);

/// The cells of a team. Four fill the 32 bytes that a GPU loads at once, and are given up only for
/// lack of threads or scratch memory. With more, a team stays small enough for two to share a
/// multiprocessor, so that one computes while the other waits at a barrier.
constexpr int team_cells(int points, int words) {
  constexpr int least_coalesced = 4;
  constexpr int usual_threads = 320;
  constexpr int most_threads = 512;
  int cells = warp_size;
  while (cells > least_coalesced && cells * points > usual_threads) cells /= 2;
  while (cells > 1 && (cells * points > most_threads || 8 * cells * words > max_scratch_bytes))
    cells /= 2;
  return cells;
}

/// `Count` entries of a type in the scratch memory of one cell, as [word of T][entry].
template <class T, int Count, int Cells>
struct ScratchTable {
  Lanes* first;

  CORRAL_INLINE Lanes& word(int index, int entry) const {
    check_index(entry, Count);
    return first[(index * Count + entry) * Cells];
  }

  /// The words from `Word` on, as a table of their own.
  template <class Part, int Word>
  CORRAL_INLINE ScratchTable<Part, Count, Cells> part() const {
    static_assert(Word + words_in<Part> <= words_in<T>);
    return {first + Word * Count * Cells};
  }

  CORRAL_INLINE T operator[](int entry) const {
    Lanes words[words_in<T>];
    CORRAL_UNROLL_SERIES
    for (int i = 0; i < words_in<T>; ++i) words[i] = word(i, entry);
    T value;
    memcpy(static_cast<void*>(&value), words, sizeof value);
    return value;
  }

  CORRAL_INLINE void set(int entry, const T& value) const {
    Lanes words[words_in<T>] = {};
    memcpy(static_cast<void*>(words), &value, sizeof value);
    CORRAL_UNROLL_SERIES
    for (int i = 0; i < words_in<T>; ++i) word(i, entry) = words[i];
  }
};

/// Each cell has `Words` of scratch memory, which holds one table at a time. `SharesRegisters`
/// leaves half of a multiprocessor's registers to a second team.
///
/// On a CPU, a team has one work item and up to two threads, so that a missing barrier shows there.
template <int Points, int Words, bool SharesRegisters = true>
class PointTeam {
 public:
  static constexpr bool is_alone = false;
  static constexpr int cells = has_wide_teams ? team_cells(Points, Words) : 1;
  /// Whole wavefronts of 64, and so whole warps. Those beyond the last point are idle: they repeat
  /// its work, but write and join nothing.
  static constexpr int threads = ((cells * Points - 1) / wavefront_size + 1) * wavefront_size;
  static constexpr int held = has_wide_teams ? 1 : Points;
  static constexpr int scratch_bytes = (cells * Words + 2) * sizeof(Lanes);

  using Policy = TeamPolicy<threads, SharesRegisters && threads <= 256 ? 2 : 1>;

  /// The items must be whole batches.
  static Policy policy(int items) {
    Policy teams(items / cells, team_threads(threads));
    teams.set_scratch_size(level, Kokkos::PerTeam(scratch_bytes));
    return teams;
  }

  CORRAL_INLINE PointTeam(const typename Policy::member_type& member, int /*items*/)
      : member_(member),
        flags_(static_cast<int*>(
            member.team_scratch(int{level})
                .get_shmem_aligned(scratch_bytes - sizeof(Lanes), alignof(Lanes)))),
        thread_(member.team_rank()),
        barriers_(member.league_rank()) {
    if (thread_ == 0) flags_[0] = flags_[1] = 0;
    wait();
  }

  CORRAL_INLINE int item() const { return member_.league_rank() * cells + slot(); }
  CORRAL_INLINE int count() const { return has_wide_teams ? 1 : (Points - 1 - row()) / rows() + 1; }
  CORRAL_INLINE int point(int k) const { return is_idle() ? Points - 1 : row() + k * rows(); }
  CORRAL_INLINE bool leads() const { return row() == 0; }
  CORRAL_INLINE bool is_idle() const { return threads > cells * Points && row() >= Points; }

  /// No index is kept in registers from one phase to the next.
  CORRAL_INLINE void wait() const {
    member_.team_barrier();
    barriers_.count();
    thread_ = afresh(static_cast<int>(thread_));
  }

  template <class Work>
  CORRAL_INLINE void for_each(int size, const Work& work) const {
    CORRAL_ROLLED_ON_GPU
    for (int i = is_idle() ? size : row(); i < size; i += rows()) work(i);
  }

  /// Returns a table whose entries have been set by fill(table). It lasts until the next table,
  /// share or join.
  template <class T, int Count, class Fill>
  CORRAL_INLINE ScratchTable<T, Count, cells> tabulate(const Fill& fill) const {
    static_assert(words_in<T> * Count <= Words);
    const ScratchTable<T, Count, cells> table{reinterpret_cast<Lanes*>(flags_) + 1 + slot()};
    wait();
    if (!is_idle()) fill(table);
    wait();
    return table;
  }

  template <class T>
  CORRAL_INLINE auto share(const T* entries) const {
    return tabulate<T, Points>([&](const auto& table) {
      for (int k = 0; k < count(); ++k) table.set(point(k), entries[k]);
    });
  }

  /// A flag takes the number of the call, and so is never cleared. There are two, as a thread can
  /// be one call ahead of another.
  template <class Mask>
  CORRAL_INLINE bool any(Mask condition) const {
    volatile int& flag = flags_[++calls_ % 2];
    if (corral::any(condition) || barriers_.has_company()) flag = calls_;
    wait();
    return flag == calls_;
  }

  template <class Mask>
  CORRAL_INLINE Mask everywhere(Mask condition) const {
    return least(select(condition, Lanes(1), Lanes(0))) > 0;
  }

  /// Several threads each join a part of one word, and then every thread joins those parts.
  template <int Sums, class T>
  CORRAL_INLINE T join(const T& x) const {
    const auto table = tabulate<T, Points>([&](const auto& to) { to.set(row(), x); });
    const auto joined = [&](int word, int first, int end, int step) {
      Lanes result = table.word(word, first);
      for (int entry = first + step; entry < end; entry += step) {
        const Lanes next = table.word(word, entry);
        result = word < Sums ? result + next : min(next, result);
      }
      return result;
    };
    const int parts = rows() < most_parts ? rows() : most_parts;
    for_each(words_in<T> * parts, [&](int i) {
      table.word(i / parts, i % parts) = joined(i / parts, i % parts, rows(), parts);
    });
    wait();
    Lanes words[words_in<T>];
    CORRAL_UNROLL_SERIES
    for (int word = 0; word < words_in<T>; ++word) words[word] = joined(word, 0, parts, 1);
    return ScratchTable<T, 1, 1>{words}[0];
  }

  template <class T>
  CORRAL_INLINE T sum(const T& x) const {
    return join<words_in<T>>(x);
  }
  template <class T>
  CORRAL_INLINE T least(const T& x) const {
    return join<0>(x);
  }
  template <class T>
  CORRAL_INLINE T greatest(const T& x) const {
    return negated(least(negated(x)));
  }

 private:
  static constexpr int level = scratch_level(cells * Words * sizeof(Lanes));
  /// Sixteen adjacent words lie in different banks.
  static constexpr int most_parts = larger(16 / cells, 2);

  CORRAL_INLINE int slot() const { return static_cast<int>(thread_ % cells); }
  CORRAL_INLINE int row() const { return static_cast<int>(thread_ / cells); }
  CORRAL_INLINE int rows() const { return has_wide_teams ? Points : member_.team_size(); }

  const typename Policy::member_type& member_;
  int* flags_;
  mutable unsigned thread_;
  mutable int calls_ = 0;
  mutable BarrierCheck barriers_;
};

}  // namespace corral
