#pragma once
// All that Corral asks of MPI. Nothing else includes it.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace corral {

using JoinBytes = void (*)(void* into, const void* from, std::size_t bytes);

struct Message {
  int peer;
  double* data;
  int size;
};

/// All calls but the questions are collective.
class Network {
 public:
  virtual ~Network() = default;

  /// Negative on a rank that has been left out.
  virtual int rank() const = 0;
  virtual int count() const = 0;
  virtual int rank_on_node() const = 0;
  virtual int count_on_node() const = 0;
  /// Whether MPI says that it can send from the memory of that back end of Kokkos.
  virtual bool reads_device_memory(const std::string& backend) const = 0;

  /// Leaves all but the first `count` ranks out of everything that follows, but `conclude`.
  virtual void keep(int count) = 0;

  /// In the order of the ranks.
  virtual void join(void* value, std::size_t bytes, JoinBytes join) = 0;
  virtual void broadcast(std::string& bytes, int from) = 0;

  /// The bytes of each rank of this node. It must come before `keep`.
  virtual std::vector<std::string> gather_on_node(const std::string& own) = 0;
  /// Takes bytes by receiver, and returns bytes by sender.
  virtual std::map<int, std::string> exchange(const std::map<int, std::string>& sent) = 0;

  /// Not collective. The buffers are in use until `wait`.
  virtual void start(const std::vector<Message>& sent, const std::vector<Message>& received) = 0;
  virtual void wait() = 0;

  struct Verdict {
    int code;
    bool is_own;  ///< This is the first rank that failed.
  };

  /// Agrees on the exit code. A rank that has failed gets nothing if the others do not come soon.
  virtual std::optional<Verdict> conclude(int code) = 0;
  virtual void abort(int code) = 0;
};

/// Null unless a launcher such as mpirun or srun has started several processes.
std::unique_ptr<Network> connect_ranks();

}  // namespace corral
