// The table [limiter].

#include <fmt/format.h>

#include <algorithm>

#include "src/base/text.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

void read_low_order(Section& section, Case& result) {
  LimiterSettings& limiter = result.limiter;
  const Entry kind = section.get("low_order");
  limiter.low_order = kind.choice(low_order_kinds());
  if (limiter.low_order != LowOrderKind::graph_viscosity) {
    if (section.is_override("low_order") && !section.is_override("viscosity")) return;
    return section.forbid("viscosity", "needs limiter.low_order = \"graph-viscosity\"");
  }
  if (!result.space.scheme->has_graph_viscosity) {
    kind.fail("graph viscosity acts between the nodes of DGSEM, so it needs space.method = " +
              quoted_methods([](const SchemeInfo& scheme) { return scheme.has_graph_viscosity; }));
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

/// The entropy inequality holds a shock to the dissipation of the LO scheme on whole cells.
/// Explicit second-order subcells find the entropy solution without it, and far more accurately.
std::string default_constraints(const Section& section, const Case& result) {
  std::vector<std::string> names = result.info->default_constraints;
  const SpaceSettings& space = result.space;
  const bool is_entropic = space.has_subcell_slopes && space.subcell_weight == 1 &&
                           space.face_flux == FluxKind::hybrid && !result.time.method.is_implicit();
  if (result.info->is_bounded && (is_entropic || result.time.method.is_steady) &&
      !section.has("entropy_constants"))
    names.resize(1);
  return fmt::format("[{}]", fmt::join(names, ","));
}

}  // namespace

void read_limiter(Reader& reader) {
  Section& section = reader.open("limiter", limiter_keys());
  reader.result.limiter.mode = section.get("mode").choice(limiter_modes());
  if (reader.result.limiter.mode == LimiterMode::low_order && reader.result.viscosity) {
    section.get("mode").fail(
        "the low-order scheme has no viscous terms, so it cannot run alone; take equation.name = "
        "\"euler\"");
  }
  read_low_order(section, reader.result);
  reader.limiter = &section;
}

void read_constraints(Reader& reader) {
  const EquationInfo& info = *reader.result.info;
  Section& section = *reader.limiter;
  LimiterSettings& limiter = reader.result.limiter;
  for (const Entry& constraint :
       section.get("constraints", default_constraints(section, reader.result)).list()) {
    limiter.constraints.at(constraint.choice(info.constraints)) = true;
  }
  limiter.has_entropy_inequality =
      info.is_bounded && limiter.constraints[entropy_inequality_constraint];
  read_entropy_constants(section, limiter);
  if (!info.is_bounded && limiter.constraints[minimum_entropy_constraint] &&
      !reader.result.source.conserved.empty()) {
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
  limiter.max_iterations = section.get("max_iterations", passes).integer(1, max_iteration_count);
  limiter.tolerance = section.get("tolerance").number_at_least(0);
}

}  // namespace corral
