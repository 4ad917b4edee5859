// The table [space].

#include <fmt/format.h>

#include <algorithm>

#include "src/case/reader.hpp"

namespace corral {
namespace {

int read_degree(Section& section, SpaceMethod method) {
  if (method == SpaceMethod::fv)
    return section.get("degree", fv_degree).integer(0, max_reconstruction_degree);
  const Entry entry = section.get("degree", usual_degree);
  if (method == SpaceMethod::dg) return entry.integer(1, max_modal_degree);
  const int degree = entry.integer(1, max_degree);
  const std::vector<int> built = built_degrees();
  if (std::count(built.begin(), built.end(), degree) == 0) {
    entry.fail(fmt::format("this build has only degree {}; see the CMake option CORRAL_DEGREES",
                           fmt::join(built, ", ")));
  }
  return degree;
}

/// The key, if the method takes it. Another method's key is checked, and is then ignored, so that
/// one case serves every method.
std::optional<Entry> key_of(SpaceMethod owner, const std::string& key, Section& section,
                            Case& result) {
  if (result.space.method == owner) return section.get(key);
  if (!section.has(key)) return std::nullopt;
  const Entry entry = section.get(key);
  if (section.is_override(key) || !section.is_override("method")) {
    result.warnings.push_back(fmt::format("{}: has no effect, as space.method is not \"{}\"",
                                          entry.origin(),
                                          owner == SpaceMethod::fv ? "fv" : "dgsem"));
  }
  return entry;
}

void read_fluxes(Section& section, Case& result) {
  const EquationInfo& info = *result.info;
  if (const auto flux = key_of(SpaceMethod::dgsem, "volume_flux", section, result)) {
    result.space.volume_flux = flux->choice(volume_fluxes(info));
  }
  result.space.face_flux = section.get("face_flux").choice(face_fluxes(info));
}

/// Each method has its own kind, and any name but `none` asks for it.
void read_shock_capturing(Section& section, Case& result) {
  SpaceSettings& space = result.space;
  const std::vector<std::string> names = shock_capturing_names();
  const Entry kind = section.get("shock_capturing", names[static_cast<std::size_t>(space.method)]);
  const bool is_on = names[kind.choice(names)] != "none";

  if (const auto weight = key_of(SpaceMethod::dgsem, "subcell_weight", section, result)) {
    if (weight->number_above(0) > 1) weight->fail("must be at most 1");
    space.subcell_weight = is_on ? weight->number() : 0;
  }
  // The relative jump of a scalar's sensor is at most 1/3, and that of a positive quantity 1.
  if (is_on) space.damping = result.info->is_bounded ? 3 : 1;
  if (!is_on && !section.has("slope_limiter")) return;
  if (const auto limiter = key_of(SpaceMethod::fv, "slope_limiter", section, result)) {
    space.slope_limiter = limiter->choice(slope_limiters());
  }
}

}  // namespace

void read_space(Reader& reader) {
  Case& result = reader.result;
  Section& section = reader.open("space", space_keys(result.info));
  result.space.method = section.get("method").choice(space_methods());
  result.space.degree = read_degree(section, result.space.method);
  read_fluxes(section, result);
  read_shock_capturing(section, result);
  reader.space = &section;
}

/// An implicit step widens the weights, and raises them where its solver needs more.
void adapt_space_to_time(Reader& reader) {
  double& weight = reader.result.space.subcell_weight;
  if (weight > 0 && reader.result.time.method.is_implicit())
    weight = reader.space->get("subcell_weight", implicit_subcell_weight).number();
}

}  // namespace corral
