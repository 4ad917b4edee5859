// Each fault of a file is refused with its place and its cause.

#include <fstream>

#include "src/base/errors.hpp"
#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"

namespace corral::test {
namespace {

using Lines = std::vector<std::string>;

template <class Action>
void check_error(const Action& action, const std::string& part) {
  std::string message;
  try {
    action();
  } catch (const InputError& error) {
    message = error.what();
  }
  CAPTURE(message, part);
  CHECK(message.find(part) != std::string::npos);
}

void check_refusal(const std::string& bytes, const std::string& part,
                   const GmshMesh::Mapping& mapping = {}) {
  check_error([&] { GmshMesh(bytes, "a.msh").build({}, mapping); }, part);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

const Lines corners = {"0 0 0", "1 0 0", "1 1 0", "0 1 0"};
const std::string square = msh22(corners, {"2 0 1 2 3", "2 0 1 3 4"});

Lines corners_and(const Lines& more) {
  Lines nodes = corners;
  nodes.insert(nodes.end(), more.begin(), more.end());
  return nodes;
}

}  // namespace

TEST_CASE("A file that is not a mesh is refused with what it is", "[gmsh]") {
  const std::filesystem::path path = fresh_path("wing.msh");
  const std::filesystem::path script = path.parent_path() / "wing.geo";
  check_error([&] { GmshMesh::read(path); }, "wing.msh: there is no such file");
  std::ofstream(script) << "// A wing\nPoint(1) = {0, 0, 0};\n";
  check_error([&] { GmshMesh::read(path); }, "gmsh -2 " + script.string());
  check_error([&] { GmshMesh::read(script); }, "wing.geo:1: this is a .geo script");
  check_error([&] { GmshMesh::read(path.parent_path()); }, "this is a folder");
  check_refusal("", "a.msh:1: the file is empty");
  check_refusal("Rectangle(1) = {0, 0, 0, 1, 1};\n", "a.msh:1: this is a .geo script");
  check_refusal("solid wing\n", "a.msh:1: this is not a Gmsh mesh");
  check_refusal("$NOD\n1\n", "a.msh:1: this is MSH version 1");
  check_refusal(replaced(square, "2.2", "3"), "a.msh:2: this is MSH version 3");
  check_refusal(replaced(square, "2.2 0", "2.2 1"), "a.msh, byte 20: the header says binary");
}

TEST_CASE("An inconsistent file is refused at its line", "[gmsh]") {
  const auto check = [](const char* from, const char* to, const char* part) {
    check_refusal(replaced(square, from, to), part);
  };
  check("3 1 1 0", "2 1 1 0", "a.msh:8: node 2 is defined twice");
  check("3 1 1 0", "3 1 nan 0", "a.msh:8: node 3 has a coordinate that is not finite");
  check("3 1 1 0", "3 1 1e999 0", "a.msh:8: node 3 has a coordinate that is not finite");
  check("3 1 1 0", "3 1 1,5 0", "a.msh:8: expected a node's coordinate but found \"1,5\"");
  check("3 1 1 0", "3 1 1", "a.msh:8: this line has too few numbers for a node");
  check("0 1 2 3", "0 1 2 3 4", "a.msh:13: this line has too many numbers for an element");
  check("0 1 3 4", "0 1 3 9", "a.msh:14: element 2 has node 9, which is not in $Nodes");
  check("$Nodes\n4", "$Nodes\n3",
        "a.msh:9: expected $EndNodes but found \"4\": the section holds more");
  check("$Nodes\n4", "$Nodes\n5", "a.msh:10: expected a node's tag but found \"$EndNodes\"");
  check("$Nodes\n", "", "a.msh:9: $EndNodes ends a section that has not begun");
  check("1 2 0 1", "1 999 0 1", "a.msh:13: element 1: element type 999 is not");

  const std::string blocks =
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 2 1 2\n0 1 0 1\n1\n0 0 0\n$EndNodes\n";
  check_refusal(blocks, "a.msh:5: the count of nodes is 2, but the blocks hold 1");
  check_refusal(replaced(blocks, "1 2 1 2", "1 0 1 2"),
                "a.msh:6: with this block there are 1 nodes");
}

TEST_CASE("A solid that is inverted, does not conform or is a pyramid is refused", "[gmsh]") {
  const Lines cube = corners_and({"0 0 1", "1 0 1", "1 1 1", "0 1 1"});
  const std::string hexahedron = "5 0 1 2 3 4 5 6 7 8";
  const auto with = [&](const Lines& nodes, Lines elements) {
    Lines all = cube;
    all.insert(all.end(), nodes.begin(), nodes.end());
    elements.insert(elements.begin(), hexahedron);
    return msh22(all, elements);
  };
  check_refusal(with({"0.5 0.5 2"}, {"7 0 5 6 7 8 9"}), "element 2: pyramids");
  check_refusal(replaced(with({}, {}), "7 1 1 1", "7 0.3 0.3 0.3"), "element 1 is inverted");
  check_refusal(msh22(cube, {"5 0 1 2 3 4 5 6 6 8"}), "it has node 6 twice");
  check_refusal(msh22(corners, {"4 0 1 2 3 4"}),
                "element 1 at (x, y, z) = (0, 0, 0) is degenerate");
  check_refusal(with({"0 0 0.5", "1 0 0.5", "1 1 0.5", "0 1 0.5"}, {"5 0 5 6 7 8 9 10 11 12"}),
                "element 2 is inverted: it overlaps element 1");
  check_refusal(
      with({"0.5 0.5 2"}, {"4 0 5 6 7 9", "4 0 5 7 8 9"}),
      "element 1 has a quadrilateral face at (x, y, z) = (0.5, 0.5, 1) that meets triangles");
  check_refusal(
      with({"0.5 0 1", "0.5 0.5 1", "0 0.5 1", "0 0 2", "0.5 0 2", "0.5 0.5 2", "0 0.5 2"},
           {"5 0 5 9 10 11 12 13 14 15"}),
      "of element 2 is a hanging node");
  check_refusal(with({"0.2 0.3 1", "0.7 0.3 1", "0.4 0.8 1", "0.5 0.5 2"}, {"4 0 9 10 11 12"}),
                "lies inside a side of element 1");
}

TEST_CASE("Meshes of other dimensions and orders are refused by name", "[gmsh]") {
  const std::string cube =
      "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1;";
  check_refusal(bytes_of(gmsh_file(cube, "-2 -order 3 -bin")), "Mesh a volume with `gmsh -3`");
  check_refusal(bytes_of(gmsh_file(cube, "-2 -order 5")), "lines of order 5");
  check_refusal(msh22(corners, {"94 0 1 2 3 4"}), "a.msh:13: element 1: hexahedra of order 5");
  check_refusal(replaced(square, "3 1 1 0", "3 1 1 0.001"), "do not lie in a plane z = constant");
  check_refusal(msh22(corners, {"1 0 1 2", "1 0 2 3"}), "lacks a Physical Surface");
  check_refusal(msh22(corners, {"15 0 1"}), "a.msh: the file has no lines, surface or volume");
}

TEST_CASE("Inverted and degenerate cells are refused by their tags", "[gmsh]") {
  // The centre of a fan has crossed the side of its third triangle.
  check_refusal(
      msh22(corners_and({"0.5 1.2 0"}), {"2 0 1 2 5", "2 0 2 3 5", "2 0 3 4 5", "2 0 4 1 5"}),
      "a.msh: element 3 is inverted: it overlaps element");
  check_refusal(msh22({"0 0 0", "2 0 0", "1.5 0 0", "3 0 0"}, {"1 0 1 2", "1 0 2 3", "1 0 3 4"}),
                "element 2 is inverted");
  check_refusal(msh22(corners_and({"0.3 0.3 0"}), {"3 0 1 2 5 4"}),
                "element 1 is inverted: its Jacobian is -0.1 at (x, y) = (0.3, 0.3)");
  check_refusal(msh22(corners, {"3 0 1 2 4 3"}),
                "element 1 at (x, y) = (0, 0) is degenerate or inverted");
  check_refusal(msh22(corners, {"3 0 1 2 3 3"}), "is degenerate: it has node 3 twice");
  check_refusal(
      msh22(corners_and({"0.5 0.5 0"}), {"3 0 1 2 5 4"}),
      "element 1 is degenerate: its Jacobian is 0 at (x, y) = (0.5, 0.5), a corner where");

  // The hypotenuse leaves the apex on the wrong side of the other edge.
  const Lines curved = corners_and({"0.5 0 0", "0.24 0.6 0", "0 0.5 0"});
  check_refusal(msh22(curved, {"9 0 1 2 4 5 6 7"}),
                "element 1 is inverted: its Jacobian is -0.01 at (x, y) = (0, 1)");
  check_refusal(msh22(curved, {"9 0 2 4 1 6 7 5"}), "element 1 is inverted");

  check_refusal(replaced(square, "3 1 1 0", "3 1e300 1 0"),
                "node 3 has a coordinate that is too large");
  check_refusal(msh22({"0 0 0", "1e-200 0 0", "0 1e-200 0"}, {"2 0 1 2 3"}), "is degenerate");
  check_refusal(square, "after the mapping, element 2 is inverted", [](Position p) {
    return Position{p.x + 2 * p.y * (1 - p.x), p.y};
  });
  check_refusal(square, "the mapping takes the node of element 1 at (x, y) = (0, 0)",
                [](Position p) {
                  return Position{std::log(p.x), p.y};
                });
}

TEST_CASE("Cells that do not fit together are refused", "[gmsh]") {
  check_refusal(msh22(corners, {"2 0 1 2 3", "2 0 1 3 4", "2 0 3 1 2"}),
                "elements 1, 2 and 3 share the face");
  check_refusal(
      msh22(corners_and({"0.5 0 0", "1 0.5 0", "0.45 0.55 0"}), {"9 0 1 2 3 5 6 7", "2 0 1 3 4"}),
      "elements 1 and 2 disagree on the curve");
  check_refusal(msh22({"0 0 0", "2 0 0", "1 0 0", "3 0 0"}, {"1 0 1 2", "1 0 3 4"}),
                "cells overlap");

  const Lines nodes = corners_and({"2 0.5 0", "1.000001 0.3 0"});
  const std::string hanging =
      "node 6 of element 2 is a hanging node: at (x, y) = (1, 0.3) it lies inside a side of "
      "element 1";
  check_refusal(msh22(nodes, {"3 0 1 2 3 4", "2 0 2 5 6", "2 0 6 5 3"}), hanging);
  check_refusal(msh22(nodes, {"3 0 1 2 3 4", "2 0 2 5 6", "2 0 6 5 3", "1 1 4 2 3"}), hanging);

  // The side is x = 1 + 0.8 y (1 - y).
  check_refusal(
      msh22(corners_and({"2 0.5 0", "1.168 0.3 0", "0.5 0 0", "1.2 0.5 0", "0.5 1 0", "0 0.5 0"}),
            {"16 0 1 2 3 4 7 8 9 10", "2 0 2 5 6", "2 0 6 5 3"}),
      "node 6 of element 2 is a hanging node");

  // Straight cells on a curved interface leave a sliver between them, or overlap.
  for (const char* middle : {"1.1 0.5 0", "0.95 0.5 0"}) {
    check_refusal(
        msh22(corners_and({"2 0.5 0", middle}), {"3 0 1 2 3 4", "2 0 2 5 6", "2 0 6 5 3"}),
        "node 6 of element 2 is a hanging node");
  }
}

}  // namespace corral::test
