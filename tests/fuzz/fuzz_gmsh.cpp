// For libFuzzer: any bytes give a sound mesh or an InputError. scripts/fuzz builds and runs it.

#include <cstdlib>
#include <optional>

#include "src/base/errors.hpp"
#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "src/mesh/ordering.hpp"
#include "src/mesh/subdivide.hpp"

namespace corral {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

/// Nodes are finite, and each side is in one face.
void check(const Mesh& mesh) {
  for (const Position node : mesh.nodes) require(std::isfinite(node.x + node.y + node.z));
  std::vector<std::array<int, max_sides>> uses(mesh.owned_cells);
  for (const Face& face : mesh.faces) {
    ++uses.at(face.cell).at(face.side);
    if (face.other_cell >= 0) ++uses.at(face.other_cell).at(face.other_side);
    if (face.other_cell < 0) require(!mesh.boundary_names.at(face.boundary).empty());
  }
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    for (int side = 0; side < max_sides; ++side) {
      require(uses[cell][side] == (side < sides_of(mesh.shapes[cell]) ? 1 : 0));
    }
  }
}

std::optional<Mesh> try_build(const GmshMesh& file, const Periodicity& periodicity,
                              const GmshMesh::Mapping& mapping = {}) {
  try {
    Mesh mesh = file.build(periodicity, mapping);
    check(mesh);
    return mesh;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void exercise(const GmshMesh& file, std::size_t choice) {
  try_build(file, {false, {}, {}});
  if (const std::size_t groups = file.groups().size(); groups > 0) {
    const auto first = static_cast<int>(choice % groups);
    const auto second = static_cast<int>(choice / groups % groups);
    try_build(file, {true, {first}, {{first, second, "pair"}}}, [](Position p) {
      return Position{-p.x, p.y + 0.1 * p.x, p.z};
    });
  }
  const std::optional<Mesh> mesh = try_build(file, {});
  if (!mesh) return;
  const std::array cuts = {refine, split_into_quadrilaterals, split_into_triangles};
  Mesh parts = cuts[mesh->dim == 3 ? 0 : choice % cuts.size()](*mesh);
  order_for_locality(parts);
  check(parts);
}

}  // namespace
}  // namespace corral

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    corral::exercise({{reinterpret_cast<const char*>(data), size}, "fuzz.msh"}, size);
  } catch (const corral::InputError&) {
    return 0;
  }
  return 0;
}
