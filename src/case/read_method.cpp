// The tables that say how to solve the problem: limiter, solver and output.

#include <fmt/format.h>

#include <algorithm>

#include "src/base/text.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

constexpr int max_outputs = 100000;

void read_low_order(Section& section, Case& result) {
  LimiterSettings& limiter = result.limiter;
  const Entry kind = section.get("low_order");
  limiter.low_order = kind.choice(low_order_kinds());
  if (limiter.low_order != LowOrderKind::graph_viscosity) {
    if (section.is_override("low_order") && !section.is_override("viscosity")) return;
    return section.forbid("viscosity", "needs limiter.low_order = \"graph-viscosity\"");
  }
  if (result.space.method != SpaceMethod::dgsem) {
    kind.fail(
        "graph viscosity acts between the nodes of DGSEM, so it needs space.method = \"dgsem\"");
  }
  const auto viscosity = section.find("viscosity");
  limiter.viscosity =
      viscosity ? viscosity->number_above(0) : least_graph_viscosity(result.space.degree);
}

void read_entropy_constants(Section& section, LimiterSettings& limiter) {
  const auto entry = section.find("entropy_constants");
  if (!entry) return;
  const std::vector<double> constants = entry->numbers();
  if (constants.empty() || constants.size() > max_entropies) {
    entry->fail(fmt::format("needs 1 to {} values", max_entropies));
  }
  if (!limiter.has_entropy_inequality && !section.is_override("constraints")) {
    entry->fail("needs \"entropy-inequality\" in limiter.constraints");
  }
  std::copy(constants.begin(), constants.end(), limiter.entropy_constants.values);
  limiter.entropy_constants.count = static_cast<int>(constants.size());
}

/// In 2D, the blocks of the preconditioner cost more than they save at a small step.
bool is_mild(const Case& result) {
  const TimeSettings& time = result.time;
  const auto& stages = time.method.implicit.stages;
  const bool has_one_node =
      time.method.low_order.times.size() == 1 && (stages.empty() || stages[0].times.size() == 1);
  return result.dim() == 2 && has_one_node && !time.step &&
         time.cfl * spectral_radius(result.space, 2) <= 50 && time.cfl <= 2;
}

}  // namespace

void read_limiter(Reader& reader) {
  const EquationInfo& info = *reader.result.info;
  Section& section = reader.open("limiter", limiter_keys(&info));
  LimiterSettings& limiter = reader.result.limiter;
  limiter.mode = section.get("mode").choice(limiter_modes());
  read_low_order(section, reader.result);
  for (const Entry& constraint : section.get("constraints").list()) {
    limiter.constraints.at(constraint.choice(info.constraints)) = true;
  }
  limiter.has_entropy_inequality = info.is_bounded && limiter.constraints[1];
  read_entropy_constants(section, limiter);
  if (!info.is_bounded && limiter.constraints[2] && !reader.result.source.empty()) {
    reader.result.warnings.push_back(
        section.get("constraints").origin() +
        ": a source that would lower entropy below its minimum is cut short");
  }
  const Entry stages = section.get("stages");
  limiter.limits_inner_stages = stages.choice(limited_stages());
  if (!limiter.limits_inner_stages && !info.is_bounded) {
    stages.fail("must be \"all\" for this equation, whose fluxes need admissible stages");
  }
  if (const auto beta = section.find("beta")) limiter.beta = beta->number_at_least(1);
  // The entropy inequality binds in many cells at once, where later passes gain very little.
  const char* passes = limiter.has_entropy_inequality ? entropy_passes : usual_passes;
  limiter.max_iterations = section.get("max_iterations", passes).integer(1, 1000000);
  limiter.tolerance = section.get("tolerance").number_at_least(0);
}

/// An explicit run checks the table and needs none of it, so that one case serves every method.
void read_solver(Reader& reader) {
  if (!reader.result.has_solver() && reader.document.find("solver") == nullptr) return;
  Section& section = reader.open("solver", solver_keys());
  const auto tolerance = [&](const char* key) {
    const Entry entry = section.get(key);
    if (entry.number_at_least(0) >= 1) entry.fail("is relative, and must be below 1");
    return entry.number();
  };
  NewtonSettings& solver = reader.result.solver;
  solver.tolerance = tolerance("newton_tolerance");
  solver.iterations = section.get("newton_iterations").integer(1, 1000000);
  solver.linear_tolerance = tolerance("linear_tolerance");
  solver.linear_iterations = section.get("linear_iterations").integer(1, 1000000);
  solver.restart = section.get("restart").integer(1, max_restart);
  solver.preconditioner = section.get("preconditioner", is_mild(reader.result) ? "none" : "block")
                              .choice(preconditioners());
  solver.has_single_blocks = section.get("precision").choice(block_precisions());
}

void read_output(Reader& reader) {
  Section& section = reader.open("output", output_keys());
  OutputSettings& output = reader.result.output;
  for (const Entry& format : section.get("formats").list()) {
    const bool is_vtu = format.choice(output_formats()) == OutputFormat::vtu;
    (is_vtu ? output.writes_vtu : output.writes_csv) = true;
  }
  output.has_lagrange_cells = section.get("cells").choice(vtu_cells());
  if (const auto interval = section.find("checkpoint_interval"))
    output.checkpoint_interval = interval->number_above(0);
  if (const auto interval = section.find("interval")) {
    output.interval = interval->number_above(0);
    if (!reader.result.time.max_steps && reader.result.time.end > max_outputs * *output.interval) {
      interval->fail(fmt::format("this asks for more than {} outputs", max_outputs));
    }
  }
}

}  // namespace corral
