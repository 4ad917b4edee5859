#include "src/setup/meshing.hpp"

#include "src/base/errors.hpp"
#include "src/mesh/box_parts.hpp"
#include "src/mesh/measures.hpp"
#include "src/mesh/ordering.hpp"
#include "src/mesh/part.hpp"
#include "src/mesh/subdivide.hpp"
#include "src/parallel/partition.hpp"
#include "src/parallel/ranks.hpp"
#include "src/setup/invariance.hpp"

namespace corral {
namespace {

/// A scheme that is not isoparametric needs curved sides only for walls. It takes at least
/// parabolas, and at most the highest order that a Gmsh file may have.
constexpr int least_mapped_order = 2;
constexpr int highest_mapped_order = 4;

/// The order of the cells of a box with a mapping.
int mapped_order(const SpaceSettings& space) {
  if (space.scheme->is_isoparametric) return space.degree;
  return std::clamp(space.degree, least_mapped_order, highest_mapped_order);
}

bool wants_quadrilaterals(const Case& setup) {
  return setup.mesh.shape == CellShape::quadrilateral || setup.space.scheme->needs_quadrilaterals;
}

void check_box(const Case& setup, const Mesh& mesh) {
  if (mesh.owned_cells == 0) throw InputError(setup.origins.cutouts + ": this removes every cell");
  const std::string defect = find_defect(mesh, mesh.order);
  if (!defect.empty()) throw InputError(setup.origins.geometry + ": " + defect);
}

Mesh subdivided(const Case& setup, Mesh mesh) {
  if (setup.mesh.shape == CellShape::triangle) mesh = split_into_triangles(mesh);
  if (wants_quadrilaterals(setup) && mesh.has(CellShape::triangle)) {
    mesh = split_into_quadrilaterals(mesh);
  }
  // Refining last brings the cells ever nearer to parallelograms, on which DGSEM has its full
  // order.
  for (int i = 0; i < setup.mesh.refinements; ++i) mesh = refine(mesh);
  return mesh;
}

Mesh make_whole(const Case& setup) {
  const MeshSettings& settings = setup.mesh;
  Mesh mesh = settings.imported ? *settings.imported
                                : generate_box(settings.box, mapped_order(setup.space));
  if (!settings.imported) check_box(setup, mesh);
  mesh = subdivided(setup, std::move(mesh));
  if (settings.imported) order_for_locality(mesh);
  return mesh;
}

int ghost_layers(const SpaceSettings& space) { return space.scheme->ghost_layers(space.degree); }

void number_in_input_order(Mesh& mesh) {
  mesh.numbers.resize(mesh.owned_cells);
  for (int k = 0; k < mesh.owned_cells; ++k) mesh.numbers[mesh.cell_of_input(k)] = k;
}

/// Every rank builds the whole mesh, and a graph partition assigns the cells to ranks.
Mesh with_owners_by_graph(const Case& setup) {
  Mesh mesh;
  ranks::together([&] { mesh = make_whole(setup); });
  ranks::keep_at_most(mesh.owned_cells);
  if (ranks::is_root()) mesh.owners = partition_cells(mesh, ranks::count());
  mesh.owners = ranks::list_of_root(mesh.owners);
  number_in_input_order(mesh);
  return mesh;
}

/// Every rank builds only its own block of the box, and the ghost layers around it.
Mesh with_owners_by_place(const Case& setup) {
  const BoxParts parts(setup.mesh.box);
  if (parts.cells() == 0) check_box(setup, {});
  ranks::keep_at_most(parts.cells());
  Mesh mesh;
  ranks::together([&] {
    const Mesh parents = parts.generate(mapped_order(setup.space), ranks::rank(), ranks::count(),
                                        ghost_layers(setup.space));
    check_box(setup, parents);
    mesh = subdivided(setup, parents);
    // Every cell of a box is split into equally many, which are numbered consecutively.
    const int each = mesh.owned_cells / parents.owned_cells;
    mesh.numbers.resize(mesh.owned_cells);
    mesh.owners.resize(mesh.owned_cells);
    for (int cell = 0; cell < mesh.owned_cells; ++cell) {
      mesh.numbers[cell] = parents.numbers[cell / each] * each + cell % each;
      mesh.owners[cell] = parents.owners[cell / each];
    }
  });
  return mesh;
}

/// The cell count, bounding box and largest shape, reduced over the ranks by `join`.
struct Whole : Mesh::Whole {
  void join(const Whole& other) {
    cells += other.cells;
    largest_shape = std::max(largest_shape, other.largest_shape);
    box.include(other.box);
  }
};

Mesh own_part(const Case& setup, const Mesh& with_owners) {
  ranks::together([&] { require_invariance(setup, with_owners); });
  Mesh part = take_part(with_owners, ranks::rank(), ghost_layers(setup.space));
  part.whole = ranks::joined(Whole{{part.owned_cells, bounding_box(part), part.largest_shape()}});
  return part;
}

}  // namespace

Mesh make_mesh(const Case& setup) {
  if (ranks::count() > 1) {
    return own_part(
        setup, setup.mesh.imported ? with_owners_by_graph(setup) : with_owners_by_place(setup));
  }
  Mesh mesh = make_whole(setup);
  if (mesh.rotations.empty()) return mesh;
  // Beyond a seam even a single rank has ghosts, which are copies of its own cells.
  mesh.owners.assign(mesh.owned_cells, 0);
  number_in_input_order(mesh);
  return own_part(setup, mesh);
}

Mesh make_whole_mesh(const Case& setup) { return make_whole(setup); }

MeshForecast forecast_mesh(const Case& setup) {
  const MeshSettings& settings = setup.mesh;
  const Box& box = settings.box;
  MeshForecast forecast;
  forecast.dim = box.dim;
  double triangles = 0;
  if (const Mesh* mesh = settings.imported.get()) {
    forecast.cells = mesh->owned_cells;
    triangles = static_cast<double>(
        std::count(mesh->shapes.begin(), mesh->shapes.end(), CellShape::triangle));
    forecast.boundary_faces = static_cast<double>(boundary_faces(*mesh).size());
    forecast.order = mesh->order;
  } else {
    forecast.cells = 1;
    for (int axis = 0; axis < box.dim; ++axis) forecast.cells *= box.cells[axis];
    for (int axis = 0; axis < box.dim; ++axis)
      forecast.boundary_faces += 2 * forecast.cells / box.cells[axis];
    forecast.order = box.mapping ? mapped_order(setup.space) : 1;
  }
  if (settings.shape == CellShape::triangle)
    triangles = forecast.cells = 2 * forecast.cells - triangles;
  const bool splits = triangles > 0 && wants_quadrilaterals(setup);
  forecast.splits_triangles = splits && setup.space.scheme->needs_quadrilaterals;
  forecast.is_affine = !settings.imported && !box.mapping && !splits;
  const bool has_only_triangles = triangles == forecast.cells && !splits;
  forecast.largest_shape = has_only_triangles ? CellShape::triangle : cube_shape(box.dim);
  if (splits) forecast.cells = 4 * forecast.cells - triangles;
  forecast.cells = std::ldexp(forecast.cells, box.dim * settings.refinements);
  forecast.boundary_faces =
      std::ldexp(forecast.boundary_faces, (box.dim - 1) * settings.refinements + (splits ? 1 : 0));
  return forecast;
}

}  // namespace corral
