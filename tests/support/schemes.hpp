#pragma once
// The schemes and meshes that table-driven tests run through.

#include <filesystem>

#include "tests/support/runs.hpp"

namespace corral::test {

struct Scheme {
  std::string method;
  int degree;

  Overrides overrides() const { return {"space.method=" + method, set("space.degree", degree)}; }
  std::string name() const { return method + " " + std::to_string(degree); }
};

struct ImplicitMethod {
  Overrides overrides;
  int order;
};

/// Every named one, and tableaux with an explicit first stage and with an explicit last sum.
const std::vector<ImplicitMethod>& implicit_methods();

/// Finite volumes and modal DG of every degree, and DGSEM of degree 1 to 4.
const std::vector<Scheme>& schemes();

/// "triangles", "quadrilaterals" and "mixed"; and "lines" if asked for.
std::vector<std::string> cell_kinds(bool with_lines);

/// By Gmsh, in MSH 2.2: the unit disc with a hole off its centre, in cubic cells of about that
/// size. For "lines", it is [-1, 1] in graded cells.
std::filesystem::path curved_mesh(const std::string& kind, double size);

inline Overrides on_mesh(const std::filesystem::path& file) {
  return {"mesh.file='" + file.string() + "'"};
}

}  // namespace corral::test
