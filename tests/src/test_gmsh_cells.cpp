// The geometry of the cells that are read from Gmsh files.

#include <fmt/format.h>

#include "src/base/polynomials.hpp"
#include "src/mesh/gmsh/element_types.hpp"
#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"

namespace corral::test {
namespace {

Mesh parse(const std::string& bytes, const GmshMesh::Mapping& mapping = {}) {
  return GmshMesh(bytes, "test.msh").build({}, mapping);
}

const std::string plate = R"(
  SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 2, 1}; Disk(2) = {0.5, 0.5, 0, 0.25};
  Rectangle(3) = {1.1, 0.3, 0, 0.6, 0.4}; BooleanFragments{Surface{1:3}; Delete;}{}
  Transfinite Surface{3}; Recombine Surface{3}; Mesh.MeshSizeMax = 0.15;)";

}  // namespace

TEST_CASE("Files from other projects have their stated areas", "[shared-meshes]") {
  const std::filesystem::path folder = CORRAL_SHARED_MESHES;
  if (!std::filesystem::exists(folder)) {
    // CTest takes this message for a skip, which is why the test is alone in its group.
    WARN("skipped: there is no folder " << folder);
    SUCCEED();
    return;
  }
  const std::vector<std::tuple<std::string, int, double>> files = {
      {"pyfr_euler_vortex", 400, 400},
      {"pyfr_couette_mixed", 47, 2},
      {"pyfr_cylinder_p2_mixed", 3427, 687.214605979},
      {"mfem_periodic_square", 16, 1},
      {"mfem_annulus_sector_p3", 26, 1.57079518761},
      {"gridap_square_clockwise", 4, 1},
      {"petsc_quad16", 4, 1},
      {"petsc_quads_crlf", 196, 0.1},
      {"lehrfem_hybrid_bin41", 2, 1.5},
      {"lehrfem_circle_quad9", 5, 3.13914757031},
      {"dealii_name_with_space", 81, 200},
      {"3d/mfem_periodic_cube", 64, 1},
      {"3d/petsc_hex20", 4, 0.78527618041},
      {"3d/petsc_hex_prism_binary", 780, 3599959741.87},
      {"3d/petsc_tet_prism", 990, 1.81242037097}};
  for (const auto& [name, cells, area] : files) {
    CAPTURE(name);
    const GmshMesh file = GmshMesh::read(folder / (name + ".msh"));
    const Mesh mesh = file.build({});
    CHECK(mesh.owned_cells == cells);
    CHECK(std::abs(mesh_area(mesh) / area - 1) < 1e-11);
    CHECK(mesh_flaw(mesh).empty());
    CHECK(file.warnings().empty());
  }
}

TEST_CASE("Each type of cell reproduces the polynomials of its space", "[gmsh]") {
  const int number = GENERATE(2, 9, 20, 21, 22, 23, 3, 10, 16, 36, 37, 39, 40);
  CAPTURE(number);
  const gmsh::ElementType& type = *gmsh::find_type(number);
  const bool is_triangle = type.shape == CellShape::triangle;
  // Without inner nodes, a triangle holds P_2, and a quadrilateral u^k v and u v^k.
  const int k = is_triangle && !type.is_complete ? 2 : type.order;
  const auto map = [&](double u, double v) {
    if (is_triangle)
      return Position{u + 0.02 * std::pow(u + 2 * v, k) / k, v + 0.1 * std::pow(u, k)};
    const double inner = type.is_complete ? std::pow(u * v, k) : 0;
    return Position{u + 0.05 * std::pow(u, k) * v, v + 0.05 * (u * std::pow(v, k) + inner)};
  };
  std::vector<std::string> nodes;
  std::string element = fmt::format("{} 0", number);
  for (const auto [i, j, unused] : type.nodes) {
    const Position point = map(1.0 * i / type.order, 1.0 * j / type.order);
    nodes.push_back(fmt::format("{} {} 0", point.x, point.y));
    element += fmt::format(" {}", nodes.size());
  }
  const Mesh mesh = parse(msh22(nodes, {element}));
  const std::vector<double> line = lobatto(type.order).nodes;
  double error = 0;
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    const double u = (1 + line[node % line.size()]) / 2;
    const double v = (1 + line[node / line.size()]) / 2;
    error = std::max(error, length(mesh.nodes[node] - map(is_triangle ? u * (1 - v) : u, v)));
  }
  CHECK(error < 2e-15);
}

TEST_CASE("Neighbours have the same bits on their common side, far from the origin too", "[gmsh]") {
  const std::filesystem::path path = scrambled(gmsh_file(plate, "-2 -order 4 -format msh22"), 1);
  const Mesh mesh = GmshMesh::read(path).build({}, [](Position p) {
    return p + Position{1e6, -1e6};
  });
  int differences = 0;
  for (const Face& face : mesh.faces) {
    for (int k = 0; face.other_cell >= 0 && k <= 4; ++k) {
      const int other = side_node(4, face.other_side, face.orientation(k, 5));
      const Position gap = mesh.nodes_of(face.cell)[side_node(4, face.side, k)] -
                           mesh.nodes_of(face.other_cell)[other];
      if (length(gap) > 0) ++differences;
    }
  }
  CHECK(differences == 0);
}

TEST_CASE("A mapping may mirror the mesh, and inner curves are no boundary", "[gmsh]") {
  const GmshMesh file = GmshMesh::read(scrambled(gmsh_file(plate, "-2 -order 4 -format msh22"), 2));
  const Mesh mesh = file.build({}, [](Position p) { return Position{3 * p.y, p.x}; });
  CHECK(mesh_flaw(mesh).empty());
  CHECK(std::abs(mesh_area(mesh) - 6) < 1e-13);
  const auto is_outer = [](const BoundaryGroup& group) { return !group.is_inner; };
  CHECK(std::count_if(file.groups().begin(), file.groups().end(), is_outer) == 4);
}

TEST_CASE("Cells of mixed orders are raised to the highest", "[gmsh]") {
  // A square beside a quadratic triangle, whose parabola adds 2/3 of base times height.
  const std::string text = msh22({"0 0 0", "1 0 0", "1 1 0", "0 1 0", "2 0 0", "1.5 -0.15 0",
                                  "1.5 0.5 0", "1.000000001 0.5 0"},
                                 {"3 0 1 2 3 4", "9 0 2 5 3 6 7 8"});
  const Mesh mesh = parse(text);
  CHECK(mesh.order == 2);
  CHECK(std::abs(mesh_area(mesh) - 1.6) < 1e-14);
  CHECK(mesh_flaw(mesh).empty());
  CHECK(mesh_flaw(parse(text, [](Position p) {
          return Position{p.x + 0.1 * p.y * p.y, p.y};
        })).empty());
}

TEST_CASE("Lines along x are a 1D mesh, with points as its boundary", "[gmsh]") {
  const std::string geo = R"(
    Point(1) = {-1, 2, 3}; Point(2) = {0, 2, 3}; Point(3) = {4, 2, 3};
    Line(1) = {1, 2}; Line(2) = {3, 2}; Transfinite Curve{1, 2} = 5 Using Progression 1.5;
    Physical Point("in") = {1}; Physical Point("out") = {3}; Physical Curve("tube") = {1, 2};)";
  const GmshMesh file = GmshMesh::read(scrambled(gmsh_file(geo, "-1 -order 3 -format msh22"), 3));
  const Mesh mesh = file.build({});
  CHECK(file.dim() == 1);
  CHECK(std::abs(mesh_area(mesh) - 5) < 1e-14);
  CHECK(mesh_flaw(mesh).empty());
  for (const Face& face : boundary_faces(mesh)) {
    CHECK(mesh.boundary_names[face.boundary] == (face.side == 0 ? "in" : "out"));
    CHECK(mesh.nodes_of(face.cell)[0].y == 0);
  }
  const Mesh ring = file.build({true, {}, {{0, 1, "pair"}}}, [](Position p) { return -2 * p; });
  CHECK(ring.faces.size() == 8);
  CHECK(mesh_flaw(ring).empty());
}

TEST_CASE("A slit is legal, and warned of if it is in no group", "[gmsh]") {
  const std::vector<std::string> nodes = {"0 0 0", "1 0 0", "0 1 0", "1 0 0", "1 1 0", "0 1 0"};
  const GmshMesh unnamed(msh22(nodes, {"2 0 1 2 3", "2 0 4 5 6"}), "test.msh");
  REQUIRE(unnamed.warnings().size() == 1);
  CHECK(unnamed.warnings()[0].find("element 1 at (x, y) = (0.5, 0.5) touches element 2") !=
        std::string::npos);
  CHECK(unnamed.build({}).faces.size() == 6);
  const std::string named = msh22(nodes, {"2 0 1 2 3", "2 0 4 5 6", "1 1 7 2 3", "1 1 7 4 6"});
  CHECK(GmshMesh(named, "test.msh").warnings().empty());
}

TEST_CASE("A thin, slanted boundary layer has neither hanging nodes nor slits", "[gmsh]") {
  const GmshMesh file(
      msh22({"0 0 0", "1 0 0", "2e-5 1e-7 0", "1.00002 1e-7 0", "4e-5 2e-7 0", "1.00004 2e-7 0"},
            {"3 0 1 2 4 3", "3 0 3 4 6 5"}),
      "test.msh");
  CHECK(file.warnings().empty());
  CHECK(std::abs(mesh_area(file.build({})) - 2e-7) < 1e-20);
}

}  // namespace corral::test
