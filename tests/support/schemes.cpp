#include "tests/support/schemes.hpp"

#include "tests/support/meshes.hpp"

namespace corral::test {
namespace {

constexpr const char* line = R"geo(
Point(1) = {-1, 0, 0, 0.2 * size};
Point(2) = {1, 0, 0, 0.4 * size};
Line(1) = {1, 2};
)geo";

constexpr const char* ring = R"geo(
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Disk(2) = {0.1, 0, 0, 0.35};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 3;
)geo";

}  // namespace

const std::vector<Scheme>& schemes() {
  static const std::vector<Scheme> all = {{"fv", 0},    {"fv", 1},    {"fv", 2},    {"dg", 1},
                                          {"dg", 2},    {"dg", 3},    {"dg", 4},    {"dg", 5},
                                          {"dgsem", 1}, {"dgsem", 2}, {"dgsem", 3}, {"dgsem", 4}};
  return all;
}

const std::vector<ImplicitMethod>& implicit_methods() {
  static const std::vector<ImplicitMethod> all = {
      {{"time.method=backward-euler"}, 1},
      {{"time.method=dirk22"}, 2},
      {{"time.method=dirk33"}, 3},
      {{"time.method=esdirk43"}, 4},
      {{"time.method=tableau", "time.a=[[0], [0.5, 0.5]]", "time.b=[0.5, 0.5]"}, 2},
      // Crouzeix's.
      {{"time.method=tableau", "time.a=[['(3 + sqrt(3))/6'], ['-1/sqrt(3)', '(3 + sqrt(3))/6']]",
        "time.b=[0.5, 0.5]"},
       3},
      {{"time.method=adams-moulton", "time.order=2"}, 2},
      {{"time.method=adams-moulton", "time.order=3"}, 3},
      {{"time.method=adams-moulton", "time.order=4"}, 4},
      {{"time.method=dg", "time.degree=1"}, 2},
      {{"time.method=dg", "time.degree=2"}, 4},
      {{"time.method=dg", "time.degree=3"}, 6}};
  return all;
}

std::vector<std::string> cell_kinds(bool with_lines) {
  std::vector<std::string> kinds = {"triangles", "quadrilaterals", "mixed"};
  if (with_lines) kinds.emplace_back("lines");
  return kinds;
}

std::filesystem::path curved_mesh(const std::string& kind, double size) {
  const std::string head = "size = " + std::to_string(size) + ";\n";
  if (kind == "lines") return gmsh_file(head + line, "-1 -format msh22");
  std::string script = head + ring;
  if (kind != "triangles") script += "Mesh.RecombineAll = 1;\n";
  if (kind == "mixed") script += "Mesh.RecombinationAlgorithm = 0;\n";
  return gmsh_file(script, "-2 -format msh22");
}

}  // namespace corral::test
