// The tables that state the problem: equation, initial, source and exact.

#include <fmt/format.h>

#include <algorithm>

#include "src/base/encoding.hpp"
#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

/// A relative path starts from the case file's folder, or else from the working directory, which is
/// where output folders go by default.
EarlierRun read_earlier_run(Section& section, const Case& result) {
  namespace fs = std::filesystem;
  const Entry from = section.get("from");
  if (from.text().empty()) from.fail("must name the output folder of a run");
  std::string name = from.text();
  std::error_code ignored;
  const fs::path beside_case = fs::path(result.file).parent_path();
  if (!fs::exists(name, ignored) && !fs::exists(beside_case / name, ignored))
    std::replace(name.begin(), name.end(), '\\', '/');
  const bool is_beside_case = fs::exists(beside_case / name, ignored) &&
                              !(from.value().is_override && fs::exists(name, ignored));
  const fs::path folder = is_beside_case ? beside_case / name : fs::path(name);

  Value absolute = from.value();
  absolute.kind = Value::Kind::text;
  absolute.text = as_valid_utf8(fs::absolute(folder).string());
  section.record("from", absolute);
  return {folder, from.origin()};
}

/// Later formulas may use a scalar parameter, such as gamma, by its name.
void add_constant(const std::string& name, double value, Section& section, Reader& reader) {
  const double in_formulas = reader.constants.constants.emplace(name, value).first->second;
  if (in_formulas == value) return;
  reader.result.warnings.push_back(
      fmt::format("{}: is {}, but formulas take the constant of that name, which is {}",
                  section.get(name).origin(), value, in_formulas));
}

void read_viscosity(Section& section, Reader& reader) {
  const Entry entry = section.get("viscosity");
  const Scope::Names names = {
      {"temperature", formula::Expression::input(formula::temperature_input)}};
  warn_of_hidden_names(entry, names, reader);
  const Formula& viscosity = reader.result.viscosity.emplace(entry.formula(0, false, names));
  if (!viscosity.is_constant()) return;
  add_constant("viscosity", entry.number_at_least(0), section, reader);
}

/// The keys of Navier-Stokes in the table of an inviscid gas. They are an error, unless the command
/// line changed the equation and they are left over in the file.
Keys viscous_keys_for(const Value& table, const EquationInfo& info) {
  Keys keys;
  for (const char* key : {"viscosity", "prandtl"}) {
    if (info.is_gas && !info.is_viscous() && table.find(key) != nullptr)
      keys.push_back({key, {}, {}});
  }
  return keys;
}

}  // namespace

void read_equation(Reader& reader) {
  Case& result = reader.result;
  const std::vector<std::string> names = equation_names();
  const Value* table = reader.document.find("equation");
  if (const Value* name = table->find("name")) {
    result.info = &equations()[Entry(*name, "equation.name", reader.constants).choice(names)];
  }
  // If the name is missing, accept every equation's keys, so that the error is about the name.
  Keys keys = equation_keys(result.info);
  for (const EquationInfo& info : equations()) {
    for (const Parameter& parameter : info.parameters) {
      if (result.info == nullptr) keys.push_back({parameter.name, {}, {}});
    }
  }
  if (result.info == nullptr) keys.push_back(viscosity_key());
  const Keys unused = result.info == nullptr ? Keys() : viscous_keys_for(*table, *result.info);
  keys.insert(keys.end(), unused.begin(), unused.end());
  Section& section = reader.open("equation", keys);
  for (const Key& key : unused) {
    if (!section.is_override("name") || section.is_override(key.name))
      section.forbid(key.name, "needs equation.name = \"navier-stokes\"");
  }
  result.info = &equations()[section.get("name").choice(names)];
  if (result.dim() > result.info->highest_dim) {
    section.get("name").fail(
        fmt::format("the equation \"{}\" has no form in {}D, which is the mesh's dimension",
                    result.info->name, result.dim()));
  }

  ParameterValues& values = result.parameters;
  for (const Parameter& parameter : result.info->parameters) {
    const Variable variable{parameter.name, parameter.is_vector};
    for (const Entry& entry : entries_of(section.get(variable.name), variable, result.dim())) {
      values[variable.name].push_back(entry.number_above(parameter.above));
    }
    if (!variable.is_vector) add_constant(variable.name, values[variable.name][0], section, reader);
  }
  if (result.info->is_viscous()) read_viscosity(section, reader);
  result.equation = result.info->make(result.dim(), values);
}

void read_initial(Reader& reader) {
  Case& result = reader.result;
  Section& section = reader.open("initial", initial_keys(result.info));
  if (starts_from_run(result.info) && section.has("from"))
    result.from = read_earlier_run(section, result);
  if (!result.from || has_state_keys(section, result))
    result.initial = read_state(section, result, false);
}

void read_source(Reader& reader) {
  if (reader.document.find("source") == nullptr) return;
  Case& result = reader.result;
  Section& section = reader.open("source", source_keys());
  if (const auto gravity = section.find("gravity")) {
    if (!result.info->is_gas) {
      gravity->fail(fmt::format(
          "this needs a gas, which the equation \"{}\" is not; write the force in source.conserved",
          result.info->name));
    }
    result.source.gravity = read_position(*gravity, result.dim());
    result.source.gravity_origin = gravity->origin();
    if (!section.has("conserved")) return;
  }
  std::vector<std::string> names;
  for (const Variable& variable : components(result.info->conserved, result.dim())) {
    names.push_back(variable.name);
  }
  for (const Entry& entry :
       section.get("conserved").list(static_cast<int>(names.size()), list_of(names, "and"))) {
    result.source.conserved.push_back(read_formula_of_state(entry, state_names(result), reader));
  }
}

void read_exact(Reader& reader) {
  const Value* table = reader.document.find("exact");
  if (table == nullptr) return;
  Case& result = reader.result;
  Section& section = reader.open("exact", exact_keys(result.info));
  const auto riemann = section.find("riemann");
  if (riemann && riemann->boolean()) {
    forbid_state(section, result, "give either formulas or riemann = true");
    if (result.initial.empty()) riemann->fail("needs the formulas of the jump in [initial]");
    result.exact.riemann_origin = riemann->origin();
  } else if (!riemann || table->items.size() > 1) {
    result.exact.state = read_state(section, result, false);
  }
}

}  // namespace corral
