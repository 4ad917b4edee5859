// The table [space].

#include <fmt/format.h>

#include <algorithm>

#include "src/case/reader.hpp"

namespace corral {
namespace {

/// The damping of modal DG follows the relative jump of the shock sensor. That is at most 1 for a
/// positive quantity, but 1/3 for a scalar, whose sensor lies in [1, 2].
constexpr double system_damping = 1;
constexpr double scalar_damping = 3;

int read_degree(Section& section, const SchemeInfo& scheme, int dim) {
  const int highest = dim == 3 ? scheme.highest_degree_in_3d : scheme.highest_degree;
  if (highest < 0) {
    section.get("method").fail(fmt::format(
        "{} has no form in 3D; take {}", scheme.title,
        quoted_methods([](const SchemeInfo& other) { return other.highest_degree_in_3d >= 0; })));
  }
  const Entry entry =
      section.get("degree", std::to_string(std::min(scheme.default_degree, highest)));
  const int degree = entry.integer(scheme.lowest_degree, scheme.highest_degree);
  if (degree > highest)
    entry.fail(fmt::format("in 3D, the highest degree of {} is {}", scheme.title, highest));
  const std::vector<int> built = built_degrees();
  if (scheme.has_compiled_degrees && std::count(built.begin(), built.end(), degree) == 0) {
    entry.fail(fmt::format("this build has only degree {}; see the CMake option CORRAL_DEGREES",
                           fmt::join(built, ", ")));
  }
  return degree;
}

bool takes(const SchemeInfo& scheme, const std::string& key) {
  return std::count(scheme.keys.begin(), scheme.keys.end(), key) > 0;
}

/// A key that only some schemes take. With another scheme it is checked if it is given, and has no
/// effect, so that one case serves every scheme.
std::optional<Entry> scheme_key(const std::string& key, const std::string& fallback,
                                Section& section, Case& result) {
  if (takes(*result.space.scheme, key)) return section.get(key, fallback);
  if (!section.has(key)) return std::nullopt;
  const Entry entry = section.get(key);
  if (section.is_override(key) || !section.is_override("method")) {
    const std::string owners =
        quoted_methods([&](const SchemeInfo& scheme) { return takes(scheme, key); });
    result.warnings.push_back(
        fmt::format("{}: has no effect, as space.method is not {}", entry.origin(), owners));
  }
  return entry;
}

/// Shima's flux is the cheapest. But only logarithmic means keep a dip in density from zero, so it
/// needs the second-order subcells.
std::string default_volume_flux(const EquationInfo& info, const SpaceSettings& space,
                                bool has_source) {
  if (info.is_gas && space.has_subcell_slopes && space.subcell_weight == 1)
    return has_source ? "singh" : "shima";
  if (space.face_flux == FluxKind::ranocha) return "ranocha";
  return info.entropy_conservative_flux.empty() ? "central" : info.entropy_conservative_flux;
}

void read_fluxes(Section& section, bool is_simple, Case& result) {
  const EquationInfo& info = *result.info;
  SpaceSettings& space = result.space;
  space.face_flux =
      section.get("face_flux", is_simple ? "rusanov" : "hybrid").choice(face_fluxes(info));
  if (const auto flux =
          scheme_key("volume_flux", default_volume_flux(info, space, result.source.exist()),
                     section, result)) {
    space.volume_flux = flux->choice(volume_fluxes(info));
  }
}

/// Any name but `none` turns a scheme's shock capturing on.
void read_shock_capturing(Section& section, bool is_simple, Case& result) {
  SpaceSettings& space = result.space;
  const std::vector<std::string> names = shock_capturing_names();
  const bool has_subcells = takes(*space.scheme, "subcell_weight");
  // A cap on the blending is what first-order subcells need.
  const bool takes_muscl = has_subcells && !is_simple && !section.has("subcell_weight");
  const std::string usual = takes_muscl ? muscl_subcells : space.scheme->shock_capturing;
  const std::string& kind = names[section.get("shock_capturing", usual).choice(names)];
  const bool is_on = kind != "none";
  const bool is_steady = result.time.method.is_steady;
  space.has_subcell_slopes = has_subcells && kind == muscl_subcells && !is_steady;
  space.finds_trouble = space.has_subcell_slopes || (has_subcells && is_steady);
  if (has_subcells && kind == muscl_subcells && is_steady) {
    result.warnings.push_back(section.get("shock_capturing").origin() +
                              ": a steady run takes first-order subcells, as Newton's method does "
                              "not converge on limited slopes");
  }

  // An implicit step spreads the blending to more cells, and raises it where its solver needs that.
  const char* first_order_weight =
      result.time.method.is_implicit() ? implicit_subcell_weight : first_order_subcell_weight;
  if (const auto weight = scheme_key(
          "subcell_weight", space.finds_trouble ? "1" : first_order_weight, section, result)) {
    if (weight->number_above(0) > 1) weight->fail("must be at most 1");
    space.subcell_weight = is_on ? weight->number() : 0;
  }
  if (is_on) space.damping = result.info->is_bounded ? scalar_damping : system_damping;
  if (!is_on && !section.has("slope_limiter")) return;
  if (const auto limiter = scheme_key("slope_limiter", "relaxed", section, result)) {
    space.slope_limiter = limiter->choice(slope_limiters());
  }
}

}  // namespace

void read_space(Reader& reader) {
  Case& result = reader.result;
  Section& section = reader.open("space", space_keys());
  result.space.scheme = section.get("method").choice(space_methods());
  if (result.viscosity && !result.space.scheme->has_gradients) {
    section.get("method").fail(
        fmt::format("{} has no viscous terms; the equation \"{}\" needs {}",
                    result.space.scheme->title, result.info->name,
                    quoted_methods([](const SchemeInfo& scheme) { return scheme.has_gradients; })));
  }
  result.space.degree = read_degree(section, *result.space.scheme, result.dim());
  reader.space = &section;
}

/// Newton's method converges better on the simpler defaults. The LO scheme alone takes them too.
/// But Rusanov's flux would smear a boundary layer, and so raise its friction and heat flux.
void read_space_fluxes(Reader& reader) {
  Case& result = reader.result;
  const bool is_simple =
      result.time.method.is_implicit() || result.limiter.mode == LimiterMode::low_order;
  read_shock_capturing(*reader.space, is_simple, result);
  read_fluxes(*reader.space, is_simple && !result.time.method.is_steady && !result.viscosity,
              result);
}

}  // namespace corral
