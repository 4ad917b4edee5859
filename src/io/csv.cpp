#include "src/io/csv.hpp"

#include <fmt/format.h>

#include "src/io/output_file.hpp"
#include "src/parallel/input_order.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

std::vector<std::string> with_primitives(std::vector<std::string> columns,
                                         const Snapshot& snapshot) {
  for (const Variable& variable : components(snapshot.info.primitive, snapshot.mesh.dim)) {
    columns.push_back(variable.name);
  }
  return columns;
}

std::string header(const std::vector<std::string>& columns) {
  return fmt::format("{}\n", fmt::join(columns, ","));
}

void append_state(std::string& row, const Snapshot& snapshot, const Variables& state) {
  for (int i = 0; i < snapshot.equation.variables(); ++i) {
    fmt::format_to(std::back_inserter(row), ",{:.17g}", state.at(i));
  }
  row += '\n';
}

}  // namespace

std::vector<std::string> solution_columns(const Snapshot& snapshot) {
  if (snapshot.mesh.dim == 1) return with_primitives({"cell", "x", "weight"}, snapshot);
  return with_primitives({"cell", "x", "y", "weight"}, snapshot);
}

void write_solution_csv(const std::filesystem::path& path, const Snapshot& snapshot) {
  const Mesh& mesh = snapshot.mesh;
  std::optional<OutputFile> file;
  ranks::on_root([&] { file.emplace(path).append(header(solution_columns(snapshot))); });
  CellValues values;
  const auto append = [&](int cell, std::int64_t number, std::string& rows) {
    snapshot.primitive(cell, values);
    const auto& [positions, weights] = snapshot.layout.solution_points(cell);

    for (std::size_t node = 0; node < values.size(); ++node) {
      const auto row = std::back_inserter(rows);
      fmt::format_to(row, "{},{:.17g}", number, positions[node].x);
      if (mesh.dim == 2) fmt::format_to(row, ",{:.17g}", positions[node].y);
      fmt::format_to(row, ",{:.17g}", weights[node]);
      append_state(rows, snapshot, values[node]);
    }
  };
  gather_in_input_order(mesh, append, [&](const std::string& rows) { file->append(rows); });
  ranks::on_root([&] { file->finish(); });
}

void write_profile_csv(const std::filesystem::path& path, const Snapshot& snapshot,
                       const std::function<Variables(Point)>& primitive) {
  constexpr int intervals = 4000;
  const auto [first, last] = bounding_box(snapshot.mesh);
  std::string text = header(with_primitives({"x"}, snapshot));
  for (int i = 0; i <= intervals; ++i) {
    const Point point = first + static_cast<double>(i) / intervals * (last - first);
    text += fmt::format("{:.17g}", point.x);
    append_state(text, snapshot, primitive(point));
  }
  write_file(path, text);
}

}  // namespace corral
