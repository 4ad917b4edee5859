#include "src/simulation/meshing.hpp"

#include "src/base/errors.hpp"
#include "src/mesh/measures.hpp"
#include "src/mesh/ordering.hpp"
#include "src/mesh/subdivide.hpp"

namespace corral {
namespace {

/// DGSEM interpolates the geometry at its own nodes. The others need curved sides only for walls.
int mapped_order(const SpaceSettings& space) {
  return space.method == SpaceMethod::dgsem ? space.degree : std::clamp(space.degree, 2, 4);
}

bool wants_quadrilaterals(const Case& setup) {
  return setup.mesh.shape == CellShape::quadrilateral || setup.space.method == SpaceMethod::dgsem;
}

Mesh make_box(const Case& setup) {
  Mesh mesh = generate_box(setup.mesh.box, mapped_order(setup.space));
  if (mesh.owned_cells == 0) throw InputError(setup.origins.cutouts + ": this removes every cell");
  const std::string defect = find_defect(mesh, mesh.order);
  if (!defect.empty()) throw InputError(setup.origins.geometry + ": " + defect);
  return mesh;
}

}  // namespace

Mesh make_mesh(const Case& setup) {
  const MeshSettings& settings = setup.mesh;
  Mesh mesh = settings.imported ? *settings.imported : make_box(setup);
  if (settings.shape == CellShape::triangle) mesh = split_into_triangles(mesh);
  if (wants_quadrilaterals(setup) && mesh.has(CellShape::triangle)) {
    mesh = split_into_quadrilaterals(mesh);
  }
  // Refining last brings the cells ever nearer to parallelograms, on which DGSEM has its full
  // order.
  for (int i = 0; i < settings.refinements; ++i) mesh = refine(mesh);
  if (settings.imported) order_for_locality(mesh);
  return mesh;
}

MeshForecast forecast_mesh(const Case& setup) {
  const MeshSettings& settings = setup.mesh;
  const Box& box = settings.box;
  MeshForecast forecast;
  double triangles = 0;
  if (const Mesh* mesh = settings.imported.get()) {
    forecast.cells = mesh->owned_cells;
    triangles = static_cast<double>(
        std::count(mesh->shapes.begin(), mesh->shapes.end(), CellShape::triangle));
    forecast.boundary_faces = static_cast<double>(boundary_faces(*mesh).size());
    forecast.order = mesh->order;
  } else {
    forecast.cells = static_cast<double>(box.cells[0]) * box.cells[1];
    forecast.boundary_faces = box.dim == 1 ? 2 : 2.0 * box.cells[0] + 2.0 * box.cells[1];
    forecast.order = box.mapping ? mapped_order(setup.space) : 1;
  }
  if (settings.shape == CellShape::triangle)
    triangles = forecast.cells = 2 * forecast.cells - triangles;
  const bool splits = triangles > 0 && wants_quadrilaterals(setup);
  forecast.splits_triangles = splits && setup.space.method == SpaceMethod::dgsem;
  forecast.is_affine = !settings.imported && !box.mapping && !splits;
  if (box.dim == 2) {
    const bool has_only_triangles = triangles == forecast.cells && !splits;
    forecast.largest_shape = has_only_triangles ? CellShape::triangle : CellShape::quadrilateral;
  }
  if (splits) forecast.cells = 4 * forecast.cells - triangles;
  forecast.cells = std::ldexp(forecast.cells, box.dim * settings.refinements);
  forecast.boundary_faces =
      std::ldexp(forecast.boundary_faces, (box.dim - 1) * settings.refinements + (splits ? 1 : 0));
  return forecast;
}

}  // namespace corral
