#pragma once

#include "src/mesh/mesh.hpp"

namespace corral {

/// The cells that `mesh.owners` gives to a rank, in their order, and as ghosts those within
/// `layers` faces of them. Faces keep their direction. It leaves `whole` empty.
Mesh take_part(const Mesh& mesh, int rank, int layers);

}  // namespace corral
