#include "src/io/csv.hpp"

#include <fmt/format.h>

#include "src/io/output_file.hpp"
#include "src/mesh/cell_map.hpp"

namespace corral {
namespace {

std::string primitive_columns(const Snapshot& snapshot) {
  std::string text;
  for (const Variable& variable : components(snapshot.info.primitive, snapshot.mesh.dim)) {
    text += "," + variable.name;
  }
  return text + "\n";
}

void append_state(std::string& row, const Snapshot& snapshot, const Variables& state) {
  for (int i = 0; i < snapshot.equation.variables(); ++i) {
    fmt::format_to(std::back_inserter(row), ",{:.17g}", state.at(i));
  }
  row += '\n';
}

}  // namespace

void write_solution_csv(const std::filesystem::path& path, const Snapshot& snapshot) {
  const Mesh& mesh = snapshot.mesh;
  OutputFile file(path);
  file.append((mesh.dim == 1 ? "cell,x,weight" : "cell,x,y,weight") + primitive_columns(snapshot));
  CellMap map(mesh, snapshot.degree);
  CellValues values;
  std::string rows;
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    snapshot.primitive(cell, values);
    const std::vector<double>& weights = map.weights(cell);
    const std::vector<Point>& positions = map.positions(cell);
    rows.clear();
    for (int node = 0; node < map.points(); ++node) {
      const auto row = std::back_inserter(rows);
      fmt::format_to(row, "{},{:.17g}", cell, positions[node].x);
      if (mesh.dim == 2) fmt::format_to(row, ",{:.17g}", positions[node].y);
      fmt::format_to(row, ",{:.17g}", weights[node]);
      append_state(rows, snapshot, values[node]);
    }
    file.append(rows);
  }
  file.finish();
}

void write_profile_csv(const std::filesystem::path& path, const Snapshot& snapshot,
                       const std::function<Variables(Point)>& primitive) {
  constexpr int intervals = 4000;
  const Point first = snapshot.mesh.nodes.front();
  const Point last = snapshot.mesh.nodes.back();
  std::string text = "x" + primitive_columns(snapshot);
  for (int i = 0; i <= intervals; ++i) {
    const Point point = first + static_cast<double>(i) / intervals * (last - first);
    text += fmt::format("{:.17g}", point.x);
    append_state(text, snapshot, primitive(point));
  }
  write_file(path, text);
}

}  // namespace corral
