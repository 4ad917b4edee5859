#include "src/roofline/profile.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "kernels/portable/config.hpp"

namespace corral {
namespace {

namespace tools = Kokkos::Tools::Experimental;

/// Times every kernel launch through the Kokkos Tools callbacks. While it lives, it replaces the
/// callbacks of any other tool.
class Recorder {
 public:
  Recorder() : saved_callbacks_(tools::get_callbacks()) {
    self = this;
    next_kernels_cost = &declared_cost_;
    tools::set_begin_parallel_for_callback(begin);
    tools::set_begin_parallel_reduce_callback(begin_blocking);
    tools::set_begin_parallel_scan_callback(begin_blocking);
    tools::set_begin_deep_copy_callback(copy);
    tools::set_end_parallel_for_callback(end);
    tools::set_end_parallel_reduce_callback(end);
    tools::set_end_parallel_scan_callback(end);
  }
  ~Recorder() {
    tools::set_callbacks(saved_callbacks_);
    next_kernels_cost = nullptr;
    counted_costs.clear();
    self = nullptr;
  }
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  std::map<std::string, KernelProfile> kernels;
  Profile totals;

 private:
  static void begin(const char* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
    KernelProfile& kernel = self->kernels[label];
    const Cost cost = std::exchange(self->declared_cost_, {});
    kernel.cost = kernel.cost + cost;
    ++kernel.launches;
    self->running_ = &kernel;
    Kokkos::fence();
    self->timer_.reset();
  }

  static void begin_blocking(const char* label, std::uint32_t device, std::uint64_t* id) {
    ++self->totals.blocking_copies;
    self->totals.copied_bytes += sizeof(int);
    begin(label, device, id);
  }

  static void copy(Kokkos::Tools::SpaceHandle /*to_space*/, const char* /*to_label*/,
                   const void* /*to*/, Kokkos::Tools::SpaceHandle /*from_space*/,
                   const char* /*from_label*/, const void* /*from*/, std::uint64_t bytes) {
    ++self->totals.blocking_copies;
    self->totals.copied_bytes += static_cast<double>(bytes);
  }

  static void end(std::uint64_t /*id*/) {
    Kokkos::fence();
    self->running_->seconds += self->timer_.seconds();
  }

  /// The callbacks are plain functions, and find the recorder here.
  static inline Recorder* self = nullptr;

  tools::EventSet saved_callbacks_;
  Cost declared_cost_;
  KernelProfile* running_ = nullptr;
  Kokkos::Timer timer_;
};

}  // namespace

std::int64_t Profile::launches() const {
  std::int64_t sum = 0;
  for (const KernelProfile& kernel : kernels) sum += kernel.launches;
  return sum;
}

double Profile::bytes() const {
  double sum = 0;
  for (const KernelProfile& kernel : kernels) sum += kernel.cost.bytes;
  return sum;
}

Profile profile_kernels(const std::function<void()>& work) {
  Recorder recorder;
  work();
  Profile profile = recorder.totals;
  for (const auto& [counter, counted] : counted_costs) {
    Cost& cost = recorder.kernels[counted.label].cost;
    cost = cost + counted.collect();
  }
  for (auto& [label, kernel] : recorder.kernels) {
    kernel.label = label;
    profile.kernels.push_back(kernel);
  }
  std::sort(profile.kernels.begin(), profile.kernels.end(),
            [](const auto& a, const auto& b) { return a.seconds > b.seconds; });
  return profile;
}

}  // namespace corral
