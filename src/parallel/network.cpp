#include "src/parallel/network.hpp"

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstddef>
#include <cstring>
#include <thread>

#include "corral_build.hpp"
#include "src/base/environment.hpp"
#include "src/base/errors.hpp"
#include "src/parallel/launcher.hpp"

#if CORRAL_MPI
#define OMPI_SKIP_MPICXX 1
#define MPICH_SKIP_MPICXX 1
#include <mpi.h>
#if defined(OPEN_MPI) && __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif
#endif

namespace corral {
namespace {

#if CORRAL_MPI

class Mpi final : public Network {
 public:
  Mpi() {
    MPI_Initialized(&was_running_);
    int provided = 0;
    if (was_running_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &working_);
    MPI_Comm_rank(working_, &rank_);
    MPI_Comm_size(working_, &count_);
    MPI_Comm_split_type(working_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node_);
    MPI_Comm_rank(node_, &rank_on_node_);
    MPI_Comm_size(node_, &count_on_node_);
    MPI_Op_create(apply_join, 0, &join_);
  }
  ~Mpi() override {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_ended != 0) return;
    for (auto& [bytes, type] : types_) MPI_Type_free(&type);
    MPI_Op_free(&join_);
    MPI_Comm_free(&node_);
    if (working_ != MPI_COMM_NULL) MPI_Comm_free(&working_);
    if (was_running_ == 0) MPI_Finalize();
  }
  Mpi(const Mpi&) = delete;
  Mpi& operator=(const Mpi&) = delete;

  int rank() const override { return rank_; }
  int count() const override { return count_; }
  int rank_on_node() const override { return rank_on_node_; }
  int count_on_node() const override { return count_on_node_; }

  bool reads_device_memory([[maybe_unused]] const std::string& backend) const override {
    if (const auto given = environment_number("MPICH_GPU_SUPPORT_ENABLED")) return *given != 0;
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
    if (backend == "Cuda") return MPIX_Query_cuda_support() != 0;
#endif
#if defined(MPIX_ROCM_AWARE_SUPPORT) && MPIX_ROCM_AWARE_SUPPORT
    if (backend == "HIP") return MPIX_Query_rocm_support() != 0;
#endif
    return false;
  }

  void keep(int count) override {
    MPI_Comm kept = MPI_COMM_NULL;
    MPI_Comm_split(working_, rank_ < count ? 0 : MPI_UNDEFINED, rank_, &kept);
    MPI_Comm_free(&working_);
    working_ = kept;
    count_ = count;
    if (rank_ >= count) rank_ = -1;
  }

  void join(void* value, std::size_t bytes, JoinBytes how) override {
    const auto [entry, is_new] = types_.emplace(bytes, MPI_DATATYPE_NULL);
    if (is_new) {
      MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &entry->second);
      MPI_Type_commit(&entry->second);
    }
    joining = {how, bytes};
    MPI_Allreduce(MPI_IN_PLACE, value, 1, entry->second, join_, working_);
  }

  void broadcast(std::string& bytes, int from) override {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, from, working_);
    bytes.resize(size);
    for (std::uint64_t done = 0; done < size; done += INT_MAX) {
      MPI_Bcast(&bytes[done], static_cast<int>(std::min<std::uint64_t>(size - done, INT_MAX)),
                MPI_BYTE, from, working_);
    }
  }

  std::vector<std::string> gather_on_node(const std::string& own) override {
    std::vector<int> sizes(count_on_node_);
    sizes[rank_on_node_] = static_cast<int>(own.size());
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, sizes.data(), 1, MPI_INT, node_);
    std::vector<int> starts = {0};
    for (const int size : sizes) starts.push_back(starts.back() + size);
    std::string all(starts.back(), '\0');
    MPI_Allgatherv(own.data(), sizes[rank_on_node_], MPI_BYTE, all.data(), sizes.data(),
                   starts.data(), MPI_BYTE, node_);
    std::vector<std::string> parts(count_on_node_);
    for (int i = 0; i < count_on_node_; ++i) parts[i] = all.substr(starts[i], sizes[i]);
    return parts;
  }

  /// The non-blocking consensus of Hoefler, Siebert and Lumsdaine (2010): a rank joins a barrier
  /// once all that it sent has been received, and receives until all have joined. It costs
  /// log(ranks).
  std::map<int, std::string> exchange(const std::map<int, std::string>& sent) override {
    // A rank that has left the barrier may send for the next exchange while others are in this one.
    const int tag = exchange_tag_ = 3 - exchange_tag_;
    std::vector<MPI_Request> sends;
    for (const auto& [peer, bytes] : sent) {
      if (bytes.empty()) continue;
      MPI_Issend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, peer, tag, working_,
                 &sends.emplace_back());
    }
    std::map<int, std::string> received;
    const auto receive_until_done = [&](int count, MPI_Request* requests) {
      for (int is_done = 0; is_done == 0;) {
        receive_any(tag, received);
        MPI_Testall(count, requests, &is_done, MPI_STATUSES_IGNORE);
      }
    };
    receive_until_done(static_cast<int>(sends.size()), sends.data());
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(working_, &barrier);
    receive_until_done(1, &barrier);
    return received;
  }

  void start(const std::vector<Message>& sent, const std::vector<Message>& received) override {
    for (const auto& [peer, data, size] : received) {
      MPI_Irecv(data, size, MPI_DOUBLE, peer, 0, working_, &requests_.emplace_back());
    }
    for (const auto& [peer, data, size] : sent) {
      MPI_Isend(data, size, MPI_DOUBLE, peer, 0, working_, &requests_.emplace_back());
    }
  }

  void wait() override {
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    requests_.clear();
  }

  std::optional<Verdict> conclude(int code) override {
    using Clock = std::chrono::steady_clock;
    int own = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &own);
    first_failure_ = {code == 0 ? INT_MAX : own, code};
    MPI_Iallreduce(MPI_IN_PLACE, &first_failure_, 1, MPI_2INT, MPI_MINLOC, MPI_COMM_WORLD,
                   &conclusion_);
    // Later ranks wait longer, so that one speaks for all that failed alike.
    const auto limit = Clock::now() + std::chrono::milliseconds(5000 + 500 * std::min(own, 20));
    for (int is_done = 0;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
      MPI_Test(&conclusion_, &is_done, MPI_STATUS_IGNORE);
      if (is_done != 0) return Verdict{first_failure_.code, first_failure_.rank == own};
      if (code != 0 && Clock::now() > limit) return std::nullopt;
    }
  }

  void abort(int code) override { MPI_Abort(MPI_COMM_WORLD, code); }

 private:
  void receive_any(int tag, std::map<int, std::string>& received) const {
    int has_arrived = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, tag, working_, &has_arrived, &status);
    if (has_arrived == 0) return;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    std::string& bytes = received[status.MPI_SOURCE];
    bytes.resize(size);
    MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, tag, working_, MPI_STATUS_IGNORE);
  }

  /// MPI gives the earlier ranks' value first, and wants the result in the second.
  static void apply_join(void* earlier, void* later, int* /*count*/, MPI_Datatype* /*type*/) {
    const auto [how, bytes] = joining;
    std::vector<std::max_align_t> result(2 * (bytes / sizeof(std::max_align_t) + 1));
    void* other = &result[result.size() / 2];
    std::memcpy(result.data(), earlier, bytes);
    std::memcpy(other, later, bytes);
    how(result.data(), other, bytes);
    std::memcpy(later, result.data(), bytes);
  }

  static inline std::pair<JoinBytes, std::size_t> joining;

  MPI_Comm working_ = MPI_COMM_NULL;
  MPI_Comm node_ = MPI_COMM_NULL;
  MPI_Op join_ = MPI_OP_NULL;
  int was_running_ = 0;
  int rank_ = 0;
  int count_ = 1;
  int rank_on_node_ = 0;
  int count_on_node_ = 1;
  int exchange_tag_ = 1;
  std::map<std::size_t, MPI_Datatype> types_;
  std::vector<MPI_Request> requests_;
  MPI_Request conclusion_ = MPI_REQUEST_NULL;
  struct {
    int rank;
    int code;
  } first_failure_ = {};
};

#endif

}  // namespace

std::unique_ptr<Network> connect_ranks() {
  // Starting MPI takes a good part of a second, which a plain run is spared.
  const std::optional<int> announced = announced_ranks();
  if (!announced) return nullptr;
#if CORRAL_MPI
  auto network = std::make_unique<Mpi>();
  if (network->count() >= *announced) return network;
  throw InputError(
      "several processes were started, but MPI did not connect them; use this MPI's own mpirun, or "
      "srun --mpi=pmix");
#else
  throw InputError(
      "several processes were started, but this build has no MPI; see the CMake option CORRAL_MPI");
#endif
}

}  // namespace corral
