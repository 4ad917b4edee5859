#include "src/case/reference.hpp"

#include <fmt/format.h>

#include "src/case/document.hpp"
#include "src/case/keys.hpp"

namespace corral {
namespace {

std::string capitalised(std::string words) {
  if (!words.empty())
    words[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(words[0])));
  return words;
}

std::string default_of(const Key& key) {
  if (key.fallback.empty()) return key.usual;
  const Value value = parse_value(key.fallback, {});
  return fmt::format("`{}`{}{}", value.kind == Value::Kind::number ? key.fallback : to_toml(value),
                     key.usual.empty() ? "" : "; ", key.usual);
}

std::string key_table(const Keys& keys) {
  std::string text = "| Key | Default | Meaning |\n|---|---|---|\n";
  for (const Key& key : keys) {
    text += fmt::format("| `{}` | {} | {}{}{} |\n", key.name, default_of(key),
                        capitalised(key.help), key.details.empty() ? "" : ". ", key.details);
  }
  return text;
}

std::string variable_list(const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const Variable& variable : variables)
    names.push_back(fmt::format("`{}`{}", variable.name, variable.is_vector ? " (a list)" : ""));
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string parameter_list(const EquationInfo& info) {
  std::vector<std::string> keys;
  keys.reserve(info.parameters.size());
  for (const Parameter& parameter : info.parameters) {
    keys.push_back(fmt::format(
        "`{}`{}: {}{}{}", parameter.name, parameter.is_vector ? " (a list)" : "", parameter.help,
        parameter.fallback.empty() ? "" : ", by default ", parameter.fallback));
  }
  if (const Key key = viscosity_key(); info.is_viscous())
    keys.push_back(fmt::format("`{}`: {}", key.name, key.help));
  return fmt::format("{}", fmt::join(keys, "; "));
}

std::string equation_tables() {
  std::string names =
      "| `name` | Further keys | State keys | Conserved variables |\n|---|---|---|---|\n";
  std::string choices =
      "| `name` | Constraints | By default | Volume fluxes | Face fluxes besides those "
      "|\n|---|---|---|---|---|\n";
  for (const EquationInfo& info : equations()) {
    names += fmt::format(
        "| `{}` | {} | {} | {} |\n", info.name, parameter_list(info),
        variable_list(info.primitive) +
            (info.is_gas ? ". `temperature` may take the place of `density` or of `pressure`" : ""),
        variable_list(info.conserved));
    std::vector<std::string> faces = names_of(face_fluxes(info));
    faces.resize(faces.size() - volume_fluxes(info).size());
    choices +=
        fmt::format("| `{}` | {} | {} | {} | {} |\n", info.name, code_list(info.constraints, "and"),
                    code_list(info.default_constraints, "and"),
                    code_list(names_of(volume_fluxes(info))), code_list(faces));
  }
  return names + "\n" + choices;
}

}  // namespace

std::string key_reference() {
  const auto section = [](const char* name, const std::string& body) {
    return fmt::format("\n## `[{}]`\n\n{}", name, body);
  };
  return "# All keys\n\n`corral keys` prints this page, from the declarations by which [a case "
         "file](case-file.md) is read.\n" +
         section("equation", equation_tables()) +
         section("constants",
                 fmt::format("Up to {} names for numbers, or for formulas of other constants.\n",
                             max_constants)) +
         section("mesh", key_table(mesh_keys())) +
         section("initial", "The state keys, as numbers or formulas, or else the one below.\n\n" +
                                key_table(initial_keys(nullptr))) +
         section("boundary.NAME",
                 "The types `state` and `far-field` also take the state keys, `outlet` takes "
                 "`pressure`, and `no-slip` may take `velocity` and `temperature`.\n\n" +
                     key_table(boundary_keys(nullptr))) +
         section("source", key_table(source_keys())) +
         section("exact",
                 "The state keys, or else the one below. The run then reports its errors.\n\n" +
                     key_table(exact_keys(nullptr))) +
         section("space", "A key of another method is ignored with a warning.\n\n" +
                              key_table(space_keys())) +
         section("time", key_table(time_keys())) + section("limiter", key_table(limiter_keys())) +
         section("solver",
                 "For [implicit steps](implicit.md#the-solver). An explicit run checks the table "
                 "and does not use it.\n\n" +
                     key_table(solver_keys())) +
         section("output", key_table(output_keys())) +
         section("monitor", "See [monitors](monitors.md).\n\n" + key_table(monitor_keys()));
}

}  // namespace corral
