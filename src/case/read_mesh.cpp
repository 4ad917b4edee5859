// Reads the table [mesh], which describes a box or names a Gmsh file.

#include <fmt/format.h>

#include <climits>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/reader.hpp"
#include "src/parallel/allocation.hpp"

namespace corral {
namespace {

/// Each refinement doubles the cells along a direction, and 2^31 would overflow an int.
constexpr int max_refinements = 30;
/// An edge of a cut-out within this fraction of a cell from a grid line lies on it, which allows
/// for rounded decimals in the case file.
constexpr double grid_line_tolerance = 1e-6;
/// Reading a mesh takes at least this many times the size of its file.
constexpr int min_memory_per_file_byte = 2;

void read_extent(Section& mesh, Box& box) {
  const Entry lower = mesh.get("lower");
  box.dim = static_cast<int>(lower.list().size());
  if (box.dim < 1 || box.dim > max_dim) {
    lower.fail(fmt::format("has {} values, but a mesh has 1, 2 or 3 dimensions", box.dim));
  }
  const std::vector<Entry> upper = mesh.get("upper").list(box.dim, "as many as mesh.lower");
  for (int axis = 0; axis < box.dim; ++axis) {
    box.extent.lower[axis] = lower.list()[axis].number();
    box.extent.upper[axis] = upper[axis].number();
    if (box.extent.upper[axis] > box.extent.lower[axis]) continue;
    upper[axis].fail(fmt::format("must exceed mesh.lower, but {} is not above {}",
                                 box.extent.upper[axis], box.extent.lower[axis]));
  }
}

void read_cells(Section& mesh, Case& result) {
  Box& box = result.mesh.box;
  const Entry cells = mesh.get("cells");
  const std::vector<Entry> counts = cells.list(box.dim, "as many as mesh.lower");
  result.origins.cells = cells.origin();
  for (int axis = 0; axis < box.dim; ++axis) {
    const double count =
        std::ldexp(counts[axis].number(), mesh.get("refine").integer(0, max_refinements));
    if (count > INT_MAX) {
      cells.fail(fmt::format("{:g} cells in one direction are too many for memory", count));
    }
    box.cells[axis] = counts[axis].integer(1, INT_MAX);
  }
  result.mesh.refine(mesh.get("refine").integer(0, max_refinements));
}

Extent read_cutout(const Entry& entry, Case& result) {
  const Box& box = result.mesh.box;
  const std::vector<Entry> corners =
      entry.list(2 * box.dim,
                 std::array{"x0, x1", "x0, y0, x1, y1", "x0, y0, z0, x1, y1, z1"}.at(box.dim - 1));
  Extent cutout;
  bool is_on_grid = true;
  for (int axis = 0; axis < box.dim; ++axis) {
    cutout.lower[axis] = corners[axis].number();
    cutout.upper[axis] = corners[box.dim + axis].number();
    if (cutout.lower[axis] >= cutout.upper[axis]) {
      entry.fail("the first corner of a cut-out must lie below the second in every direction");
    }
    const double start = box.extent.lower[axis];
    const double end = box.extent.upper[axis];
    if (cutout.lower[axis] >= end || cutout.upper[axis] <= start) {
      entry.fail("the cut-out lies outside the box");
    }
    for (const double edge : {cutout.lower[axis], cutout.upper[axis]}) {
      const double line = (edge - start) / (end - start) * box.cells[axis];
      if (edge > start && edge < end && std::abs(line - std::round(line)) > grid_line_tolerance)
        is_on_grid = false;
    }
  }
  if (!is_on_grid) {
    result.warnings.push_back(entry.origin() +
                              ": the cut-out does not end on cell faces; the cells whose centres "
                              "lie in it are removed");
  }
  return cutout;
}

void read_mapping(const Entry& entry, Box& box) {
  std::vector<Formula> formulas;
  for (const Entry& item : entry.list(box.dim, per_axis)) {
    formulas.push_back(item.formula(box.dim, false));
  }
  box.mapping = [formulas](Position point) {
    Position image;
    for (int axis = 0; axis < static_cast<int>(formulas.size()); ++axis)
      image[axis] = formulas[axis](point, 0);
    return image;
  };
}

void read_shape(Section& mesh, Case& result) {
  if (!mesh.has("shape")) return;
  const Entry entry = mesh.get("shape");
  const auto shape = entry.choice(shape_choices());
  if (dim_of(shape) != result.dim()) {
    entry.fail(fmt::format("a mesh in {}D cannot have such cells", result.dim()));
  }
  result.mesh.shape = shape;
}

void read_box(Section& mesh, Case& result) {
  Box& box = result.mesh.box;
  if (!mesh.has("lower") && !mesh.has("upper") && !mesh.has("cells")) {
    mesh.fail("needs either file, or lower, upper and cells");
  }
  read_extent(mesh, box);
  read_shape(mesh, result);
  read_cells(mesh, result);

  const Entry periodic = mesh.get(
      "periodic", fmt::format("[{}]", fmt::join(std::vector<std::string>(box.dim, "false"), ", ")));
  const bool is_list = periodic.value().kind == Value::Kind::list;
  for (int axis = 0; axis < box.dim; ++axis) {
    box.periodic[axis] = (is_list ? periodic.list(box.dim, per_axis)[axis] : periodic).boolean();
  }

  if (const auto remove = mesh.find("remove")) {
    result.origins.cutouts = remove->origin();
    std::vector<Entry> cutouts = remove->list();
    if (!cutouts.empty() && cutouts[0].value().kind != Value::Kind::list) cutouts = {*remove};
    for (const Entry& cutout : cutouts) box.cutouts.push_back(read_cutout(cutout, result));
  }
}

/// Resolves the path of the mesh file relative to the case file's folder. A path from the command
/// line may also be relative to the working directory.
std::filesystem::path resolve_mesh_path(const Entry& file, const std::string& case_file) {
  namespace fs = std::filesystem;
  if (file.text().empty()) file.fail("must name a Gmsh file");
  std::string name = file.text();
  const fs::path folder = fs::path(case_file).parent_path();
  std::error_code ignored;
  if (!fs::exists(folder / name, ignored)) {
    if (file.value().is_override && fs::exists(name, ignored)) return name;
    if (name.find_first_of("\b\f\n\r\t") != std::string::npos)
      file.fail(
          "a backslash between double quotes starts an escape; write the path with /, or put it in "
          "single quotes");
    std::replace(name.begin(), name.end(), '\\', '/');
  }
  return folder / name;
}

InputError too_large(const std::string& origin, const std::filesystem::path& file) {
  return InputError{fmt::format(
      "{}: {} is too large for memory: every rank reads the whole mesh, and has {}. Use a coarser "
      "one with mesh.refine, fewer ranks on a node, or more memory",
      origin, file.string(), describe_bytes(memory_available()))};
}

/// Reads mesh.file. A file that is given on the command line replaces the box of the case file.
void read_file(Section& mesh, Reader& reader) {
  Case& result = reader.result;
  const Entry file = mesh.get("file");
  const bool replaces_box = mesh.is_override("file") && mesh.has("cells");
  for (const char* key : {"lower", "upper", "cells", "remove", "periodic", "mapping"}) {
    if (replaces_box && !mesh.is_override(key)) mesh.ignore(key);
  }
  for (const char* key : {"lower", "upper", "cells", "remove"}) {
    mesh.forbid(key, "belongs to a box, but this mesh comes from mesh.file");
  }
  result.mesh.refinements = mesh.get("refine").integer(0, max_refinements);
  result.origins.cells = (result.mesh.refinements > 0 ? mesh.get("refine") : file).origin();
  reader.periodicity.follows_file = mesh.get("periodic", "true").boolean();

  const std::filesystem::path path = resolve_mesh_path(file, result.file);
  // Check the memory in advance: at a cgroup's limit the process is killed, and no allocation
  // fails.
  std::error_code size_error;
  const auto bytes = static_cast<double>(std::filesystem::file_size(path, size_error));
  if (!size_error && min_memory_per_file_byte * bytes > memory_available())
    throw too_large(file.origin(), path);
  try {
    reader.mesh_file = GmshMesh::read(path);
  } catch (const InputError& error) {
    file.fail(error.what());
  } catch (const std::bad_alloc&) {
    throw too_large(file.origin(), path);
  }
  result.mesh.file = path;
  result.mesh.box.dim = reader.mesh_file->dim();
  result.mesh.has_split_solids = reader.mesh_file->is_split();
  read_shape(mesh, result);
  for (const std::string& warning : reader.mesh_file->warnings())
    result.warnings.push_back(warning);

  // The case as run is written to another folder, so it needs the absolute path.
  Value absolute = file.value();
  absolute.kind = Value::Kind::text;
  absolute.text = std::filesystem::absolute(path).string();
  mesh.record("file", absolute);
}

}  // namespace

void read_mesh(Reader& reader) {
  Section& mesh = reader.open("mesh", mesh_keys());
  Case& result = reader.result;
  result.origins.mesh_place = reader.document.find("mesh")->place;
  if (mesh.has("file")) {
    read_file(mesh, reader);
  } else {
    read_box(mesh, result);
  }
  if (result.dim() == 3 && reader.constants.constants.count("z") > 0) {
    throw InputError(reader.document.find("constants")->find("z")->place +
                     ": constants.z: in 3D, z is a coordinate; give the constant another name");
  }
  const auto mapping = mesh.find("mapping");
  if (mapping) read_mapping(*mapping, result.mesh.box);
  result.origins.geometry = mapping ? mapping->origin() : result.origins.cells;
}

void build_imported_mesh(Reader& reader) {
  if (!reader.mesh_file) return;
  MeshSettings& settings = reader.result.mesh;
  // An inner patch has a condition only if it is to be a boundary.
  const std::vector<BoundaryPatch>& patches = reader.mesh_file->patches();
  std::vector<int> cuts;
  for (int patch = 0; patch < static_cast<int>(patches.size()); ++patch) {
    if (patches[patch].is_inner && reader.result.boundaries[patch]) cuts.push_back(patch);
  }
  try {
    settings.imported = std::make_shared<const Mesh>(
        reader.mesh_file->build(reader.periodicity, settings.box.mapping, cuts));
  } catch (const std::bad_alloc&) {
    throw too_large(reader.result.origins.cells, settings.file);
  }

  // The faces of a patch that are no longer on the boundary have been joined periodically.
  std::vector<int> periodic_faces;
  periodic_faces.reserve(patches.size());
  for (const BoundaryPatch& patch : patches)
    periodic_faces.push_back(patch.is_inner ? 0 : patch.faces);
  for (const Face& face : boundary_faces(*settings.imported)) --periodic_faces[face.boundary];
  for (int patch = 0; patch < static_cast<int>(periodic_faces.size()); ++patch) {
    if (periodic_faces[patch] > 0) settings.periodic_boundaries.push_back(patch);
  }
}

}  // namespace corral
