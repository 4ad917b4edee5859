#pragma once
// A function of a whole cell is written once, for the team of threads that shares the cell's
// points. Each thread holds `count()` of them, and the team joins what its threads find. On a CPU
// the team is one thread, which holds all. point_teams.hpp has the team of a GPU.

#include "kernels/portable/pack.hpp"

namespace corral {

/// The joins of a thread that has nobody to join with.
struct Alone {
  static constexpr bool is_alone = true;

  /// Whether it holds in any cell of the team. All threads must agree on a branch that joins.
  template <class Mask>
  CORRAL_INLINE static bool any(Mask condition) {
    return corral::any(condition);
  }

  /// The cells in which it holds for all threads.
  template <class Mask>
  CORRAL_INLINE static Mask everywhere(Mask condition) {
    return condition;
  }

  /// Over the threads of a cell, sums the first `Sums` numbers in x, and takes the least of others.
  template <int Sums, class T>
  CORRAL_INLINE static const T& join(const T& x) {
    return x;
  }
  template <class T>
  CORRAL_INLINE static const T& sum(const T& x) {
    return x;
  }
  template <class T>
  CORRAL_INLINE static const T& least(const T& x) {
    return x;
  }
  template <class T>
  CORRAL_INLINE static const T& greatest(const T& x) {
    return x;
  }
};

template <int Points>
struct OneThread : Alone {
  /// The length of an array with an entry for each point that a thread holds.
  static constexpr int held = Points;

  CORRAL_INLINE static constexpr int count() { return Points; }
  CORRAL_INLINE static constexpr int point(int k) { return k; }
  CORRAL_INLINE static constexpr bool leads() { return true; }

  /// Calls work(i) once in each cell, for all i below `size`.
  template <class Work>
  CORRAL_INLINE static void for_each(int size, const Work& work) {
    for (int i = 0; i < size; ++i) work(i);
  }

  /// Takes the entries that a thread holds, and returns those of all points.
  template <class T>
  CORRAL_INLINE static const T* share(const T* entries) {
    return entries;
  }
};

}  // namespace corral
