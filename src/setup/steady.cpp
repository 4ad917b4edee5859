#include "src/setup/steady.hpp"

#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

bool is_zero(const Formula& formula) {
  return formula.is_constant() && formula.expression().number() == 0;
}

bool heats_or_drives(const BoundaryCondition& wall, int dim) {
  return wall.kind == BoundaryKind::isothermal ||
         (wall.kind == BoundaryKind::no_slip &&
          !std::all_of(&wall.state[1], &wall.state[1] + dim, is_zero));
}

}  // namespace

SteadySettings steady_settings(const Case& setup, const Mesh& mesh,
                               const std::vector<BoundaryKind>& kinds) {
  if (!setup.time.method.is_steady) return {};
  const std::vector<Face> faces = boundary_faces(mesh);
  const bool is_open = ranks::any(std::any_of(faces.begin(), faces.end(), [&](const Face& face) {
    // A wall lets a scalar through, unless it moves along it.
    return !is_wall(kinds[face.boundary]) || setup.info->is_bounded;
  }));
  const bool exchanges_energy =
      ranks::any(std::any_of(faces.begin(), faces.end(), [&](const Face& face) {
        return heats_or_drives(setup.boundaries[face.boundary].value(), setup.dim());
      }));
  const bool feels_forces = ranks::any(!faces.empty() || !mesh.rotations.empty());
  const std::vector<int> vectors = vector_starts(setup.info->conserved, setup.dim());
  const std::vector<Formula>& source = setup.source.conserved;

  SteadySettings settings;
  for (int i = 0; i < setup.equation->variables(); ++i) {
    const bool is_component = std::any_of(vectors.begin(), vectors.end(), [&](int first) {
      return i >= first && i < first + setup.dim();
    });
    const bool has_source =
        (i > 0 && setup.source.gravity) || (!source.empty() && !is_zero(source[i]));
    // Without a fixed mass the cells take steps of their own, which keep no total.
    settings.keeps_total.at(i) = (i == 0 || settings.keeps_total[0]) && !is_open && !has_source &&
                                 !(is_component && feels_forces) &&
                                 !(i > setup.dim() && exchanges_energy);
  }
  // The LO scheme sees no source, and its local steps keep no total.
  settings.marches_low_order = is_open && !setup.source.exist() && !setup.from;
  return settings;
}

}  // namespace corral
