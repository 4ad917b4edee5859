#include "src/case/columns.hpp"

#include <algorithm>

#include "src/means/diagnostics.hpp"

namespace corral {

std::vector<std::string> load_columns(const Case& setup) {
  std::vector<std::string> columns;
  if (setup.has_momentum()) {
    for (const Variable& force : components({{"force", true}}, setup.dim()))
      columns.push_back(force.name);
    for (const Variable& moment : components({{"moment", setup.dim() == 3}}, setup.dim()))
      columns.push_back(moment.name);
  }
  columns.emplace_back("mass_flow");
  if (setup.viscosity) {
    for (const Variable& part : components({{"friction", true}, {"heat_flow"}}, setup.dim()))
      columns.push_back(part.name);
  }
  if (!setup.monitor.reference_area) return columns;
  columns.insert(columns.end(), {"lift", "drag"});
  if (setup.viscosity) columns.emplace_back("friction_drag");
  return columns;
}

std::string vector_of_column(const std::string& column) {
  const bool is_component = column.size() > 2 && column[column.size() - 2] == '_';
  return is_component ? column.substr(0, column.size() - 2) : "";
}

std::vector<std::string> history_columns(const Case& setup) {
  std::vector<std::string> columns = {"step", "time", "step_size"};
  for (const Variable& variable : components(setup.info->conserved, setup.dim()))
    columns.push_back("total_" + variable.name);
  for (std::string quantity : setup.quantities()) {
    std::replace(quantity.begin(), quantity.end(), '-', '_');
    columns.insert(columns.end(), {"minimum_" + quantity, "maximum_" + quantity});
  }
  for (const auto& count : limiter_counts) columns.emplace_back(count.first);
  for (const auto& count : solver_counts) {
    if (setup.has_solver()) columns.emplace_back(count.first);
  }
  if (setup.time.method.is_steady) columns.emplace_back("residual");
  for (const MonitorSettings::Boundary& boundary : setup.monitor.boundaries) {
    for (const std::string& column : load_columns(setup))
      columns.push_back(boundary.name + '_' + column);
  }
  for (const MonitorSettings::Integral& integral : setup.monitor.integrals)
    columns.push_back(integral.name);
  return columns;
}

}  // namespace corral
