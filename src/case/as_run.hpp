#pragma once
// The text of a case as Corral ran it, which an output folder holds as case.toml.

#include <filesystem>
#include <string>

namespace corral {

/// Its first line.
inline constexpr const char* as_run_header =
    "# The case as Corral ran it, with the defaults filled in.\n";

/// The copy of a Gmsh mesh that lies beside it.
inline constexpr const char* mesh_copy_name = "checkpoint-mesh.msh";

/// For the output folder of a run whose mesh came from `file`. The text names the copy instead if
/// that file is itself some run's copy, or if TOML cannot spell its path.
std::string beside_mesh_copy(std::string as_run, const std::filesystem::path& file);

/// For an archive: the text names the copy, if it speaks of one or `is_copied`. Any other text is
/// returned as it is.
std::string naming_mesh_copy(std::string text, bool is_copied = false);

/// Whether both compute the same. Where the mesh lies and the wall limit make no difference.
bool is_same_run(std::string as_run, std::string other);

}  // namespace corral
