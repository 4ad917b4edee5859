// Hexahedra, tetrahedra and prisms, as Gmsh writes them.

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/mesh/cell_map.hpp"
#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "src/mesh/subdivide.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"

namespace corral::test {
namespace {

/// A surface 1, extruded into each shape of cell.
std::string extruded(const std::string& surface, const std::string& shape) {
  return surface + (shape == "hexahedra" ? "Transfinite Surface{1}; Recombine Surface{1};" : "") +
         (shape == "tetrahedra" ? "Extrude{0, 0, 1}{Surface{1};}"
                                : "Extrude{0, 0, 1}{Surface{1}; Layers{2}; Recombine;}");
}

const std::string loop =
    "Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Transfinite Curve{1:4} = 4;";
const std::string square = R"(
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};)" +
                           loop;
/// A sixth of the ring between the radii 1 and 2.
const std::string sector = R"(
Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {1, Sqrt(3), 0}; Point(4) = {0.5, Sqrt(3)/2, 0};
Point(5) = {0, 0, 0};
Line(1) = {1, 2}; Circle(2) = {2, 5, 3}; Line(3) = {3, 4}; Circle(4) = {4, 5, 1};)" +
                           loop;

std::string options(int order, bool is_complete) {
  return fmt::format("-3 -clmin 0.5 -order {} -setnumber Mesh.SecondOrderIncomplete {}", order,
                     is_complete ? 0 : 1);
}

Mesh mesh_of(const std::string& geo, const std::string& flags) {
  return GmshMesh::read(gmsh_file(geo, flags)).build({});
}

}  // namespace

TEST_CASE("The nodes of each type of solid are where Gmsh puts them", "[gmsh]") {
  const std::string shape = GENERATE("hexahedra", "tetrahedra", "prisms");
  const int order = GENERATE(2, 3, 4);
  const bool is_complete = GENERATE(true, false);
  CAPTURE(shape, order, is_complete);
  const std::string incomplete = is_complete ? "" : "Mesh.SecondOrderIncomplete = 1;";
  // Straight cells have the nodes of the first-order mesh's maps.
  const Mesh straight = mesh_of(extruded(square, shape), options(1, true));
  const Mesh raised = mesh_of(extruded(square, shape) + incomplete, options(order, is_complete));
  REQUIRE(raised.owned_cells == straight.owned_cells);
  CellMap map(straight, order);
  double gap = 0;
  for (int cell = 0; cell < raised.owned_cells; ++cell) {
    const Position* node = raised.nodes_of(cell);
    for (const Position expected : map.positions(cell))
      gap = std::max(gap, length(*node++ - expected));
  }
  CHECK(gap < 1e-10);

  const Mesh curved = mesh_of(extruded(sector, shape) + incomplete, options(order, is_complete));
  CHECK(mesh_flaw(curved).empty());
  // Straight cells miss the volume by 2%.
  CHECK(std::abs(mesh_area(curved) / M_PI_2 - 1) < (is_complete ? 1e-4 : 1e-3));
}

TEST_CASE("Refined and mirrored hexahedra keep their faces and their volume", "[gmsh]") {
  const GmshMesh file =
      GmshMesh::read(turned_hexahedra(2, [](int cell) { return 29 * cell % 48; }));
  const Periodicity sides = {true, {}, {{0, 1, "x"}, {2, 3, "y"}, {5, 4, "z"}}};
  const double sign = GENERATE(1, -1);
  const Mesh mesh = file.build(sides, [&](Position p) { return Position{p.x, sign * p.y, p.z}; });
  for (const Mesh& each : {mesh, refine(mesh)}) {
    CHECK(mesh_flaw(each).empty());
    CHECK(boundary_faces(each).empty());
    CHECK(std::abs(mesh_area(each) - 1) < 1e-14);
  }
}

TEST_CASE("Solids follow their periodic surfaces, with groups or without", "[gmsh]") {
  const std::string block = R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};
Periodic Surface{2} = {1} Translate{1, 0, 0}; Periodic Surface{6} = {5} Translate{0, 0, 1};)";
  const std::string groups =
      GENERATE("", "Physical Volume(1) = {1}; Physical Surface(\"wall\") = {3, 4};");
  // Version 2 has no links of surfaces that are in no group.
  const std::string format = groups.empty() ? " -format msh22" : " -bin";
  const Mesh mesh = mesh_of(block + groups, options(2, true) + format);
  CHECK(mesh_flaw(mesh).empty());
  const std::vector<Face> walls = boundary_faces(mesh);
  CHECK(!walls.empty());
  for (const Face& face : walls) {
    const double y = mesh.nodes_of(face.cell)[side_node(2, face.side, 4)].y;
    CHECK(y * (1 - y) < 1e-12);
    CHECK((mesh.boundary_names[face.boundary] == "wall") == !groups.empty());
  }
}

TEST_CASE("A wedge is periodic by a rotation about z, and about no other axis", "[gmsh]") {
  const auto wedge = [](const char* axis) {
    return fmt::format(R"(SetFactory("OpenCASCADE"); Cylinder(1) = {{0, 0, 0, {0}, 1, Pi/3}};
Periodic Surface{{5}} = {{4}} Rotate{{{{{0}}}, {{0, 0, 0}}, Pi/3}};)",
                       axis);
  };
  const Mesh mesh = mesh_of(wedge("0, 0, 1"), options(2, true));
  CHECK(mesh_flaw(mesh).empty());
  REQUIRE(mesh.rotations.size() == 1);
  CHECK(std::abs(std::abs(mesh.rotations[0]) - M_PI / 3) < 1e-15);
  CHECK_THROWS_WITH(mesh_of(wedge("1, 0, 0"), options(1, true)),
                    Catch::Matchers::Contains("a rotation about another axis than z"));
}

}  // namespace corral::test
