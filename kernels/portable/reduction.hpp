#pragma once

#include <utility>

#include "kernels/portable/launch.hpp"

namespace corral {

/// A reduction over a fixed tree, so that sums have the same bits on any number of threads.
/// `Value{}` is the identity and `Value::join` the operation.
template <class Value>
class OrderedReduction {
 public:
  OrderedReduction(const char* label, int capacity)
      : label_(label),
        partial_(std::string(label), groups(capacity)),
        next_(std::string(label), groups(groups(capacity))) {}

  template <class Item>
  Value operator()(int count, const Item& item) const {
    Array<Value> from = partial_;
    Array<Value> to = next_;
    join_groups(count, item, from);
    for (int left = groups(count); left > 1; left = groups(left)) {
      join_groups(left, from, to);
      std::swap(from, to);
    }
    Value result;
    Kokkos::deep_copy(result, Kokkos::subview(from, 0));
    return result;
  }

  // Public because CUDA allows no lambda in a private function.
  template <class Item>
  void join_groups(int count, const Item& item, const Array<Value>& results) const {
    launch(
        label_, groups(count),
        KOKKOS_LAMBDA(int group) {
          Value value{};
          for (int i = group * group_size; i < count && i < (group + 1) * group_size; ++i) {
            value.join(item(i));
          }
          results(group) = value;
        },
        light_grain / group_size + 1);
  }

 private:
  static constexpr int group_size = CORRAL_GPU ? 16 : 256;
  static int groups(int count) { return count <= 0 ? 1 : (count - 1) / group_size + 1; }

  const char* label_;
  Array<Value> partial_;
  Array<Value> next_;
};

}  // namespace corral
