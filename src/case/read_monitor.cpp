// The tables [monitor] and [monitor.integrals].

#include <fmt/format.h>

#include <set>

#include "src/base/text.hpp"
#include "src/case/columns.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

/// A name becomes part of a file's name, which has at most 255 bytes, and escaping can triple it.
constexpr std::size_t max_name_length = 72;

void check_name(const std::string& name, const Entry& entry) {
  const auto is_control = [](unsigned char c) { return c < ' '; };
  if (name.empty() || std::any_of(name.begin(), name.end(), is_control))
    entry.fail("a name must not be empty, nor hold a line break or another control character");
}

std::vector<int> patches_named(const Reader& reader, const Entry& entry) {
  if (!reader.mesh_file)
    return {static_cast<int>(entry.choice(box_boundary_names(reader.result.dim())))};
  const std::vector<int> groups = groups_named(*reader.mesh_file, entry.text(), entry.origin());
  std::vector<int> patches;
  for (std::size_t patch = 0; patch < reader.mesh_file->patches().size(); ++patch) {
    const std::vector<int>& own = reader.mesh_file->patches()[patch].groups;
    if (std::find_first_of(own.begin(), own.end(), groups.begin(), groups.end()) != own.end())
      patches.push_back(static_cast<int>(patch));
  }
  return patches;
}

void read_monitored_boundaries(Reader& reader, const Entry& list) {
  std::set<std::string> names;
  for (const Entry& entry : list.list()) {
    const std::string name = entry.text();
    check_name(name, entry);
    reader.result.monitor.boundaries.push_back(
        {name, entry.origin(), patches_named(reader, entry)});
    if (name.size() > max_name_length)
      entry.fail(fmt::format("a name has at most {} bytes here; give the group's number instead",
                             max_name_length));
    if (!names.insert(lower_case(name)).second)
      entry.fail(fmt::format("\"{}\" is given twice", name));
  }
}

/// Beyond 1D, one point may stand for a list of one.
void read_probes(const Entry& list, Case& result) {
  std::vector<Entry> points = list.list();
  if (result.dim() > 1 && !points.empty() && points[0].value().kind != Value::Kind::list)
    points = {list};
  for (const Entry& point : points)
    result.monitor.probes.push_back({read_position(point, result.dim()), point.origin()});
}

void read_integrals(Reader& reader, const Value& table) {
  Case& result = reader.result;
  Keys keys;
  for (const Value& value : table.items) keys.push_back({value.key, {}, {}});
  Section& section =
      reader.open(&table, "monitor.integrals", table.kind == Value::Kind::table ? keys : Keys());
  const Scope::Names names = names_with_gradients(result);
  for (const Key& key : keys) {
    const Entry entry = section.get(key.name);
    check_name(key.name, entry);
    const std::vector<std::string> taken = history_columns(result);
    if (std::count(taken.begin(), taken.end(), key.name) > 0)
      entry.fail("history.csv has a column of this name already");
    const Formula formula = read_formula_of_state(entry, names, reader);
    if (formula.expression().inputs().has_gradient() && !result.space.scheme->has_gradients) {
      entry.fail("gradients need space.method = " +
                 quoted_methods([](const SchemeInfo& scheme) { return scheme.has_gradients; }));
    }
    result.monitor.integrals.push_back({key.name, formula});
  }
}

}  // namespace

void read_monitor(Reader& reader) {
  const Value* table = reader.document.find("monitor");
  if (table == nullptr) return;
  Case& result = reader.result;
  Section& section = reader.open("monitor", monitor_keys());
  if (const auto list = section.find("boundaries")) read_monitored_boundaries(reader, *list);
  if (const auto area = section.find("reference_area")) {
    const double size = area->number_above(0);
    if (result.has_momentum() && result.free_stream_kind()) {
      result.monitor.reference_area = size;
      result.monitor.area_origin = area->origin();
    } else {
      result.warnings.push_back(
          area->origin() +
          ": lift and drag need a momentum and a far field, so they are not given");
    }
  }
  if (const auto point = section.find("reference_point"))
    result.monitor.reference_point = read_position(*point, result.dim());
  if (const auto direction = section.find("lift_direction")) {
    result.monitor.lift_direction = read_position(*direction, result.dim());
    result.monitor.lift_origin = direction->origin();
  }
  if (const auto list = section.find("probes")) read_probes(*list, result);
  if (const Value* integrals = table->find("integrals")) read_integrals(reader, *integrals);
}

}  // namespace corral
