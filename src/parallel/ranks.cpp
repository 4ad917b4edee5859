#include "src/parallel/ranks.hpp"

#include "src/base/errors.hpp"
#include "src/base/text.hpp"

namespace corral::ranks {
namespace {

Network* network = nullptr;
int launched_count = 1;
Traffic so_far;

template <class T>
void add(void* into, const void* from, std::size_t bytes) {
  for (std::size_t i = 0; i < bytes / sizeof(T); ++i)
    static_cast<T*>(into)[i] += static_cast<const T*>(from)[i];
}

/// A letter for the kind of the error, then its message. Empty if there is none.
std::string error_of(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const InputError& error) {
    return std::string("i") + error.what();
  } catch (const SimulationError& error) {
    return std::string("s") + error.what();
  } catch (const std::exception& error) {
    return "o" + message_of(error);
  }
}

}  // namespace

Session::Session() : network_(connect_ranks()) {
  network = network_.get();
  launched_count = count();
}

Session::~Session() { network = nullptr; }

int Session::conclude(int code, const std::function<void()>& complain) {
  const auto verdict = network_ ? network_->conclude(code) : Network::Verdict{code, code != 0};
  if (!verdict || verdict->is_own) complain();
  if (!verdict) network_->abort(code);
  return verdict ? verdict->code : code;
}

int rank() { return network == nullptr ? 0 : network->rank(); }
int count() { return network == nullptr ? 1 : network->count(); }
int launched() { return launched_count; }
int rank_on_node() { return network == nullptr ? 0 : network->rank_on_node(); }
int count_on_node() { return network == nullptr ? 1 : network->count_on_node(); }
bool reads_device_memory(const std::string& backend) {
  return network == nullptr || network->reads_device_memory(backend);
}
Traffic traffic() { return so_far; }

void keep_at_most(std::int64_t cells) {
  if (cells >= count() || cells < 1) return;
  network->keep(static_cast<int>(cells));
  if (rank() < 0) throw Idle{};
}

void join_bytes(void* value, std::size_t bytes, JoinBytes join) {
  if (count() == 1) return;
  ++so_far.reductions;
  network->join(value, bytes, join);
}

std::vector<double> sums(std::vector<double> values) {
  join_bytes(values.data(), values.size() * sizeof(double), add<double>);
  return values;
}

std::int64_t sum(std::int64_t value) {
  join_bytes(&value, sizeof value, add<std::int64_t>);
  return value;
}

double largest(double value) {
  struct Largest {
    double value;
    void join(const Largest& other) { value = std::max(value, other.value); }
  };
  return joined(Largest{value}).value;
}

std::string broadcast(std::string bytes, int from) {
  if (count() > 1) network->broadcast(bytes, from);
  return bytes;
}

std::string first_text(const std::string& own) {
  const int first = -static_cast<int>(largest(own.empty() ? -count() : -rank()));
  return first == count() ? "" : broadcast(own, first);
}

std::vector<std::string> gather_on_node(const std::string& own) {
  return network == nullptr ? std::vector{own} : network->gather_on_node(own);
}

std::map<int, std::string> exchange(std::map<int, std::string> sent) {
  if (count() == 1) return sent;
  return network->exchange(sent);
}

void start_messages(const std::vector<Message>& sent, const std::vector<Message>& received) {
  ++so_far.exchanges;
  for (const Message& message : sent) {
    ++so_far.messages;
    so_far.bytes += std::int64_t{sizeof(double)} * message.size;
  }
  network->start(sent, received);
}

void wait_for_messages() { network->wait(); }

void together(const std::function<void()>& work) {
  if (count() == 1) return work();
  const std::string error = first_text(error_of(work));
  if (error.empty()) return;
  if (error[0] == 'i') throw InputError(error.substr(1));
  if (error[0] == 's') throw SimulationError(error.substr(1));
  throw std::runtime_error(error.substr(1));
}

void on_root(const std::function<void()>& work) {
  together([&] {
    if (is_root()) work();
  });
}

}  // namespace corral::ranks
