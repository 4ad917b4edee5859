#pragma once
// Reductions whose order does not depend on how threads are scheduled. Each takes one launch, and
// the host joins the few parts that it leaves.

#include <algorithm>

#include "kernels/portable/teams.hpp"

namespace corral {

/// The items that one node of the tree joins. It sets the order of the sums, and so their last
/// bits.
inline constexpr int reduction_group = 256;

/// Enough teams of that size to keep the memory of a large GPU busy.
inline constexpr int max_reduction_teams = 512;

/// On the host, into the first value.
template <class Value>
void join_over_tree(Value* values, int count) {
  while (count > 1) {
    int groups = 0;
    for (int first = 0; first < count; first += reduction_group) {
      Value value{};
      for (int i = first; i < std::min(first + reduction_group, count); ++i) value.join(values[i]);
      values[groups++] = value;
    }
    count = groups;
  }
}

/// A thread joins `group_size` items, one after another.
template <class Value, class Item>
struct JoinInTurn {
  Item item;
  int count;
  int group_size;
  Value* results;

  CORRAL_INLINE void operator()(int group) const {
    Value value{};
    for (int i = group * group_size; i < count && i < (group + 1) * group_size; ++i) {
      value.join(item(i));
    }
    results[group] = value;
  }
};

template <class Value>
using ReductionTeam = ThreadTeam<Value, team_items<Value>(reduction_group), 1>;

/// Joins of_thread(t) for the threads t of a whole team, by halves, and passes that to `take`.
template <class Team, class OfThread, class Take>
CORRAL_INLINE void join_by_halves(const Team& team, const OfThread& of_thread, const Take& take) {
  team.for_each_item([&](int i, auto& value) { value = of_thread(i % Team::size); });
  for (int half = Team::size / 2; half > 0; half /= 2) {
    team.for_each_item([&](int i, auto& value) {
      const int slot = i % Team::size;
      if (slot < half) value.join(team.record(slot + half));
      if (slot == 0 && half == 1) take(value);
    });
  }
}

/// The teams take groups of adjacent items in turn.
template <class Value, class Item>
struct JoinInTeams {
  using Team = ReductionTeam<Value>;

  Item item;
  int count;
  int teams;
  Value* results;

  CORRAL_INLINE void operator()(const Team& team) const {
    join_by_halves(
        team,
        [&](int thread) {
          Value value{};
          for (long i = team.number() * Team::size + thread; i < count; i += teams * Team::size)
            value.join(item(static_cast<int>(i)));
          return value;
        },
        [&](const Value& value) { results[team.number()] = value; });
  }
};

/// `Value{}` is the identity and `Value::join` the operation.
template <class Value, Mapping How = native_mapping>
class OrderedReduction {
 public:
  /// On a CPU a thread takes `group_size` items at a time.
  OrderedReduction(const char* label, int capacity, int group_size = reduction_group)
      : label_(label),
        group_size_(How == Mapping::teams ? ReductionTeam<Value>::size : group_size),
        parts_(std::string(label), parts_of(capacity) + 1),
        on_host_(parts_of(capacity)) {}

  template <class Item>
  Value operator()(int count, const Item& item) const {
    if (count == 0) {
      skip_launch();
      return {};
    }
    join_parts(count, item, parts_.data());
    copy_to_host(on_host_.data(), parts_.data(), parts_of(count) * sizeof(Value));
    join_over_tree(on_host_.data(), parts_of(count));
    return on_host_[0];
  }

  /// Leaves the result for other kernels to read, until the next call. There must be an item.
  template <class Item>
  Value* on_device(int count, const Item& item) const {
    Value* const parts = parts_.data();
    const int size = parts_of(count);
    join_parts(count, item, parts);
    if (size == 1) return parts;
    if constexpr (How == Mapping::teams) {
      launch_teams(label_, group_size_,
                   JoinInTeams<Value, Array<Value>>{parts_, size, 1, parts + size});
      return parts + size;
    } else {
      join_over_tree(parts, size);
      return parts;
    }
  }

 private:
  int parts_of(int count) const {
    const int groups = count <= 0 ? 1 : (count - 1) / group_size_ + 1;
    return How == Mapping::teams ? std::min(groups, max_reduction_teams) : groups;
  }

  template <class Item>
  void join_parts(int count, const Item& item, Value* results) const {
    const int parts = parts_of(count);
    if constexpr (How == Mapping::teams) {
      launch_teams(label_, parts * group_size_,
                   JoinInTeams<Value, Item>{item, count, parts, results});
    } else {
      launch(label_, parts, JoinInTurn<Value, Item>{item, count, group_size_, results},
             light_grain / reduction_group + 1);
    }
  }

  const char* label_;
  int group_size_;
  Array<Value> parts_;
  mutable std::vector<Value> on_host_;
};

}  // namespace corral
