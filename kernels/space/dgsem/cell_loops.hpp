#pragma once
// Loops over the parts of a cell, for a team with its nodes as points. One thread goes through them
// in order. Among many, each takes the parts that begin at its own node.

#include "kernels/portable/one_thread.hpp"
#include "kernels/space/dgsem/element.hpp"

namespace corral::dgsem {

/// Calls work(line, i, k) for node i of each line of the first direction, where k is the thread's
/// own index of that node.
template <class Shape, class Team, class Work>
CORRAL_INLINE void for_each_node([[maybe_unused]] const Team& team, const Work& work) {
  constexpr int n = Shape::line_nodes;
  if constexpr (Team::is_alone) {
    CORRAL_UNROLL
    for (int line = 0; line < Shape::lines; ++line) {
      CORRAL_UNROLL
      for (int i = 0; i < n; ++i) work(line, i, line * n + i);
    }
  } else {
    for (int k = 0; k < team.count(); ++k) work(team.point(k) / n, team.point(k) % n, k);
  }
}

/// Calls work(number) for the lines of a direction.
template <class Shape, class Team, class Work>
CORRAL_INLINE void for_each_line([[maybe_unused]] const Team& team, [[maybe_unused]] int direction,
                                 const Work& work) {
  if constexpr (Team::is_alone) {
    CORRAL_UNROLL
    for (int number = 0; number < Shape::lines; ++number) work(number);
  } else {
    for (int k = 0; k < team.count(); ++k) {
      const int node = team.point(k);
      if (Shape::index(node, direction) == 0) work(Shape::line_through(node, direction));
    }
  }
}

/// Calls work(point, k) for the points of a side.
template <class Shape, class Team, class Work>
CORRAL_INLINE void for_each_on_side([[maybe_unused]] const Team& team, int side, const Work& work) {
  if constexpr (Team::is_alone) {
    CORRAL_UNROLL
    for (int point = 0; point < Shape::lines; ++point) work(point, Shape::side_node(side, point));
  } else {
    for (int k = 0; k < team.count(); ++k) {
      const int node = team.point(k);
      if (Shape::index(node, side / 2) == side % 2 * Shape::degree)
        work(Shape::line_through(node, side / 2), k);
    }
  }
}

/// Where a table in scratch memory has the points of the sides. An odd distance between sides puts
/// the same point of each on different banks.
template <class Shape>
struct SideTable {
  static constexpr int pitch = Shape::lines | 1;
  static constexpr int entries = Shape::sides * pitch;

  CORRAL_INLINE static int entry(int side, int point) { return side * pitch + point; }

  /// The table of value(side, point).
  template <class T, class Team, class Value>
  CORRAL_INLINE static auto of(const Team& team, const Value& value) {
    return team.template tabulate<T, entries>([&](const auto& table) {
      team.for_each(Shape::sides * Shape::lines, [&](int i) {
        const int side = i / Shape::lines;
        table.set(entry(side, i % Shape::lines), value(side, i % Shape::lines));
      });
    });
  }

  /// Calls use(direction, entry) for the sides on which a node lies.
  template <class Use>
  CORRAL_INLINE static void at_node(int node, const Use& use) {
    CORRAL_UNROLL
    for (int direction = 0; direction < Shape::dim; ++direction) {
      const int i = Shape::index(node, direction);
      if (i != 0 && i != Shape::degree) continue;
      const int side = 2 * direction + (i == 0 ? 0 : 1);
      use(direction, entry(side, Shape::line_through(node, direction)));
    }
  }

  /// The integral over a side of one word of the entries.
  template <class Table>
  CORRAL_INLINE static Lanes integral(const Operators& operators, const Table& table, int word,
                                      int side) {
    Lanes sum = 0;
    for (int point = 0; point < Shape::lines; ++point)
      sum += Shape::line_weight(operators, point) * table.word(word, entry(side, point));
    return sum;
  }
};

}  // namespace corral::dgsem
