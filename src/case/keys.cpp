#include "src/case/keys.hpp"

#include <fmt/format.h>

#include "src/base/text.hpp"
#include "src/time/time_method.hpp"

namespace corral {
namespace {

template <class T>
std::string one_of(const Choices<T>& choices) {
  return code_list(names_of(choices));
}

std::string degree_ranges() {
  std::vector<std::string> ranges;
  for (const SchemeInfo* scheme : space_schemes()) {
    ranges.push_back(
        fmt::format("`{}`: {} to {}", scheme->name, scheme->lowest_degree, scheme->highest_degree));
  }
  return fmt::format("{}", fmt::join(ranges, ". "));
}

/// That of the first scheme, and then those that differ.
std::string default_degrees() {
  const int usual = space_schemes().front()->default_degree;
  std::string text = std::to_string(usual);
  for (const SchemeInfo* scheme : space_schemes()) {
    if (scheme->default_degree != usual)
      text += fmt::format("; for `{}`, {}", scheme->name, scheme->default_degree);
  }
  return text;
}

Keys with_state_keys(const EquationInfo* info, Keys keys) {
  for (const Key& key : state_keys(info)) keys.push_back(key);
  return keys;
}

}  // namespace

std::string code_list(std::vector<std::string> words, std::string_view last) {
  for (std::string& word : words) word = fmt::format("`{}`", word);
  return list_of(words, last);
}

Keys equation_keys(const EquationInfo* info) {
  Keys keys = {{"name", "", list_of(equation_names())}};
  if (info == nullptr) return keys;
  for (const Parameter& parameter : info->parameters)
    keys.push_back({parameter.name, parameter.fallback, parameter.help});
  if (info->is_viscous()) keys.push_back(viscosity_key());
  return keys;
}

Key viscosity_key() {
  return {"viscosity", "", "the dynamic viscosity, a number or a formula in temperature"};
}

Keys mesh_keys() {
  return {
      {"file", "", "a Gmsh file",
       "It is relative to the case file, and takes the place of `lower`, `upper`, `cells` and "
       "`remove`. Given with `--set`, it replaces the case's box. See [meshes](meshes.md)"},
      {"lower", "", "the box's lower corner", "Its one, two or three numbers make it 1D, 2D or 3D"},
      {"upper", "", "the box's upper corner"},
      {"cells", "", "the number of cells in each direction"},
      {"shape", "", "the shape of the cells", one_of(shape_choices()),
       "those of the box or the file"},
      {"refine", "0", "how often the cells are halved in each direction"},
      {"periodic", "", "whether the mesh is periodic",
       "A box takes `true` or `false` for each direction. A file takes `true`, to follow its "
       "`$Periodic`, or `false`",
       "`false`; for a file, `true`"},
      {"remove", "", "boxes that are cut out",
       "Each is `[x0, y0, x1, y1]`, or in 3D `[x0, y0, z0, x1, y1, z1]`. A cell goes if its centre "
       "is in one"},
      {"mapping", "", "new coordinates for each point",
       "A formula per direction. A box must keep its orientation, and periodic sides must stay "
       "translations or rotations of each other. Cut-outs and boundary names refer to the box "
       "before it; other formulas take the mapped coordinates"}};
}

Keys state_keys(const EquationInfo* info) {
  Keys keys;
  if (info == nullptr) return keys;
  for (const Variable& variable : info->primitive) {
    keys.push_back(
        {variable.name, "",
         variable.is_vector ? "a number or formula per dimension" : "a number or formula"});
  }
  if (info->is_gas) keys.push_back({"temperature", "", "a number or formula"});
  return keys;
}

bool starts_from_run(const EquationInfo* info) {
  const Keys keys = state_keys(info);
  return std::none_of(keys.begin(), keys.end(), [](const Key& key) { return key.name == "from"; });
}

Keys initial_keys(const EquationInfo* info) {
  if (!starts_from_run(info)) return state_keys(info);
  return with_state_keys(info,
                         {{"from", "", "the output folder of a run to start from",
                           "It is relative to the case file, or else to the working directory. See "
                           "[a start from another run](case-file.md#a-start-from-another-run)"}});
}

Keys boundary_keys(const EquationInfo* info) {
  Keys keys = {
      {"type", "", "what lies beyond the face",
       one_of(boundary_types()) + ": see [boundaries](boundaries.md)"},
      {"partner", "", "the other side of a periodic pair", "", "on a box, the opposite side"}};
  if (info != nullptr && !info->is_gas) return with_state_keys(info, keys);
  keys.insert(keys.end(), {{"total_pressure", "", "the pressure in an inlet's reservoir"},
                           {"total_temperature", "", "the temperature in an inlet's reservoir"},
                           {"direction", "", "the direction in which gas enters an inlet",
                            "A vector of any length", "the inward normal"}});
  return with_state_keys(info, keys);
}

Keys source_keys() {
  return {{"conserved", "", "a formula per conserved variable",
           "They are $S$ in $\\partial_t u + \\nabla \\cdot f(u) = S$, and may name the state. See "
           "[sources](sources.md)"},
          {"gravity", "", "the acceleration of gravity",
           "A number per dimension, for a gas. Its work goes into the energy"}};
}

Keys exact_keys(const EquationInfo* info) {
  return with_state_keys(info,
                         {{"riemann", "", "solve the initial jump exactly",
                           "If `true`, the initial state must be one jump normal to an axis"}});
}

Keys space_keys() {
  return {
      {"method", "dgsem", "the scheme in space",
       one_of(space_methods()) + ": see [the schemes](schemes.md)"},
      {"degree", "", "the degree p of the polynomials", degree_ranges(), default_degrees()},
      {"volume_flux", "", "the flux between the nodes of a cell",
       "For `dgsem`: one of [the equation's](#equation)",
       "for Euler with `muscl`, `shima`, or with a source `singh`; else "
       "`entropy-conservative`, if the equation has it"},
      {"face_flux", "", "the numerical flux between cells", "One of [the equation's](#equation)",
       "`hybrid`; with implicit steps in time and no viscosity, `rusanov`"},
      {"shock_capturing", "", "how oscillations at shocks are damped",
       code_list(shock_capturing_names()) +
           ". DGSEM has subcells of second order, `muscl`, and of first order, `subcell`. The "
           "other "
           "schemes have one kind each, and any value but `none` turns that on",
       "on; for `dgsem`, `muscl`, or `subcell` with an implicit method or a `subcell_weight`"},
      {"subcell_weight", "", "the largest blending coefficient",
       "For `dgsem`: $b_{\\max} \\le 1$ of [the blend](schemes.md#dgsem)",
       fmt::format(
           "1 for `muscl` and in a steady run. For `subcell` {}, or with an implicit method {}",
           first_order_subcell_weight, implicit_subcell_weight)},
      {"slope_limiter", "relaxed", "the slope limiter of finite volumes",
       one_of(slope_limiters())}};
}

Keys time_keys() {
  return {
      {"method", "", "the time method",
       code_list(time_method_names()) + ": see the [explicit](schemes.md#explicit-time-methods) "
                                        "and [implicit](implicit.md#methods) methods",
       "with the automatic step, `ssprk104`, or `ssprk93` up to degree 2; else `ssprk33`"},
      {"order", "3", "the order of an Adams method", fmt::format("2 to {}", max_adams_order)},
      {"degree", "3", "the degree of DG in time", fmt::format("1 to {}", max_time_degree)},
      {"a", "", "the tableau's matrix",
       "Explicit or diagonally implicit: the square matrix, or its rows up to or below the "
       "diagonal. No row may have a negative sum or diagonal entry"},
      {"b", "", "the tableau's weights", fmt::format("Up to {}", max_terms)},
      {"end", "", "the final time", "A steady run needs none"},
      {"cfl", "", "the CFL number, or auto",
       "The step is $\\Delta t = \\mathrm{CFL} \\cdot \\min(\\Delta x / \\lambda)$ over the cells, "
       "with $\\Delta x$ a cell's width and $\\lambda$ the signal speed of its mean. `auto` takes "
       "[the automatic step](schemes.md#the-automatic-step), or with `esdirk43` [one from its "
       "error](implicit.md#a-step-from-the-error)",
       "`auto` for `esdirk43`, and for `dgsem` with `ssprk93` or `ssprk104`; else [a stable "
       "value](schemes.md#a-cfl-number)"},
      {"safety", "0.9", "the automatic step over the stable one"},
      {"step", "", "a fixed time step",
       "It wins over `cfl`, unless only `cfl` is given with `--set`"},
      {"tolerance", "", "the tolerance of a steady run, or of the automatic implicit step",
       "For `steady`, the residual over the largest so far. For `esdirk43`, the error of a step "
       "over [the variation of the flow](implicit.md#a-step-from-the-error)",
       fmt::format("{} and {}", steady_tolerance, step_error_tolerance)},
      {"max_steps", "", "stop after this many steps",
       "The run then counts as finished, unless it is steady",
       fmt::format("none; for `steady`, {}", steady_steps)},
      {"wall_limit", "", "seconds after which to write a checkpoint and stop"}};
}

Keys limiter_keys() {
  return {
      {"mode", "local", "which faces are limited",
       one_of(limiter_modes()) +
           ". `local` limits those around inadmissible means, and `global` all, as in the paper. "
           "`off` leaves only shock capturing, and `low-order` runs the low-order scheme alone"},
      {"low_order", "auto", "the low-order scheme",
       one_of(low_order_kinds()) + ": see [LO schemes](implicit.md#lo-schemes)"},
      {"viscosity", "", "the coefficient of graph viscosity",
       "It is [the factor](implicit.md#lo-schemes) $\\mu$ on the fastest signal speed of the data",
       "the least that makes the scheme monotone"},
      {"constraints", "", "the constraints that define the admissible set",
       "Any of [the equation's](#equation). For a system, each implies those before it. See "
       "[constraints](method.md#constraints)",
       "the equation's; for a scalar with the defaults of `dgsem`, `bounds` alone"},
      {"entropy_constants", "", "the constants K of the entropy inequality",
       fmt::format("Up to {}, for Kruzhkov's entropies $\\lvert u - K \\rvert$", max_entropies),
       "evenly spaced within the bounds"},
      {"stages", "all", "which stages of a step are limited",
       one_of(limited_stages()) + ". `last` is only for a scalar law, and [keeps the order at "
                                  "smooth extrema](method.md#bounds-of-a-scalar)"},
      {"beta", "", "the acceleration factor",
       "It is $\\beta \\ge 1$. In [a pass](method.md#one-pass), a cell with $N$ limited faces uses "
       "$\\min(\\beta, N)$",
       "in each cell, its number of limited faces"},
      {"max_iterations", "", "the most passes of the limiter in a stage", "",
       fmt::format("{}; with the entropy inequality, {}", usual_passes, entropy_passes)},
      {"tolerance", "1e-8", "the relative change at which the passes stop",
       "[They stop](method.md#when-it-stops) once $r \\le \\mathrm{tolerance} \\cdot r_0$, with "
       "$r$ the squared change of the means in a pass, and $r_0$ their squared distance from the "
       "high-order means before the first"}};
}

Keys solver_keys() {
  return {{"newton_tolerance", "", "the relative residual at which a stage has converged",
           "It is relative to [the residual](implicit.md#the-solver) of the first guess, or to 1 "
           "if that is less. A residual at round-off always passes",
           "$10^{-6} \\, \\mathrm{CFL}^2$, within 1e-6 and 1e-4; 1e-6 for a fixed step; 3% of "
           "`time.tolerance` for one from the error"},
          {"newton_iterations", "100", "the most Newton iterations in a stage"},
          {"linear_tolerance", "1e-2", "the relative tolerance of GMRES",
           "The first Newton iteration of a stage takes this value $\\eta$, and later ones a value "
           "between $\\eta "
           "/ 10$ and 0.1. A steady run takes it once its shocks have settled"},
          {"linear_iterations", "200", "the most GMRES iterations in a Newton iteration"},
          {"restart", "", "the iterations after which GMRES restarts",
           fmt::format("Up to {}", max_restart), "24; with no preconditioner, 16"},
          {"preconditioner", "", "the preconditioner of GMRES",
           one_of(preconditioners()) + ": see [the preconditioner](implicit.md#the-preconditioner)",
           "`ilu` up to a `time.cfl` of 20; else `multilevel`"},
          {"precision", "single", "the precision of the preconditioner's blocks",
           one_of(block_precisions()) + ". A stage that converges does not depend on it"}};
}

Keys output_keys() {
  return {{"formats", "[vtu]",
           "the solution's formats: any of " + list_of(names_of(output_formats()), "and"),
           "`[]` writes no solution, unless the run fails or is plotted"},
          {"cells", "subcells", "the cells of VTU files: " + list_of(names_of(vtu_cells())),
           "High-order Lagrange cells can show overshoots between the nodes"},
          {"interval", "", "the simulated time between VTU files",
           "Steps are cut to hit these times exactly", "the first and the last state"},
          {"checkpoint_interval", "", "the simulated time between checkpoints",
           "See [checkpoints](checkpoints.md)"}};
}

Keys monitor_keys() {
  return {{"boundaries", "", "the boundaries whose force, moment and mass flow are recorded"},
          {"reference_area", "", "the area for the coefficients of lift and drag",
           "In 2D, a length such as the chord"},
          {"reference_point", "", "the point about which moments are taken", "", "the origin"},
          {"lift_direction", "", "the direction of lift",
           "Only its part at right angles to the free stream counts",
           "that stream, turned a quarter about the z axis; y for a stream along z"},
          {"probes", "", "the points at which the state is recorded"},
          {"integrals", "", "a table of formulas to integrate over the mesh",
           "Each key is a name of your choice"}};
}

}  // namespace corral
