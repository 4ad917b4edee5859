#include "src/io/csv.hpp"

#include <fmt/format.h>

#include "src/base/text.hpp"
#include "src/io/shared_file.hpp"
#include "src/parallel/input_order.hpp"

namespace corral {
namespace {

std::vector<std::string> with_primitives(std::vector<std::string> columns, const EquationInfo& info,
                                         int dim) {
  for (const Variable& variable : components(info.primitive, dim)) columns.push_back(variable.name);
  return columns;
}

std::string csv_field(std::string name) {
  if (name.find_first_of("=+-@", name.find_first_not_of(' ')) == name.find_first_not_of(' '))
    name.insert(0, "'");
  if (name.find_first_of(",;\"") == std::string::npos) return name;
  replace_all(name, "\"", "\"\"");
  return '"' + name + '"';
}

}  // namespace

std::string csv_heading(const std::vector<std::string>& columns) {
  std::string text;
  for (const std::string& name : columns) text += (text.empty() ? "" : ",") + csv_field(name);
  return text + '\n';
}

void append_csv_row(std::string& text, const std::vector<double>& row) {
  fmt::format_to(std::back_inserter(text), "{:.17g}\n", fmt::join(row, ","));
}

std::vector<std::string> solution_columns(const EquationInfo& info, int dim) {
  std::vector<std::string> columns = {"cell", "weight"};
  columns.insert(columns.begin() + 1, axis_names.begin(), axis_names.begin() + dim);
  return with_primitives(columns, info, dim);
}

void visit_solution_rows(const Snapshot& snapshot, int cell, std::int64_t number,
                         const std::function<void(const std::vector<double>&)>& visit) {
  CellValues values;
  snapshot.primitive(cell, values);
  const auto& [positions, weights] = snapshot.layout.solution_points(cell);
  std::vector<double> row;
  for (std::size_t node = 0; node < values.size(); ++node) {
    row = {static_cast<double>(number)};
    for (int axis = 0; axis < snapshot.mesh.dim; ++axis) row.push_back(positions[node][axis]);
    row.push_back(weights[node]);
    row.insert(row.end(), values[node].begin(),
               values[node].begin() + snapshot.equation.variables());
    visit(row);
  }
}

void write_solution_csv(const std::filesystem::path& path, const Snapshot& snapshot) {
  const Mesh& mesh = snapshot.mesh;
  const std::string heading = csv_heading(solution_columns(snapshot.info, mesh.dim));
  SharedFile file(path, [&](const std::filesystem::path& temporary) {
    WritableFile(temporary, WritableFile::Mode::create, path).write(0, heading);
  });
  const auto append = [&](int cell, std::int64_t number, std::string& rows) {
    visit_solution_rows(snapshot, cell, number,
                        [&](const std::vector<double>& row) { append_csv_row(rows, row); });
  };
  auto position = static_cast<std::int64_t>(heading.size()) + bytes_before_own_range(mesh, append);
  gather_in_input_order(mesh, append, [&](InputRange /*range*/, const std::string& rows) {
    file.write(position, rows);
    position += static_cast<std::int64_t>(rows.size());
  });
  file.finish();
}

void write_profile_csv(const std::filesystem::path& path, const Snapshot& snapshot,
                       const std::function<Variables(Position)>& primitive) {
  // More than a plot has pixels across, so that a discontinuity looks sharp.
  constexpr int intervals = 4000;
  const auto [first, last] = bounding_box(snapshot.mesh);
  std::string text = csv_heading(with_primitives({"x"}, snapshot.info, snapshot.mesh.dim));
  for (int i = 0; i <= intervals; ++i) {
    const Position point = first + static_cast<double>(i) / intervals * (last - first);
    const Variables state = primitive(point);
    std::vector<double> row = {point.x};
    row.insert(row.end(), state.begin(), state.begin() + snapshot.equation.variables());
    append_csv_row(text, row);
  }
  write_file(path, text);
}

}  // namespace corral
