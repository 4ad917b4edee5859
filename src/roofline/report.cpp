#include "src/roofline/report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "corral_build.hpp"
#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/parallel/ranks.hpp"
#include "src/parallel/runtime.hpp"

namespace corral {

Roofline measure_roofline(Simulation& simulation, double seconds, std::optional<Roof> roof) {
  const Case& setup = simulation.setup();
  const Statistics& now = simulation.statistics();
  if (!simulation.is_done()) simulation.step_toward(setup.time.end);
  if (simulation.is_done()) {
    throw InputError(
        setup.file +
        ": time: a roofline needs two steps or more; raise time.end or time.max_steps");
  }
  const Statistics before = now;
  Roofline result;
  result.roof = roof ? *roof : measure_roof();
  result.profile = profile_kernels([&] {
    do {
      simulation.step_toward(setup.time.end);
    } while (!simulation.is_done() &&
             ranks::of_root(now.step_seconds < before.step_seconds + seconds));
  });
  result.steps = now.steps - before.steps;
  result.step_seconds = now.step_seconds - before.step_seconds;
  result.ns_per_node_stage =
      1e9 * result.step_seconds / static_cast<double>(simulation.nodes()) /
      static_cast<double>(now.residual_evaluations - before.residual_evaluations);
  return result;
}

double Roofline::share_of_roof(const KernelProfile& kernel) const {
  return std::max(kernel.cost.flops / roof.flops_per_second,
                  kernel.cost.bytes / roof.bytes_per_second) /
         kernel.seconds;
}

std::string Roofline::table() const {
  std::string text = fmt::format(
      "Roof: {:.1f} Gflop/s and {:.1f} GB/s. {} step{} took {:.3g} s, or {:.1f} ns per node and "
      "residual.\n",
      1e-9 * roof.flops_per_second, 1e-9 * roof.bytes_per_second, steps, steps == 1 ? "" : "s",
      step_seconds, ns_per_node_stage);
  text += fmt::format(
      "A step has {:.1f} launches, which move {}, and {:.1f} blocking copies of {} in all.\n\n",
      per_step(static_cast<double>(profile.launches())), describe_bytes(per_step(profile.bytes())),
      per_step(static_cast<double>(profile.blocking_copies)),
      describe_bytes(per_step(profile.copied_bytes)));
  text += fmt::format("{:<36}{:>9}{:>7}{:>10}{:>10}{:>10}{:>9}{:>9}\n", "kernel", "launches",
                      "time", "flops", "bytes", "flop/byte", "Gflop/s", "of roof");
  double between = step_seconds;
  for (const KernelProfile& kernel : profile.kernels) {
    between -= kernel.seconds;
    text += fmt::format("{:<36}{:>9}{:>6.1f}%", kernel.label, kernel.launches,
                        100 * kernel.seconds / step_seconds);
    if (const auto [flops, bytes] = kernel.cost; bytes > 0) {
      text +=
          fmt::format("{:>10.2e}{:>10.2e}{:>10.2f}{:>9.1f}{:>8.0f}%", flops, bytes, flops / bytes,
                      1e-9 * flops / kernel.seconds, 100 * share_of_roof(kernel));
    }
    text += '\n';
  }
  return text + fmt::format("{:<45}{:>6.1f}%\n", "between kernels", 100 * between / step_seconds);
}

std::string Roofline::json(const Simulation& simulation) const {
  using Json = nlohmann::ordered_json;
  const Platform machine = platform();
  Json result = {
      {"case", simulation.setup().file},
      {"backend", machine.backend},
      {"device", machine.device},
      {"threads", machine.threads},
      {"lanes", machine.lanes},
      {"peak_gflops", 1e-9 * roof.flops_per_second},
      {"bandwidth_gbs", 1e-9 * roof.bytes_per_second},
      {"nodes", simulation.nodes()},
      {"steps", steps},
      {"step_seconds", step_seconds},
      {"ns_per_node_stage", ns_per_node_stage},
      {"launches_per_step", per_step(static_cast<double>(profile.launches()))},
      {"bytes_per_step", per_step(profile.bytes())},
      {"blocking_copies_per_step", per_step(static_cast<double>(profile.blocking_copies))},
      {"copied_bytes_per_step", per_step(profile.copied_bytes)},
      {"kernels", Json::array()},
      {"version", CORRAL_VERSION}};
  for (const KernelProfile& kernel : profile.kernels) {
    const auto counted = [&](double value) { return kernel.cost.bytes > 0 ? Json(value) : Json(); };
    result["kernels"].push_back({{"name", kernel.label},
                                 {"launches", kernel.launches},
                                 {"seconds", kernel.seconds},
                                 {"time_share", kernel.seconds / step_seconds},
                                 {"flops", counted(kernel.cost.flops)},
                                 {"bytes", counted(kernel.cost.bytes)},
                                 {"intensity", counted(kernel.cost.flops / kernel.cost.bytes)},
                                 {"gflops", counted(1e-9 * kernel.cost.flops / kernel.seconds)},
                                 {"roof_share", counted(share_of_roof(kernel))}});
  }
  return result.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace corral
