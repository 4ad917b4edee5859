#include "src/parallel/network.hpp"

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "corral_build.hpp"
#include "src/base/errors.hpp"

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

/// The processes that a launcher says it has started; 0 if none says.
int announced_ranks() {
  for (const char* name :
       {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return std::atoi(size);
  }
  return 0;
}

/// Starting MPI takes a good part of a second, which a plain run is spared.
bool has_launcher() {
  if (announced_ranks() > 0) return announced_ranks() > 1;
  return CORRAL_MPI && (std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr);
}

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
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(working_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &count_on_node_);
    MPI_Comm_free(&node);
    MPI_Op_create(apply_join, 0, &join_);
  }
  ~Mpi() override {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_ended != 0) return;
    for (auto& [bytes, type] : types_) MPI_Type_free(&type);
    MPI_Op_free(&join_);
    if (working_ != MPI_COMM_NULL) MPI_Comm_free(&working_);
    if (was_running_ == 0) MPI_Finalize();
  }
  Mpi(const Mpi&) = delete;
  Mpi& operator=(const Mpi&) = delete;

  int rank() const override { return rank_; }
  int count() const override { return count_; }
  int count_on_node() const override { return count_on_node_; }

  bool reads_device_memory() const override {
    for (const char* name : {"CORRAL_GPU_AWARE_MPI", "MPICH_GPU_SUPPORT_ENABLED"}) {
      if (const char* given = std::getenv(name)) return std::atoi(given) != 0;
    }
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
    if (MPIX_Query_cuda_support() != 0) return true;
#endif
#if defined(MPIX_ROCM_AWARE_SUPPORT) && MPIX_ROCM_AWARE_SUPPORT
    if (MPIX_Query_rocm_support() != 0) return true;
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

  std::map<int, std::string> exchange(const std::map<int, std::string>& sent) override {
    std::vector<int> sizes(count_);
    for (const auto& [peer, bytes] : sent) sizes[peer] = static_cast<int>(bytes.size());
    MPI_Alltoall(MPI_IN_PLACE, 1, MPI_INT, sizes.data(), 1, MPI_INT, working_);
    std::map<int, std::string> received;
    for (int peer = 0; peer < count_; ++peer) {
      if (sizes[peer] == 0) continue;
      received[peer].resize(sizes[peer]);
      MPI_Irecv(received[peer].data(), sizes[peer], MPI_BYTE, peer, 1, working_,
                &requests_.emplace_back());
    }
    for (const auto& [peer, bytes] : sent) {
      if (bytes.empty()) continue;
      MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, peer, 1, working_,
                &requests_.emplace_back());
    }
    wait();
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
  MPI_Op join_ = MPI_OP_NULL;
  int was_running_ = 0;
  int rank_ = 0;
  int count_ = 1;
  int count_on_node_ = 1;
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
  if (!has_launcher()) return nullptr;
#if CORRAL_MPI
  auto network = std::make_unique<Mpi>();
  if (network->count() >= announced_ranks()) return network;
  throw InputError(
      "several processes were started, but MPI did not connect them; use this MPI's own mpirun, or "
      "srun --mpi=pmix");
#else
  throw InputError(
      "several processes were started, but this build has no MPI; see the CMake option CORRAL_MPI");
#endif
}

}  // namespace corral
