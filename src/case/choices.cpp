// The named values of keys.

#include "src/base/text.hpp"
#include "src/case/keys.hpp"
#include "src/time/methods.hpp"

namespace corral {

Choices<CellShape> shape_choices() {
  return {{"line", CellShape::line},
          {"triangle", CellShape::triangle},
          {"quadrilateral", CellShape::quadrilateral},
          {"quad", CellShape::quadrilateral},
          {"hexahedron", CellShape::hexahedron},
          {"hex", CellShape::hexahedron}};
}

Choices<std::optional<BoundaryKind>> boundary_types() {
  return {{"state", BoundaryKind::state},
          {"outflow", BoundaryKind::outflow},
          {"wall", BoundaryKind::wall},
          {"symmetry", BoundaryKind::wall},
          {"far-field", BoundaryKind::far_field},
          {"inlet", BoundaryKind::inlet},
          {"outlet", BoundaryKind::outlet},
          {"no-slip", BoundaryKind::no_slip},
          {"periodic", std::nullopt}};
}

Choices<const SchemeInfo*> space_methods() {
  Choices<const SchemeInfo*> methods;
  for (const SchemeInfo* scheme : space_schemes()) methods.emplace_back(scheme->name, scheme);
  return methods;
}

std::string quoted_methods(const std::function<bool(const SchemeInfo&)>& test) {
  std::vector<std::string> names;
  for (const SchemeInfo* scheme : space_schemes()) {
    if (test(*scheme)) names.push_back('"' + scheme->name + '"');
  }
  return list_of(names, "or");
}

Choices<FluxKind> volume_fluxes(const EquationInfo& info) {
  Choices<FluxKind> fluxes = {{"central", FluxKind::central}};
  if (info.entropy_conservative_flux.empty()) return fluxes;
  fluxes.emplace_back("entropy-conservative", FluxKind::entropy_conservative);
  if (info.entropy_conservative_flux != fluxes.back().first)
    fluxes.emplace_back(info.entropy_conservative_flux, FluxKind::entropy_conservative);
  if (info.is_gas)
    fluxes.insert(
        fluxes.end(),
        {{"ranocha", FluxKind::ranocha}, {"shima", FluxKind::shima}, {"singh", FluxKind::singh}});
  return fluxes;
}

Choices<FluxKind> face_fluxes(const EquationInfo& info) {
  Choices<FluxKind> fluxes = {{"hybrid", FluxKind::hybrid}, {"rusanov", FluxKind::rusanov}};
  if (!info.riemann_flux.empty()) fluxes.emplace_back(info.riemann_flux, FluxKind::riemann);
  for (const auto& flux : volume_fluxes(info)) fluxes.push_back(flux);
  return fluxes;
}

Choices<SlopeLimiter> slope_limiters() {
  return {{"relaxed", SlopeLimiter::relaxed},   {"barth-jespersen", SlopeLimiter::barth_jespersen},
          {"superbee", SlopeLimiter::superbee}, {"van-leer", SlopeLimiter::van_leer},
          {"minmod", SlopeLimiter::minmod},     {"none", SlopeLimiter::none}};
}

Choices<LimiterMode> limiter_modes() {
  return {{"local", LimiterMode::local},
          {"global", LimiterMode::global},
          {"off", LimiterMode::off},
          {"low-order", LimiterMode::low_order}};
}

Choices<LowOrderKind> low_order_kinds() {
  return {{"auto", LowOrderKind::automatic},
          {"subcycled", LowOrderKind::subcycled},
          {"finite-volume", LowOrderKind::finite_volume},
          {"linearised", LowOrderKind::linearised},
          {"linearized", LowOrderKind::linearised},
          {"graph-viscosity", LowOrderKind::graph_viscosity}};
}

Choices<bool> limited_stages() { return {{"all", true}, {"last", false}}; }

Choices<PreconditionerKind> preconditioners() {
  return {{"multilevel", PreconditionerKind::multilevel},     {"ilu", PreconditionerKind::ilu},
          {"block-jacobi", PreconditionerKind::block_jacobi}, {"none", PreconditionerKind::none},
          {"two-level", PreconditionerKind::multilevel},      {"block", PreconditionerKind::ilu}};
}

Choices<bool> block_precisions() { return {{"single", true}, {"double", false}}; }

Choices<OutputFormat> output_formats() {
  return {{"vtu", OutputFormat::vtu}, {"csv", OutputFormat::csv}};
}

Choices<bool> vtu_cells() { return {{"subcells", false}, {"lagrange", true}}; }

std::vector<std::string> time_method_names() {
  std::vector<std::string> names = method_names();
  names.insert(names.end(), {"adams-bashforth", "adams-moulton", "dg", "tableau", "steady"});
  return names;
}

std::vector<std::string> equation_names() {
  std::vector<std::string> names;
  for (const EquationInfo& info : equations()) names.push_back(info.name);
  return names;
}

std::vector<std::string> shock_capturing_names() {
  std::vector<std::string> names = {muscl_subcells};
  for (const SchemeInfo* scheme : space_schemes()) names.push_back(scheme->shock_capturing);
  names.emplace_back("none");
  return names;
}

}  // namespace corral
