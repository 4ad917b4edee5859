// Reads the tables [boundary.NAME], for a box or for a Gmsh mesh.

#include <fmt/format.h>

#include <algorithm>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/reader.hpp"

namespace corral {
namespace {

/// Gives the condition of [boundary.default] to every boundary that has none.
void apply_default(const std::optional<BoundaryCondition>& fallback, Case& result) {
  for (std::optional<BoundaryCondition>& condition : result.boundaries) {
    if (!condition) condition = fallback;
  }
}

/// Applies a periodic table on a box, where the partner is always the opposite side. A `side` past
/// the last boundary name stands for [boundary.default].
void make_box_side_periodic(Section& section, int side, const Value& tables, Box& box) {
  const std::vector<std::string> names = box_boundary_names(box.dim);
  if (side == static_cast<int>(names.size())) {
    section.forbid("partner", "the default joins all opposite sides that have no table");
    for (int axis = 0; axis < box.dim; ++axis) {
      const auto has_table = [&](int end) { return tables.find(names[2 * axis + end]) != nullptr; };
      if (!has_table(0) && !has_table(1)) box.periodic[axis] = true;
    }
    return;
  }
  if (side >= 2 * box.dim) section.get("type").fail("only a side of the box can be periodic");
  const Entry partner = section.get("partner", names[side ^ 1]);
  if (names[partner.choice(names)] != names[side ^ 1]) {
    partner.fail(fmt::format("the partner of \"{}\" must be \"{}\"", names[side], names[side ^ 1]));
  }
  box.periodic[side / 2] = true;
}

void read_box_boundaries(Reader& reader, const Value& tables) {
  Case& result = reader.result;
  Box& box = result.mesh.box;
  std::vector<std::string> names = box_boundary_names(box.dim);
  names.emplace_back("default");
  check_keys(tables, "boundary.", names);

  result.boundaries.resize(names.size());
  std::vector<const Section*> sections(names.size());
  for (const Value& value : tables.items) {
    const auto side = std::find(names.begin(), names.end(), lower_case(value.key)) - names.begin();
    const BoundaryTable table = read_boundary_table(reader, value, names[side]);
    result.boundaries[side] = table.condition;
    sections[side] = table.section;
    if (!table.condition)
      make_box_side_periodic(*table.section, static_cast<int>(side), tables, box);
  }
  for (int side = 0; side < 2 * box.dim; ++side) {
    if (!box.periodic[side / 2]) continue;
    if (result.boundaries[side])
      sections[side]->fail("this side is periodic, so it takes no other condition");
    result.mesh.periodic_boundaries.push_back(side);
  }
  const std::optional<BoundaryCondition> fallback = result.boundaries.back();
  result.boundaries.pop_back();
  apply_default(fallback, result);
}

constexpr const char* only_outer_is_periodic =
    "this group lies inside the mesh, and only the mesh's boundary can be periodic";

bool holds(const BoundaryPatch& patch, int group) {
  return std::binary_search(patch.groups.begin(), patch.groups.end(), group);
}

/// Matches the tables to the physical groups of a Gmsh mesh, and derives from them the condition of
/// each patch and the periodic pairs.
class GmshBoundaryReader {
 public:
  GmshBoundaryReader(Reader& reader, const GmshMesh& file)
      : reader_(reader), file_(file), tables_(file.groups().size()) {}

  void read(const Value& tables) {
    Case& result = reader_.result;
    std::optional<BoundaryTable> fallback;
    for (const Value& value : tables.items) {
      if (is_default(value.key)) {
        const BoundaryTable table = read_boundary_table(reader_, value, "default");
        if (fallback) table.section->fail("given twice; see also " + fallback->section->origin());
        table.section->forbid("partner", "only a named boundary has a partner");
        fallback = table;
        continue;
      }
      const std::string origin = fmt::format("{}: boundary.{}", value.place, toml_key(value.key));
      const std::vector<int> groups = groups_named(file_, value.key, origin);
      const BoundaryTable table = read_boundary_table(reader_, value, value.key);
      for (const int group : groups) {
        if (tables_[group]) {
          table.section->fail("given twice; see also " + tables_[group]->section->origin());
        }
        tables_[group] = table;
      }
    }
    for (int group = 0; group < static_cast<int>(tables_.size()); ++group) {
      resolve_periodicity(group);
      warn_of_open_faces(group);
    }
    for (const BoundaryPatch& patch : file_.patches()) {
      const bool stays_open = patch.is_inner && !is_cut(patch);
      std::optional<BoundaryCondition> condition = stays_open ? std::nullopt : condition_of(patch);
      if (!condition && !stays_open && fallback) condition = fallback->condition;
      result.boundaries.push_back(condition);
    }
    if (!fallback) return;
    const auto is_linked = [](const BoundaryPatch& patch) { return patch.linked_faces > 0; };
    if (!fallback->condition && reader_.periodicity.pairs.empty() &&
        std::none_of(file_.patches().begin(), file_.patches().end(), is_linked)) {
      fallback->section->fail(
          "the mesh file links no faces, so a periodic boundary needs its own table, with a "
          "partner");
    }
  }

 private:
  /// Whether the key means [boundary.default]. Another spelling, such as "Default", does so only if
  /// no group has exactly that name.
  bool is_default(const std::string& key) const {
    const auto is_named = [&](const BoundaryGroup& group) { return group.name == key; };
    return key == "default" ||
           (lower_case(key) == "default" &&
            std::none_of(file_.groups().begin(), file_.groups().end(), is_named));
  }

  bool is_inner(int group) const { return file_.groups()[group].is_inner; }

  /// Whether an inner patch becomes a boundary. That takes a table for a group that lies wholly
  /// inside the mesh, as a group like "all curves" is not meant to wall in the parts of a domain.
  bool is_cut(const BoundaryPatch& patch) const {
    return std::any_of(patch.groups.begin(), patch.groups.end(),
                       [&](int group) { return is_inner(group) && tables_[group]; });
  }

  void warn_of_open_faces(int group) {
    if (!tables_[group] || !tables_[group]->condition) return;
    int faces = 0;
    for (const BoundaryPatch& patch : file_.patches()) {
      if (patch.is_inner && holds(patch, group) && !is_cut(patch)) faces += patch.faces;
    }
    if (faces == 0) return;
    reader_.result.warnings.push_back(fmt::format(
        "{}: the condition holds only on the mesh's boundary, and the flow passes through the "
        "group's {} inner face{}. To make a boundary of a curve or surface inside the mesh, give "
        "it a group and a table of its own",
        tables_[group]->section->origin(), faces, faces == 1 ? "" : "s"));
  }

  /// Whether the file's $Periodic section is in use and links every boundary face of the group.
  bool is_fully_linked(int group) const {
    return reader_.periodicity.follows_file && !is_inner(group) &&
           std::all_of(
               file_.patches().begin(), file_.patches().end(), [&](const BoundaryPatch& patch) {
                 return patch.linked_faces == patch.faces || patch.is_inner || !holds(patch, group);
               });
  }

  std::optional<int> partner_of(int group) const {
    const std::optional<BoundaryTable>& table = tables_[group];
    if (!table || table->condition || !table->section->has("partner")) return std::nullopt;
    const Entry partner = table->section->get("partner");
    const std::vector<int> found = groups_named(file_, partner.text(), partner.origin());
    if (found.size() > 1) partner.fail("several boundaries have this name; give a number");
    if (is_inner(found[0])) partner.fail(only_outer_is_periodic);
    return found[0];
  }

  /// Records what a group's table means for periodicity. A boundary condition overrides the file's
  /// links. A periodic table needs a partner, unless the file links the group or another table
  /// names it as its partner.
  void resolve_periodicity(int group) {
    const std::optional<BoundaryTable>& table = tables_[group];
    if (!table) return;
    Periodicity& periodicity = reader_.periodicity;
    if (!table->condition && is_inner(group))
      table->section->get("type").fail(only_outer_is_periodic);
    if (table->condition) {
      if (!is_fully_linked(group)) return;
      periodicity.unlinked_groups.push_back(group);
      reader_.result.warnings.push_back(
          table->section->origin() +
          ": this replaces the periodicity that the mesh file has there");
    } else if (const std::optional<int> partner = partner_of(group)) {
      const std::optional<BoundaryTable>& other = tables_[*partner];
      if (other && other->condition)
        other->section->fail("this boundary is periodic, so it takes no other condition");
      // Two tables that name each other give one pair.
      if (partner_of(*partner) == group && *partner < group) return;
      periodicity.pairs.push_back({group, *partner, table->section->get("partner").origin()});
    } else if (!is_fully_linked(group)) {
      for (int other = 0; other < static_cast<int>(tables_.size()); ++other) {
        if (partner_of(other) == group) return;
      }
      table->section->get("partner");  // Throws the error for a missing key.
    }
  }

  /// The condition of a patch. If it is in several groups, their conditions must agree.
  std::optional<BoundaryCondition> condition_of(const BoundaryPatch& patch) const {
    const BoundaryTable* chosen = nullptr;
    for (const int group : patch.groups) {
      const std::optional<BoundaryTable>& table = tables_[group];
      if (!table || !table->condition) continue;
      if (chosen != nullptr && chosen->section != table->section &&
          !is_same_valueless_type(*chosen, *table)) {
        table->section->fail("some of these faces already have a condition, from " +
                             chosen->section->origin());
      }
      chosen = &*table;
    }
    return chosen != nullptr ? chosen->condition : std::nullopt;
  }

  /// Whether both have the same type of condition, and that type takes no values.
  static bool is_same_valueless_type(const BoundaryTable& a, const BoundaryTable& b) {
    return a.condition && b.condition && a.condition->kind == b.condition->kind &&
           a.condition->state.empty();
  }

  Reader& reader_;
  const GmshMesh& file_;
  std::vector<std::optional<BoundaryTable>> tables_;  // By group.
};

}  // namespace

std::vector<int> groups_named(const GmshMesh& file, const std::string& key,
                              const std::string& origin) {
  std::array<std::vector<int>, 3> matches;
  std::vector<std::string> names;
  for (const BoundaryGroup& group : file.groups()) {
    const int index = static_cast<int>(names.size());
    if (!key.empty() && group.name == key) matches[0].push_back(index);
    if (!key.empty() && lower_case(group.name) == lower_case(key)) matches[1].push_back(index);
    if (std::to_string(group.number) == key) matches[2].push_back(index);
    names.push_back(group.name.empty() ? std::to_string(group.number) : group.name);
  }
  for (std::vector<int>& found : matches) {
    if (found.empty()) continue;
    // A key that fits groups on the boundary does not also cut the mesh. Those groups come first.
    const auto is_inner = [&](int group) { return file.groups()[group].is_inner; };
    if (!is_inner(found[0]))
      found.erase(std::find_if(found.begin(), found.end(), is_inner), found.end());
    return found;
  }
  names.emplace_back("default");
  const std::string& loss = file.empty_groups_warning();
  throw InputError(fmt::format("{}: no physical group on the mesh's faces is named \"{}\"{}",
                               origin, key, loss.empty() ? advice(key, names) : ". " + loss));
}

void read_boundaries(Reader& reader) {
  const Value* found = reader.document.find("boundary");
  const Value tables = found != nullptr ? *found : Value{};
  if (tables.kind != Value::Kind::table) reader.open("boundary", {});
  if (reader.mesh_file) {
    GmshBoundaryReader(reader, *reader.mesh_file).read(tables);
  } else {
    read_box_boundaries(reader, tables);
  }
}

}  // namespace corral
