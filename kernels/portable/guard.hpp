#pragma once
// The guards of the guarded build, which runs the code for GPUs on the host. Its device memory can
// be read and written only during a kernel or a copy, so an access from the host that would crash
// with a GPU crashes here too.

#include "kernels/portable/config.hpp"

#if CORRAL_GUARDED
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <memory>
#endif

namespace corral {

#if CORRAL_GUARDED

/// One range of addresses for all arrays, so that one system call opens or closes them.
class GuardedMemory {
 public:
  static GuardedMemory& instance() {
    static GuardedMemory memory;
    return memory;
  }

  /// Zeroed.
  std::shared_ptr<void> allocate(std::size_t bytes) {
    const std::size_t size = (bytes / page_ + 1) * page_;
    if (size > capacity - used_) throw std::bad_alloc();
    char* const block = first_ + used_;
    used_ += size;
    ++blocks_;
    return {block, [this, size](void* freed) {
              madvise(freed, size, MADV_DONTNEED);
              if (--blocks_ == 0) used_ = 0;
            }};
  }

  void protect(int access) const {
    if (mprotect(first_, used_, access) != 0) Kokkos::abort("corral: mprotect failed");
  }

 private:
  static constexpr std::size_t capacity = std::size_t{1} << 38;

  GuardedMemory() {
    void* const range =
        mmap(nullptr, capacity, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (range == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    first_ = static_cast<char*>(range);
    struct sigaction action = {};
    action.sa_sigaction = on_fault;
    action.sa_flags = SA_SIGINFO | SA_RESETHAND;
    sigaction(SIGSEGV, &action, nullptr);
  }

  /// On return the access is made again, and ends the program where a debugger shows it.
  static void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
    constexpr char message[] = "corral: the host touched device memory\n";
    const char* const address = static_cast<char*>(fault->si_addr);
    if (address < first_ || address >= first_ + capacity) return;
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message, sizeof message - 1);
  }

  static inline char* first_ = nullptr;
  std::size_t page_ = sysconf(_SC_PAGESIZE);
  std::size_t used_ = 0;
  long blocks_ = 0;
};

/// The cells of a GPU's team hang unless they all meet the same barriers. Here a team has one cell,
/// so some teams act as if another of their cells asked for every branch. All of those in a launch
/// must then meet equally many barriers.
class BarrierCheck {
 public:
  explicit BarrierCheck(int team) : has_company_(team % period == launches_ % period) {}
  BarrierCheck(const BarrierCheck&) = delete;
  BarrierCheck& operator=(const BarrierCheck&) = delete;

  ~BarrierCheck() {
    int first = unknown;
    if (has_company_ && !in_launch_.compare_exchange_strong(first, met_) && first != met_)
      Kokkos::abort("corral: the cells of a team meet different barriers");
  }

  static void begin_launch() {
    in_launch_ = unknown;
    ++launches_;
  }
  bool has_company() const { return has_company_; }
  void count() { ++met_; }

 private:
  /// Every branch is slow, so the teams take turns.
  static constexpr unsigned period = 11;
  static constexpr int unknown = -1;
  static inline unsigned launches_ = 0;
  static inline std::atomic<int> in_launch_ = unknown;
  bool has_company_;
  int met_ = 0;
};

/// Calls work(), a kernel or a copy, with the device's memory open.
template <class Work>
void with_device_memory(const Work& work) {
  BarrierCheck::begin_launch();
  GuardedMemory::instance().protect(PROT_READ | PROT_WRITE);
  work();
  GuardedMemory::instance().protect(PROT_NONE);
}

#else

struct BarrierCheck {
  CORRAL_INLINE explicit BarrierCheck(int /*team*/) {}
  CORRAL_INLINE static bool has_company() { return false; }
  CORRAL_INLINE static void count() {}
};

template <class Work>
void with_device_memory(const Work& work) {
  work();
}

#endif

}  // namespace corral
