#pragma once
// The one declaration of every key. The reader and the reference both take it from here.

#include <optional>

#include "src/equations/registry.hpp"
#include "src/implicit/settings.hpp"
#include "src/means/settings.hpp"
#include "src/mesh/mesh.hpp"
#include "src/space/scheme_info.hpp"

namespace corral {

struct Key {
  std::string name;
  std::string fallback;      ///< The default, in TOML; empty if there is no fixed one.
  std::string help;          ///< A few words, for messages and for the case as run.
  std::string details = {};  ///< What the reference adds, in Markdown.
  std::string usual = {};    ///< The default in words, if it depends on other keys.
};

using Keys = std::vector<Key>;

/// Named values, and what each stands for.
template <class T>
using Choices = std::vector<std::pair<std::string, T>>;

template <class T>
std::vector<std::string> names_of(const Choices<T>& choices) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) names.push_back(choice.first);
  return names;
}

enum class OutputFormat { vtu, csv };

Choices<CellShape> shape_choices();
Choices<std::optional<BoundaryKind>> boundary_types();  ///< None stands for periodic.
Choices<const SchemeInfo*> space_methods();
Choices<FluxKind> volume_fluxes(const EquationInfo& info);
Choices<FluxKind> face_fluxes(const EquationInfo& info);
Choices<SlopeLimiter> slope_limiters();
Choices<LimiterMode> limiter_modes();
Choices<LowOrderKind> low_order_kinds();
Choices<bool> limited_stages();  ///< True if inner stages are limited.
Choices<PreconditionerKind> preconditioners();
Choices<bool> block_precisions();  ///< True for single precision.
Choices<OutputFormat> output_formats();
Choices<bool> vtu_cells();  ///< True for Lagrange cells.
std::vector<std::string> time_method_names();
std::vector<std::string> equation_names();

/// The values of space.method whose schemes pass a test, each in quotes, joined by "or".
std::string quoted_methods(const std::function<bool(const SchemeInfo&)>& test);
/// The name of each scheme's shock capturing, and then "none".
std::vector<std::string> shock_capturing_names();

/// The value of space.shock_capturing for second-order subcells, and that of time.cfl for the
/// automatic step.
inline constexpr const char* muscl_subcells = "muscl";
inline constexpr const char* automatic_step = "auto";

// Defaults that hold only with certain values of other keys.
inline constexpr const char* implicit_subcell_weight = "0.15";
inline constexpr const char* steady_tolerance = "1e-10";
inline constexpr const char* steady_steps = "300";
inline constexpr const char* step_error_tolerance = "1e-4";
inline constexpr const char* first_order_subcell_weight = "0.3";
inline constexpr const char* usual_passes = "50";
inline constexpr const char* entropy_passes = "10";

/// A larger count of iterations or passes is taken to be a mistake.
inline constexpr int max_iteration_count = 1000000;

/// The most entries of the table [constants].
inline constexpr int max_constants = 1000;

// With no equation, these leave out what depends on it.
Keys equation_keys(const EquationInfo* info);
Keys mesh_keys();
Keys state_keys(const EquationInfo* info);
Keys initial_keys(const EquationInfo* info);
Keys boundary_keys(const EquationInfo* info);
Keys source_keys();
Keys exact_keys(const EquationInfo* info);
Keys space_keys();
Keys time_keys();
Keys limiter_keys();
Keys solver_keys();
Keys output_keys();
Keys monitor_keys();

Key viscosity_key();

/// Whether initial.from is a key of its own. It is not if a user's law has a variable of that name.
bool starts_from_run(const EquationInfo* info);

/// "`a`, `b` or `c`"
std::string code_list(std::vector<std::string> words, std::string_view last = "or");

}  // namespace corral
