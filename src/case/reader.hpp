#pragma once
// The parts of the case reader: one function for each table.

#include <deque>

#include "src/case/case.hpp"
#include "src/case/section.hpp"
#include "src/mesh/gmsh/gmsh_mesh.hpp"

namespace corral {

/// A document that is being read into a Case.
struct Reader {
  explicit Reader(const Value& source) : document(source) {}

  const Value& document;
  Case result;
  Scope constants;
  std::string constants_text;  ///< Their table, in TOML.
  std::deque<Section> sections;
  Section* limiter = nullptr;
  Section* space = nullptr;
  std::optional<GmshMesh> mesh_file;
  Periodicity periodicity;

  Section& open(const std::string& name, std::vector<Key> keys) {
    return open(document.find(name), name, std::move(keys));
  }
  Section& open(const Value* table, const std::string& name, std::vector<Key> keys) {
    return sections.emplace_back(table, name, document.place, std::move(keys), constants);
  }
};

// In the order in which they must be called.
void read_constants(Reader& reader);
void read_mesh(Reader& reader);
void read_equation(Reader& reader);
void read_initial(Reader& reader);
void read_boundaries(Reader& reader);
void read_source(Reader& reader);
void read_exact(Reader& reader);
void read_space(Reader& reader);
void read_limiter(Reader& reader);
void read_time(Reader& reader);
void read_constraints(Reader& reader);
void read_solver(Reader& reader);
void read_output(Reader& reader);
void read_monitor(Reader& reader);
void build_imported_mesh(Reader& reader);

/// The fluxes and shock capturing of [space], whose defaults depend on the time method.
void read_space_fluxes(Reader& reader);

struct BoundaryTable {
  Section* section;
  std::optional<BoundaryCondition> condition;  ///< None if the type is periodic.
};

BoundaryTable read_boundary_table(Reader& reader, const Value& table, const std::string& name);

/// The groups that a key refers to: by exact name, or else by name in any letter case, or else by
/// number. Throws InputError if there is none.
std::vector<int> groups_named(const GmshMesh& file, const std::string& key,
                              const std::string& origin);

// Several tables hold a state, by the state keys. See read_state.cpp.

/// With `keeps_initial`, a variable that is left out has its initial value.
StateFormulas read_state(Section& section, const Case& result, bool keeps_initial);
bool has_state_keys(const Section& section, const Case& result);
void forbid_state(Section& section, const Case& result, const std::string& reason);

/// A formula that must be positive. If it is a constant, that is checked at once.
Formula read_positive(const Entry& entry, int dim);

/// The density p / (R T), and the pressure rho R T.
Formula density_of(const Formula& pressure, const Formula& temperature, const Case& result);
Formula pressure_of(const Formula& density, const Formula& temperature, const Case& result);

// The names of local values in formulas. See state_names.cpp.

/// The state, the other columns of solution.csv, and what a gas derives from them.
Scope::Names state_names(const Case& result);
/// Those, and the gradients.
Scope::Names names_with_gradients(const Case& result);

/// Warns if a constant hides one of the names that a formula uses.
void warn_of_hidden_names(const Entry& entry, const Scope::Names& names, Reader& reader);
Formula read_formula_of_state(const Entry& entry, const Scope::Names& names, Reader& reader);

/// The entries of a key that is a list with one for each axis, or else a scalar.
std::vector<Entry> entries_of(const Entry& entry, const Variable& variable, int dim);

/// A number for each axis.
Position read_position(const Entry& entry, int dim);

inline const std::string per_axis = "one for each dimension of the mesh";

}  // namespace corral
