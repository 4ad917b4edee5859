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
  Section& section = reader.open("equation", keys);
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
    // Later formulas may use a scalar parameter, such as gamma, by its name.
    if (variable.is_vector) continue;
    const double value = values[variable.name][0];
    const double in_formulas =
        reader.constants.constants.emplace(variable.name, value).first->second;
    if (in_formulas == value) continue;
    result.warnings.push_back(
        fmt::format("{}: is {}, but formulas take the constant of that name, which is {}",
                    section.get(variable.name).origin(), value, in_formulas));
  }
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
    result.source.conserved.push_back(read_formula_of_state(entry, reader));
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
