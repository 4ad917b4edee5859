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

Keys with_state_keys(const EquationInfo* info, Keys keys) {
  if (info == nullptr) return keys;
  for (const Variable& variable : info->primitive) {
    keys.push_back(
        {variable.name, "",
         variable.is_vector ? "a number or formula per dimension" : "a number or formula"});
  }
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
  return keys;
}

Keys mesh_keys() {
  return {{"file", "", "a Gmsh file",
           "It is relative to the case file, and takes the place of `lower`, `upper`, `cells` and "
           "`remove`. Given with `--set`, it replaces the case's box. See [meshes](meshes.md)"},
          {"lower", "", "the box's lower corner", "One number makes it 1D, and two make it 2D"},
          {"upper", "", "the box's upper corner"},
          {"cells", "", "cells in each direction"},
          {"shape", "", "what the cells are split into", one_of(shape_choices()), "as they are"},
          {"refine", "0", "times that the cells are halved"},
          {"periodic", "", "in each direction, or as the file says",
           "For a file it is `true`, to follow its `$Periodic`, or `false`",
           "`false`; for a file, `true`"},
          {"remove", "", "boxes that are cut out",
           "Each is `[x0, y0, x1, y1]`. A cell goes if its centre is in one"},
          {"mapping", "", "where each point goes",
           "A formula per direction. A box must keep its orientation, and periodic sides must stay "
           "translations of each other. Cut-outs and boundary names refer to the box before it; "
           "other formulas take the mapped coordinates"}};
}

Keys initial_keys(const EquationInfo* info) { return with_state_keys(info, {}); }

Keys boundary_keys(const EquationInfo* info) {
  return with_state_keys(
      info,
      {{"type", "", "what lies beyond the face",
        one_of(boundary_types()) + ": see [boundaries](case-file.md#boundaries)"},
       {"partner", "", "the other side of a periodic pair", "", "on a box, the opposite side"}});
}

Keys source_keys() {
  return {{"conserved", "", "a formula per conserved variable",
           "The host evaluates them on one thread, so a source that depends on `t` costs more than "
           "the solver"}};
}

Keys exact_keys(const EquationInfo* info) {
  return with_state_keys(info,
                         {{"riemann", "", "solve the initial jump exactly",
                           "If `true`, the initial state must be one jump normal to an axis"}});
}

Keys space_keys(const EquationInfo* info) {
  return {{"method", "dgsem", "the scheme",
           one_of(space_methods()) + ": see [the schemes](schemes.md)"},
          {"degree", "", "of the polynomials",
           fmt::format("`dgsem`: 1 to {}. `dg`: 1 to {}. `fv`: 0 to {}", max_degree,
                       max_modal_degree, max_reconstruction_degree),
           fmt::format("{}; for `fv`, {}", usual_degree, fv_degree)},
          {"volume_flux", info == nullptr ? "" : volume_fluxes(*info).back().first,
           "between the nodes of a cell", "For `dgsem`: one of [the equation's](#equation)",
           "entropy-conservative"},
          {"face_flux", "rusanov", "between cells", "One of [the equation's](#equation)"},
          {"shock_capturing", "", "the method's own, or none",
           code_list(shock_capturing_names()) + ". Any but the last asks for the method's own",
           "the method's own"},
          {"subcell_weight", "0.3", "the largest share of the subcell scheme",
           "For `dgsem`: up to 1. More is smoother and less sharp",
           fmt::format("with an implicit method, {}", implicit_subcell_weight)},
          {"slope_limiter", "relaxed", "of finite volumes", one_of(slope_limiters())}};
}

Keys time_keys() {
  return {
      {"method", "ssprk33", "the time method",
       code_list(time_method_names()) + ": see [implicit steps](implicit.md)"},
      {"order", "3", "of an Adams method", fmt::format("2 to {}", max_adams_order)},
      {"degree", "3", "of DG in time", fmt::format("1 to {}", max_time_degree)},
      {"a", "", "the tableau's matrix",
       "Explicit or diagonally implicit: the square matrix, or its rows up to or below the "
       "diagonal. No row may have a negative sum or diagonal entry"},
      {"b", "", "the tableau's weights", fmt::format("Up to {}", max_terms)},
      {"end", "", "the final time"},
      {"cfl", "", "step * speed / cell width", "The speed is that of the cell's mean",
       "[a stable value](schemes.md#the-time-step)"},
      {"step", "", "a fixed step", "It wins over `cfl`, unless only `cfl` is given with `--set`"},
      {"max_steps", "", "stop after this many steps", "The run then counts as finished"},
      {"wall_limit", "", "seconds after which to write a checkpoint and stop"}};
}

Keys limiter_keys(const EquationInfo* info) {
  return {
      {"mode", "local", "where to limit",
       one_of(limiter_modes()) +
           ". `global` is the paper's, and `off` leaves the high-order scheme its shock capturing"},
      {"low_order", "subcycled", "the low-order scheme",
       one_of(low_order_kinds()) + ": see [LO schemes](implicit.md#lo-schemes)"},
      {"viscosity", "", "of graph viscosity, over the fastest speed of the data", "",
       "the least that is monotone"},
      {"constraints",
       info == nullptr ? "" : fmt::format("[{}]", fmt::join(info->default_constraints, ",")),
       "what is kept",
       "Any of [the equation's](#equation). For a system, each implies those before it. See "
       "[constraints](method.md#constraints)",
       "the equation's"},
      {"entropy_constants", "", "the K of Kruzhkov's entropies",
       fmt::format("Up to {}", max_entropies), "evenly within the bounds"},
      {"stages", "all", "those that are limited",
       one_of(limited_stages()) + ". The last alone is for a scalar law, and [keeps the order at "
                                  "smooth extrema](method.md#bounds-of-a-scalar)"},
      {"beta", "", "acceleration factor",
       "At least 1. A cell takes at most the number of its faces that are being limited",
       "that number"},
      {"max_iterations", "", "passes in a stage", "",
       fmt::format("{}; with the entropy inequality, {}", usual_passes, entropy_passes)},
      {"tolerance", "1e-8", "on the squared change in a pass, relative"}};
}

Keys solver_keys() {
  return {{"newton_tolerance", "1e-6", "on the residual, relative to that of the first guess",
           "A residual at round-off always passes"},
          {"newton_iterations", "20", "in a stage"},
          {"linear_tolerance", "1e-2", "of the first Newton iteration",
           "Later ones lie between a tenth of it and its square root"},
          {"linear_iterations", "200", "in a Newton iteration"},
          {"restart", "16", "the vectors that GMRES keeps", fmt::format("Up to {}", max_restart)},
          {"preconditioner", "", "of GMRES", one_of(preconditioners()),
           "`block`; `none` at [a small step in 2D](implicit.md#the-solver)"},
          {"precision", "single", "of the blocks",
           one_of(block_precisions()) + ". A stage that converges does not depend on it"}};
}

Keys output_keys() {
  return {
      {"formats", "[vtu]", "any of " + list_of(names_of(output_formats()), "and"),
       "`[]` writes no solution, unless the run fails or is plotted"},
      {"cells", "subcells", "in VTU: " + list_of(names_of(vtu_cells())),
       "High-order Lagrange cells can show overshoots between the nodes"},
      {"interval", "", "time between VTU files", "Steps are cut to hit these times exactly",
       "the first and the last state"},
      {"checkpoint_interval", "", "time between checkpoints", "See [checkpoints](checkpoints.md)"}};
}

}  // namespace corral
