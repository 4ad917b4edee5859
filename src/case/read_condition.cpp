// Reads one table [boundary.NAME].

#include <fmt/format.h>

#include "src/base/text.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

/// Whether a key belongs to the type, where none stands for periodic.
bool takes(std::optional<BoundaryKind> kind, const std::string& key, const Case& result) {
  if (!kind) return key == "partner";
  if (kind == BoundaryKind::inlet)
    return key == "total_pressure" || key == "total_temperature" || key == "direction";
  if (kind == BoundaryKind::outlet) return key == "pressure";
  if (kind == BoundaryKind::no_slip)
    return result.info->is_viscous() && (key == "velocity" || key == "temperature");
  const Keys keys = state_keys(result.info);
  return (kind == BoundaryKind::state || kind == BoundaryKind::far_field) &&
         std::any_of(keys.begin(), keys.end(), [&](const Key& each) { return each.name == key; });
}

void forbid_other_keys(Section& section, std::optional<BoundaryKind> kind, const Case& result) {
  for (const Key& key : boundary_keys(result.info)) {
    if (key.name == "type" || takes(kind, key.name, result)) continue;
    std::vector<std::string> types;
    for (const auto& [name, other] : boundary_types()) {
      if (takes(other, key.name, result)) types.push_back('"' + name + '"');
    }
    section.forbid(key.name, fmt::format("only the type {} takes this key", list_of(types)));
  }
}

StateFormulas read_reservoir(Section& section, BoundaryKind kind, const Case& result) {
  const bool is_inlet = kind == BoundaryKind::inlet;
  const Formula pressure =
      read_positive(section.get(is_inlet ? "total_pressure" : "pressure"), result.dim());
  // An outlet reads no density.
  StateFormulas total = {
      is_inlet ? density_of(pressure, read_positive(section.get("total_temperature"), result.dim()),
                            result)
               : pressure};
  total.resize(1 + result.dim(), {0.0, {}});
  total.push_back(pressure);
  if (!is_inlet || !section.has("direction")) return total;
  int axis = 0;
  for (const Entry& entry : section.get("direction").list(result.dim(), per_axis))
    total[1 + axis++] = entry.formula(result.dim(), true);
  return total;
}

BoundaryCondition read_no_slip(Section& section, const Case& result) {
  BoundaryCondition wall{BoundaryKind::no_slip, {{1.0, {}}}};
  if (section.has("velocity")) {
    for (const Entry& entry : section.get("velocity").list(result.dim(), per_axis))
      wall.state.push_back(entry.formula(result.dim(), true));
  }
  wall.state.resize(1 + result.dim(), {0.0, {}});
  wall.state.emplace_back(1.0, section.origin());
  if (!section.has("temperature")) return wall;
  wall.kind = BoundaryKind::isothermal;
  wall.state.back() =
      pressure_of(wall.state[0], read_positive(section.get("temperature"), result.dim()), result);
  return wall;
}

}  // namespace

BoundaryTable read_boundary_table(Reader& reader, const Value& table, const std::string& name) {
  const Case& result = reader.result;
  Section& section = reader.open(&table, "boundary." + toml_key(name), boundary_keys(result.info));
  const Entry type = section.get("type");
  const auto kind = type.choice(boundary_types());
  if (kind && has_reservoir(*kind) && !result.info->is_gas) {
    type.fail(fmt::format("this needs a gas, which the equation \"{}\" is not; try \"far-field\"",
                          result.info->name));
  }
  if (kind == BoundaryKind::no_slip && !result.info->is_viscous()) {
    type.fail(fmt::format(
        "a no-slip wall needs viscosity, which the equation \"{}\" lacks; take the type \"wall\"{}",
        result.info->name, result.info->is_gas ? ", or equation.name = \"navier-stokes\"" : ""));
  }
  // A type from the command line leaves the keys of the file's type unused.
  if (!type.value().is_override) forbid_other_keys(section, kind, result);
  if (!kind) return {&section, std::nullopt};
  if (kind == BoundaryKind::no_slip) return {&section, read_no_slip(section, result)};

  BoundaryCondition condition{*kind, {}};
  if (has_reservoir(*kind)) condition.state = read_reservoir(section, *kind, result);
  if (kind == BoundaryKind::state || kind == BoundaryKind::far_field)
    condition.state = read_state(section, result, !result.initial.empty());
  return {&section, condition};
}

}  // namespace corral
