#include "corral/run.hpp"

#include <fmt/format.h>

#include "src/base/text.hpp"
#include "src/case/columns.hpp"
#include "src/case/text_file.hpp"
#include "src/io/csv.hpp"
#include "src/parallel/ranks.hpp"
#include "src/parallel/runtime.hpp"
#include "src/simulation/schedule.hpp"
#include "src/simulation/simulation.hpp"

namespace corral {
namespace {

int open_sessions = 0;

std::size_t index_of(const std::string& name, const std::vector<std::string>& names,
                     const char* kind) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return found - names.begin();
  throw std::invalid_argument(fmt::format("unknown {} \"{}\"{}", kind, name, advice(name, names)));
}

/// Refuses a mesh with fewer cells than ranks. The executable lets surplus ranks exit, but a
/// library user's own collective calls would wait for them.
Case case_for_all_ranks(const std::function<Case()>& read) {
  if (open_sessions == 0) throw std::logic_error("a corral::Run needs a corral::Session");
  Case setup;
  ranks::together([&] { setup = read(); });
  if (forecast_mesh(setup).cells >= ranks::count()) return setup;
  throw InputError(setup.origins.cells + ": the mesh has fewer cells than there are ranks");
}

}  // namespace

struct Session::Parts {
  explicit Parts(const std::vector<std::string>& options) : runtime(options) {}

  ranks::Session ranks;
  Runtime runtime;
};

Session::Session(const std::vector<std::string>& kokkos_options) {
  if (open_sessions > 0) throw std::logic_error("there is a corral::Session already");
  parts_ = std::make_unique<Parts>(kokkos_options);
  ++open_sessions;
}

Session::~Session() { --open_sessions; }

struct Run::Parts {
  explicit Parts(const std::function<Case()>& read) : simulation(case_for_all_ranks(read)) {}

  void step_toward(double time) {
    simulation.step_toward(
        std::min(time, next_output(simulation.setup(), simulation.statistics().time)));
  }

  Simulation simulation;
};

Run::Run(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Run::Run(const std::filesystem::path& case_file, const std::vector<std::string>& overrides)
    : Run(std::make_unique<Parts>([&] { return read_case(read_document(case_file), overrides); })) {
}

Run Run::from_text(const std::string& toml, const std::vector<std::string>& overrides) {
  return Run(std::make_unique<Parts>(
      [&] { return read_case(parse_document(with_plain_spacing(toml), "case"), overrides); }));
}

Run::~Run() = default;
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;

bool Run::is_done() const { return parts_->simulation.is_done(); }

void Run::step() {
  if (!is_done()) parts_->step_toward(HUGE_VAL);
}

void Run::step_to(double time) {
  while (!is_done() && this->time() < time) parts_->step_toward(time);
}

double Run::time() const { return parts_->simulation.statistics().time; }
std::int64_t Run::steps() const { return parts_->simulation.statistics().steps; }

std::vector<std::string> Run::field_names() const {
  const Case& setup = parts_->simulation.setup();
  return solution_columns(*setup.info, setup.dim());
}

std::vector<double> Run::field(const std::string& name) const {
  const std::size_t column = index_of(name, field_names(), "field");
  const Snapshot snapshot = parts_->simulation.snapshot();
  const Mesh& mesh = snapshot.mesh;
  std::vector<double> field;
  for (int next = 0; next < mesh.owned_cells; ++next) {
    visit_solution_rows(snapshot, mesh.cell_of_input(next), mesh.input_number(next),
                        [&](const std::vector<double>& row) { field.push_back(row[column]); });
  }
  return field;
}

double Run::minimum(const std::string& quantity) const {
  const Simulation& simulation = parts_->simulation;
  return simulation.statistics().extrema.lowest.at(
      index_of(quantity, simulation.setup().quantities(), "quantity"));
}

double Run::maximum(const std::string& quantity) const {
  const Simulation& simulation = parts_->simulation;
  return simulation.statistics().extrema.highest.at(
      index_of(quantity, simulation.setup().quantities(), "quantity"));
}

BoundaryLoad Run::boundary(const std::string& name) const {
  const Case& setup = parts_->simulation.setup();
  const std::vector<std::string> columns = load_columns(setup);
  std::size_t next =
      index_of(name, names_in(setup.monitor.boundaries), "monitored boundary") * columns.size();
  BoundaryLoad load;
  for (const std::string& column : columns) {
    const double value = parts_->simulation.readings().loads.at(next++);
    if (vector_of_column(column) == "force") load.force.push_back(value);
    if (column.rfind("moment", 0) == 0) load.moments.push_back(load.moment = value);
    if (column == "mass_flow") load.mass_flow = value;
    if (column == "lift") load.lift = value;
    if (column == "drag") load.drag = value;
    if (vector_of_column(column) == "friction") load.friction.push_back(value);
    if (column == "heat_flow") load.heat_flow = value;
    if (column == "friction_drag") load.friction_drag = value;
  }
  return load;
}

double Run::integral(const std::string& name) const {
  const Simulation& simulation = parts_->simulation;
  return simulation.readings().integrals.at(
      index_of(name, names_in(simulation.setup().monitor.integrals), "integral"));
}

double Run::probe(int index, const std::string& variable) const {
  const Case& setup = parts_->simulation.setup();
  const std::size_t probes = setup.monitor.probes.size();
  if (index < 0 || static_cast<std::size_t>(index) >= probes)
    throw std::invalid_argument(
        fmt::format("there is no probe {}; the case has {}, which count from 0", index, probes));
  const std::size_t column =
      index_of(variable, names_in(components(setup.info->primitive, setup.dim())), "variable");
  return parts_->simulation.readings().probes.at(static_cast<std::size_t>(index) * max_variables +
                                                 column);
}

std::vector<double> Run::surface(const std::string& name, const std::string& column) const {
  const Simulation& simulation = parts_->simulation;
  const std::size_t boundary =
      index_of(name, names_in(simulation.setup().monitor.boundaries), "monitored boundary");
  const std::size_t index = index_of(column, simulation.monitors().surface_columns(), "column");
  std::vector<double> values;
  for (const std::vector<double>& row : simulation.surface(static_cast<int>(boundary)))
    values.push_back(row[index]);
  return values;
}

double Run::conservation_defect() const {
  return parts_->simulation.statistics().conservation_defect;
}

const std::vector<std::string>& Run::warnings() const {
  return parts_->simulation.setup().warnings;
}

}  // namespace corral
