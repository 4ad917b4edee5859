#include "src/io/vtk_series.hpp"

#include <fmt/format.h>

#include "src/io/vtu_file.hpp"
#include "src/mesh/cell_map.hpp"

namespace corral {
namespace {

/// The VTK cells that stand for one cell of the mesh.
struct Pattern {
  std::uint8_t type;
  std::size_t corners;     ///< Points of each.
  std::vector<int> nodes;  ///< Of all, one after another.
};

Pattern subcells(int dim, int degree) {
  Pattern pattern = dim == 1 ? Pattern{3, 2, {}} : Pattern{9, 4, {}};
  for (int j = 0; j < (dim == 1 ? 1 : degree); ++j) {
    for (int i = 0; i < degree; ++i) {
      const int node = j * (degree + 1) + i;
      pattern.nodes.insert(pattern.nodes.end(), {node, node + 1});
      if (dim == 2)
        pattern.nodes.insert(pattern.nodes.end(), {node + degree + 2, node + degree + 1});
    }
  }
  return pattern;
}

/// VTK's order: corners, then the bottom, right, top and left edges, then the interior.
Pattern lagrange_cell(int dim, int degree) {
  const int n = degree + 1;
  std::vector<int> nodes = {0, degree};
  if (dim == 2) nodes.insert(nodes.end(), {n * n - 1, n * degree});
  for (const int side : dim == 1 ? std::vector{2} : std::vector{2, 1, 3, 0}) {
    for (int k = 1; k < degree; ++k) nodes.push_back(side_node(degree, side, k));
  }
  for (int j = 1; dim == 2 && j < degree; ++j) {
    for (int i = 1; i < degree; ++i) nodes.push_back(j * n + i);
  }
  return {static_cast<std::uint8_t>(dim == 1 ? 68 : 70), nodes.size(), nodes};
}

/// Makes the arrays of a snapshot. Each cell has its own points, the first direction fastest.
class Grid {
 public:
  Grid(const Snapshot& snapshot, bool is_lagrange)
      : snapshot_(snapshot),
        is_lagrange_(is_lagrange),
        pattern_((is_lagrange ? lagrange_cell : subcells)(snapshot.mesh.dim, snapshot.degree)),
        map_(snapshot.mesh, snapshot.degree),
        cells_(snapshot.mesh.owned_cells) {}

  std::size_t points() const { return std::size_t{1} * cells_ * map_.points(); }
  std::size_t vtk_cells() const { return cells_ * pattern_.nodes.size() / pattern_.corners; }

  std::vector<VtuArray> arrays() {
    std::vector<VtuArray> list;
    int first = 0;
    for (const Variable& variable : snapshot_.info.primitive) {
      const int count = variable.is_vector ? snapshot_.mesh.dim : 1;
      const int width = variable.is_vector ? 3 : 1;
      list.push_back(
          {"PointData", variable.name, "Float64", width, 8 * points() * width,
           [=, self = this](ArrayWriter& out) { self->values(out, first, count, width); }});
      first += count;
    }
    list.push_back({"Points", "Points", "Float64", 3, 24 * points(),
                    [this](ArrayWriter& out) { positions(out); }});
    list.push_back({"Cells", "connectivity", "Int32", 1, 4 * vtk_cells() * pattern_.corners,
                    [this](ArrayWriter& out) { connectivity(out); }});
    list.push_back({"Cells", "offsets", "Int64", 1, 8 * vtk_cells(), [this](ArrayWriter& out) {
                      for (std::size_t i = 1; i <= vtk_cells(); ++i) {
                        out.add(static_cast<std::int64_t>(i * pattern_.corners));
                      }
                    }});
    list.push_back({"Cells", "types", "UInt8", 1, vtk_cells(), [this](ArrayWriter& out) {
                      for (std::size_t i = 0; i < vtk_cells(); ++i) out.add(pattern_.type);
                    }});
    return list;
  }

 private:
  /// A Lagrange cell has evenly spaced points.
  template <class Value>
  TensorInterpolation<Value> to_even_points() const {
    std::vector<double> even;
    for (int i = 0; i <= snapshot_.degree; ++i) even.push_back(2.0 * i / snapshot_.degree - 1);
    return {snapshot_.mesh.dim, lobatto(snapshot_.degree).nodes, even};
  }

  void values(ArrayWriter& out, int first, int count, int width) const {
    auto interpolate = to_even_points<double>();
    CellValues state;
    std::vector<std::vector<double>> columns(width, std::vector<double>(map_.points()));
    for (int cell = 0; cell < cells_; ++cell) {
      snapshot_.primitive(cell, state);
      for (int i = 0; i < count; ++i) {
        for (int node = 0; node < map_.points(); ++node) columns[i][node] = state[node][first + i];
        if (is_lagrange_) columns[i] = interpolate(columns[i].data());
      }
      for (int node = 0; node < map_.points(); ++node) {
        for (const std::vector<double>& column : columns) out.add(column[node]);
      }
    }
  }

  void positions(ArrayWriter& out) {
    auto interpolate = to_even_points<Point>();
    for (int cell = 0; cell < cells_; ++cell) {
      const std::vector<Point>& nodes = map_.positions(cell);
      for (const Point point : is_lagrange_ ? interpolate(nodes.data()) : nodes) {
        for (const double coordinate : {point.x, point.y, 0.0}) out.add(coordinate);
      }
    }
  }

  void connectivity(ArrayWriter& out) const {
    for (int cell = 0; cell < cells_; ++cell) {
      for (const int node : pattern_.nodes) out.add<std::int32_t>(cell * map_.points() + node);
    }
  }

  const Snapshot& snapshot_;
  bool is_lagrange_;
  Pattern pattern_;
  CellMap map_;
  int cells_;
};

std::string file_name(std::size_t index) { return fmt::format("solution_{:05}.vtu", index); }

}  // namespace

void VtkSeries::add(const Snapshot& snapshot) {
  if (!times_.empty() && times_.back() == snapshot.time) return;
  Grid grid(snapshot, has_lagrange_cells_);
  write_vtu_file(folder_ / file_name(times_.size()), snapshot.time, grid.points(), grid.vtk_cells(),
                 grid.arrays());
  times_.push_back(snapshot.time);

  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (std::size_t i = 0; i < times_.size(); ++i) {
    text += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", times_[i], file_name(i));
  }
  write_file(folder_ / "solution.pvd", text + "</Collection>\n</VTKFile>\n");
}

}  // namespace corral
