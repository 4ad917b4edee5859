#include "src/io/vtk_grid.hpp"

#include "src/io/vtk_cells.hpp"
#include "src/parallel/pattern.hpp"

namespace corral {
namespace {

struct ValueRange {
  double least;
  double most;
};

/// The range of one primitive variable at the solution points of each cell and its neighbours.
std::vector<ValueRange> nearby_ranges(const Snapshot& snapshot, int variable) {
  std::vector<ValueRange> own(snapshot.mesh.owned_cells, {HUGE_VAL, -HUGE_VAL});
  const auto widen = [](ValueRange& range, const ValueRange& other) {
    range = {std::min(range.least, other.least), std::max(range.most, other.most)};
  };
  CellValues values;
  for (int cell = 0; cell < snapshot.mesh.owned_cells; ++cell) {
    snapshot.primitive(cell, values);
    for (const Variables& value : values) widen(own[cell], {value[variable], value[variable]});
  }
  std::vector<ValueRange> nearby = own;
  for (const Face& face : snapshot.mesh.faces) {
    if (face.other_cell < 0 || snapshot.mesh.is_remote(face)) continue;
    widen(nearby[face.cell], own[face.other_cell]);
    widen(nearby[face.other_cell], own[face.cell]);
  }
  const Pattern pattern = across_faces(snapshot.mesh);
  const std::vector<double> least = pattern.fetch([&](int cell) { return own[cell].least; });
  const std::vector<double> most = pattern.fetch([&](int cell) { return own[cell].most; });
  const std::vector<Face> remote = remote_faces(snapshot.mesh);
  const std::vector<int> vectors = vector_starts(snapshot.info.primitive, snapshot.mesh.dim);
  const bool is_in_vector = std::any_of(vectors.begin(), vectors.end(), [&](int first) {
    return variable == first || variable == first + 1;
  });
  for (std::size_t g = 0; g < remote.size(); ++g) {
    // Beyond a seam, the components of a vector are along other axes.
    if (is_in_vector && snapshot.mesh.angle_of(remote[g].other_cell) != 0) continue;
    widen(nearby[remote[g].cell], {least[g], most[g]});
  }
  return nearby;
}

/// Makes the arrays of a snapshot. Cells are in the order of the input, and each has its own
/// points.
class Grid {
 public:
  Grid(const Snapshot& snapshot, bool is_lagrange)
      : snapshot_(snapshot), purpose_(is_lagrange ? Resampling::lagrange : Resampling::subcells) {
    for (const CellShape shape : cell_shapes) {
      patterns_.push_back(
          (is_lagrange ? lagrange_cell : subcells)(shape, snapshot.layout.display_degree()));
    }
    for_each_cell([&](int /*cell*/, const VtkPattern& pattern) {
      points_ += pattern.points();
      vtk_cells_ += pattern.cells();
      corners_ += pattern.nodes.size();
    });
    if (!snapshot.layout.extrapolates() || is_lagrange) return;
    for (int i = 0; i < snapshot.equation.variables(); ++i)
      ranges_.push_back(nearby_ranges(snapshot, i));
  }

  std::size_t points() const { return points_; }
  std::size_t vtk_cells() const { return vtk_cells_; }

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
    list.push_back({"Cells", "connectivity", "Int32", 1, 4 * corners_,
                    [this](ArrayWriter& out) { connectivity(out); }});
    list.push_back({"Cells", "offsets", "Int64", 1, 8 * vtk_cells(),
                    [this](ArrayWriter& out) { offsets(out); }});
    list.push_back(
        {"Cells", "types", "UInt8", 1, vtk_cells(), [this](ArrayWriter& out) { types(out); }});
    return list;
  }

 private:
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    const Mesh& mesh = snapshot_.mesh;
    for (int number = 0; number < mesh.owned_cells; ++number) {
      const int cell = mesh.cell_of_input(number);
      visit(cell, patterns_[static_cast<std::size_t>(mesh.shapes[cell])]);
    }
  }

  /// The points of modal DG do not reach the corners of a cell. Its subcells show the polynomial,
  /// but cut off to the values that the solver has nearby.
  void values(ArrayWriter& out, int first, int count, int width) const {
    CellValues state;
    for_each_cell([&](int cell, const VtkPattern& /*pattern*/) {
      snapshot_.primitive(cell, state);
      snapshot_.layout.resample(cell, purpose_, state);
      for (Variables& point : state) {
        for (std::size_t i = 0; i < ranges_.size(); ++i) {
          point[i] = std::min(std::max(point[i], ranges_[i][cell].least), ranges_[i][cell].most);
        }
        for (int i = 0; i < width; ++i) out.add(i < count ? point[first + i] : 0.0);
      }
    });
  }

  void positions(ArrayWriter& out) const {
    for_each_cell([&](int cell, const VtkPattern& /*pattern*/) {
      for (const Position point : snapshot_.layout.other_points(cell, purpose_).positions) {
        for (const double coordinate : {point.x, point.y, point.z}) out.add(coordinate);
      }
    });
  }

  void connectivity(ArrayWriter& out) const {
    int first = 0;
    for_each_cell([&](int /*cell*/, const VtkPattern& pattern) {
      for (const int node : pattern.nodes) out.add<std::int32_t>(first + node);
      first += pattern.points();
    });
  }

  void offsets(ArrayWriter& out) const {
    std::size_t end = 0;
    for_each_cell([&](int /*cell*/, const VtkPattern& pattern) {
      for (std::size_t i = 0; i < pattern.cells(); ++i) {
        end += pattern.corners;
        out.add(static_cast<std::int64_t>(end));
      }
    });
  }

  void types(ArrayWriter& out) const {
    for_each_cell([&](int /*cell*/, const VtkPattern& pattern) {
      for (std::size_t i = 0; i < pattern.cells(); ++i) out.add(pattern.type);
    });
  }

  const Snapshot& snapshot_;
  Resampling purpose_;
  std::vector<VtkPattern> patterns_;             // By shape.
  std::vector<std::vector<ValueRange>> ranges_;  // By variable; empty unless they are cut off.
  std::size_t points_ = 0;
  std::size_t vtk_cells_ = 0;
  std::size_t corners_ = 0;
};

}  // namespace

VtuGrid vtk_grid(const Snapshot& snapshot, bool is_lagrange) {
  const auto grid = std::make_shared<Grid>(snapshot, is_lagrange);
  return {snapshot.time, grid->points(), grid->vtk_cells(), grid->arrays(), grid};
}

}  // namespace corral
