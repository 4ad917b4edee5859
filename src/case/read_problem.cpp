// The tables that state the problem: equation, constants, initial and boundary values, source.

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

StateFormulas read_whole_state(Section& section, const Case& result) {
  StateFormulas formulas;
  for (const auto& formula : read_state(section, result, true)) formulas.push_back(formula.value());
  return formulas;
}

void forbid_state(Section& section, const Case& result, const std::string& reason) {
  for (const Variable& variable : result.info->primitive) section.forbid(variable.name, reason);
}

/// On a box, a periodic pair is two opposite sides.
void join_sides(Section& section, const std::string& name, const Value& tables, Box& box) {
  const std::vector<std::string> names = box_boundary_names(box.dim);
  if (name == "default") {
    section.forbid("partner", "the default joins all opposite sides that have no table");
    for (int side = 0; side < 2 * box.dim; side += 2) {
      if (tables.find(names[side]) != nullptr || tables.find(names[side + 1]) != nullptr) continue;
      box.periodic[side / 2] = true;
    }
    return;
  }
  const int side = static_cast<int>(std::find(names.begin(), names.end(), name) - names.begin());
  if (side >= 2 * box.dim) section.get("type").fail("only a side of the box can be periodic");
  const Entry partner = section.get("partner", names[side ^ 1]);
  if (names[partner.choice(names)] != names[side ^ 1]) {
    partner.fail(fmt::format("the partner of \"{}\" must be \"{}\"", name, names[side ^ 1]));
  }
  box.periodic[side / 2] = true;
}

/// Returns the section if it sets a condition, and null if it only makes a periodic pair.
const Section* read_boundary(Reader& reader, const Value& table) {
  Case& result = reader.result;
  const std::string name = lower_case(table.key);
  Section& section =
      reader.open(&table, "boundary." + name,
                  with_state_keys(result, {{"type", "", "state, outflow, wall or periodic"},
                                           {"partner", "", "the other side of a periodic pair"}}));
  const auto kind =
      section.get("type").choice<std::optional<BoundaryKind>>({{"state", BoundaryKind::state},
                                                               {"outflow", BoundaryKind::outflow},
                                                               {"wall", BoundaryKind::wall},
                                                               {"periodic", std::nullopt}});
  if (kind != BoundaryKind::state) {
    const bool type_was_overridden = table.find("type")->is_override;
    if (!type_was_overridden) forbid_state(section, result, "only the type \"state\" takes values");
  }
  if (!kind) {
    join_sides(section, name, *reader.document.find("boundary"), result.box);
    return nullptr;
  }
  section.forbid("partner", "only the type \"periodic\" has a partner");
  result.boundaries[name].kind = *kind;
  if (kind == BoundaryKind::state)
    result.boundaries[name].state = read_state(section, result, false);
  return &section;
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

void read_boundaries(Reader& reader) {
  const Value* tables = reader.document.find("boundary");
  if (tables == nullptr) return;
  if (tables->kind != Value::Kind::table) reader.open("boundary", {});
  const Box& box = reader.result.box;
  std::vector<std::string> names = box_boundary_names(box.dim);
  names.emplace_back("default");
  check_keys(*tables, "boundary.", names);

  std::map<std::string, const Section*> conditions;
  for (const Value& table : tables->items) {
    conditions[lower_case(table.key)] = read_boundary(reader, table);
  }
  for (int side = 0; side < 2 * box.dim; ++side) {
    const Section* section = conditions[names[side]];
    if (section != nullptr && box.periodic[side / 2]) {
      section->fail("this side is periodic, so it takes no other condition");
    }
  }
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
