#pragma once
// The processes of a run. With one, or with no Session, all of this is trivial. Everything but the
// questions must be called by all ranks alike.

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>

#include "src/parallel/network.hpp"

namespace corral::ranks {

/// Connects the processes that a launcher has started. There is at most one in a program.
class Session {
 public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Returns the exit code of all ranks. Of those that failed, the first calls `complain`. If the
  /// others are still at work, it then ends them.
  int conclude(int code, const std::function<void()>& complain);

 private:
  std::unique_ptr<Network> network_;
};

int rank();
int count();
int launched();  ///< With those that have no cells.
int rank_on_node();
int count_on_node();
bool reads_device_memory(const std::string& backend);
inline bool is_root() { return rank() == 0; }

/// Thrown on a rank that has nothing to do. It is no failure.
struct Idle {};

/// Every rank needs a cell, so any beyond that many throw Idle.
void keep_at_most(std::int64_t cells);

void join_bytes(void* value, std::size_t bytes, JoinBytes join);

/// `Value::join` over all ranks, in their order.
template <class Value>
Value joined(Value value) {
  join_bytes(&value, sizeof value, [](void* into, const void* from, std::size_t /*bytes*/) {
    static_cast<Value*>(into)->join(*static_cast<const Value*>(from));
  });
  return value;
}

std::vector<double> sums(std::vector<double> values);
std::int64_t sum(std::int64_t value);
double largest(double value);
inline bool any(bool holds) { return sum(holds ? 1 : 0) > 0; }

template <class Value>
Value of_root(Value value) {
  join_bytes(&value, sizeof value,
             [](void* /*into*/, const void* /*from*/, std::size_t /*bytes*/) {});
  return value;
}

std::string broadcast(std::string bytes, int from = 0);
/// That of the first rank whose text is not empty.
std::string first_text(const std::string& own);
std::vector<std::string> gather_on_node(const std::string& own);
std::map<int, std::string> exchange(std::map<int, std::string> sent);

void start_messages(const std::vector<Message>& sent, const std::vector<Message>& received);
void wait_for_messages();

/// Runs work that needs no other rank. If it throws on any, all throw the first one's error.
void together(const std::function<void()>& work);

/// The same, for work that the root does alone.
void on_root(const std::function<void()>& work);

/// What this rank has sent so far.
struct Traffic {
  std::int64_t exchanges = 0;  ///< Rounds of messages to its neighbours.
  std::int64_t messages = 0;
  std::int64_t bytes = 0;
  std::int64_t reductions = 0;
};

Traffic traffic();

template <class T>
std::string to_bytes(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

template <class T>
std::vector<T> from_bytes(std::string_view bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(values.data()));
  return values;
}

template <class Value>
std::vector<Value> list_of_root(const std::vector<Value>& values) {
  return from_bytes<Value>(broadcast(to_bytes(values)));
}

}  // namespace corral::ranks
