// The tables that state the problem: equation, constants, initial, source and exact.

#include <fmt/format.h>

#include <algorithm>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

std::vector<Entry> entries_of(const Entry& entry, const Variable& variable, int dim) {
  return variable.is_vector ? entry.list(dim, per_axis) : entry.list(1, "it is a scalar");
}

StateFormulas read_whole_state(Section& section, const Case& result) {
  StateFormulas formulas;
  for (const auto& formula : read_state(section, result, true)) formulas.push_back(formula.value());
  return formulas;
}

/// The command line may define a new constant, but one that resembles another is probably a slip.
void warn_of_slips(const Value& constants, Case& result) {
  std::vector<std::string> written;
  for (const Value& value : constants.items) {
    if (!value.is_added) written.push_back(value.key);
  }
  for (const Value& value : constants.items) {
    const std::string guess = value.is_added ? closest(value.key, written) : "";
    if (guess.empty()) continue;
    result.warnings.push_back(
        fmt::format("{}: this does not change the constant \"{}\"", value.place, guess));
  }
}

}  // namespace

std::vector<Key> with_state_keys(const Case& result, std::vector<Key> keys) {
  for (const Variable& variable : result.info->primitive) {
    keys.push_back(
        {variable.name, "",
         variable.is_vector ? "a number or formula per dimension" : "a number or formula"});
  }
  return keys;
}

std::vector<std::optional<Formula>> read_state(Section& section, const Case& result,
                                               bool is_required) {
  std::vector<std::optional<Formula>> formulas;
  for (const Variable& variable : result.info->primitive) {
    if (!is_required && !section.has(variable.name)) {
      formulas.resize(formulas.size() + (variable.is_vector ? result.dim() : 1));
      continue;
    }
    for (const Entry& entry : entries_of(section.get(variable.name), variable, result.dim())) {
      formulas.emplace_back(entry.formula(result.dim(), true));
    }
  }
  return formulas;
}

void forbid_state(Section& section, const Case& result, const std::string& reason) {
  for (const Variable& variable : result.info->primitive) section.forbid(variable.name, reason);
}

void read_constants(Reader& reader) {
  const Value* table = reader.document.find("constants");
  if (table == nullptr) return;
  if (table->kind != Value::Kind::table) reader.open("constants", {});
  reader.constants_text = "\n[constants]\n";
  warn_of_slips(*table, reader.result);

  // A constant may use others, in any order. Each round settles those whose names are all known.
  std::vector<Value> open = table->items;
  while (!open.empty()) {
    std::vector<Value> unsettled;
    std::string first_error;
    for (const Value& value : open) {
      const Entry entry(value, "constants." + toml_key(value.key), reader.constants);
      if (!Formula::is_free_name(value.key)) {
        entry.fail("a constant's name is a word other than x, y, t, pi and the functions");
      }
      try {
        const double number = entry.number();
        reader.constants.constants[value.key] = number;
        reader.constants_text += fmt::format("{} = {}\n", value.key, to_toml(value));
      } catch (const InputError& error) {
        if (first_error.empty()) first_error = error.what();
        unsettled.push_back(value);
      }
    }
    if (unsettled.size() == open.size()) throw InputError(first_error);
    open = unsettled;
  }
}

void read_equation(Reader& reader) {
  Case& result = reader.result;
  std::vector<std::string> names;
  for (const EquationInfo& info : equations()) names.push_back(info.name);
  std::vector<Key> keys = {{"name", "", list_of(names)}};

  const Value* name = reader.document.find("equation")->find("name");
  if (name != nullptr) {
    result.info = &equations()[Entry(*name, "equation.name", reader.constants).choice(names)];
  }
  for (const EquationInfo& info : equations()) {
    if (result.info != nullptr && result.info != &info) continue;
    for (const Parameter& parameter : info.parameters) {
      keys.push_back({parameter.name, parameter.fallback, parameter.help});
    }
  }
  Section& section = reader.open("equation", keys);
  result.info = &equations()[section.get("name").choice(names)];

  ParameterValues values;
  for (const Parameter& parameter : result.info->parameters) {
    const Variable variable{parameter.name, parameter.is_vector};
    for (const Entry& entry : entries_of(section.get(variable.name), variable, result.dim())) {
      values[variable.name].push_back(entry.number_above(parameter.above));
    }
    // Later formulas may use a scalar parameter, such as gamma, by its name.
    if (!variable.is_vector) {
      reader.constants.constants.emplace(variable.name, values[variable.name][0]);
    }
  }
  result.equation = result.info->make(result.dim(), values);
}

void read_initial(Reader& reader) {
  Section& section = reader.open("initial", with_state_keys(reader.result, {}));
  reader.result.initial = read_whole_state(section, reader.result);
}

void read_source(Reader& reader) {
  if (reader.document.find("source") == nullptr) return;
  Case& result = reader.result;
  Section& section = reader.open("source", {{"conserved", "", "a formula per conserved variable"}});
  std::vector<std::string> names;
  for (const Variable& variable : components(result.info->conserved, result.dim())) {
    names.push_back(variable.name);
  }
  for (const Entry& entry :
       section.get("conserved").list(static_cast<int>(names.size()), list_of(names, "and"))) {
    result.source.push_back(entry.formula(result.dim(), true));
  }
}

void read_exact(Reader& reader) {
  const Value* table = reader.document.find("exact");
  if (table == nullptr) return;
  Case& result = reader.result;
  Section& section = reader.open(
      "exact", with_state_keys(result, {{"riemann", "", "solve the initial jump exactly"}}));
  const auto riemann = section.find("riemann");
  if (riemann && riemann->boolean()) {
    forbid_state(section, result, "give either formulas or riemann = true");
    result.exact.riemann_origin = riemann->origin();
  } else if (!riemann || table->items.size() > 1) {
    result.exact.state = read_whole_state(section, result);
  }
}

}  // namespace corral
