#pragma once
// Mesh files for tests, in a temporary folder that is removed at exit.

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "src/mesh/mesh.hpp"

namespace corral::test {

/// Runs the gmsh program on this script, once for each script and options, and returns the .msh.
std::filesystem::path gmsh_file(const std::string& geo, const std::string& options = "-2");

/// A copy of a text file of version 2.2 with its nodes and elements shuffled and tagged anew with
/// gaps, and each element's nodes rotated and maybe mirrored.
std::filesystem::path scrambled(const std::filesystem::path& msh22_text, unsigned seed);

/// A path in an empty folder of its own.
std::filesystem::path fresh_path(const std::string& file_name);

std::string bytes_of(const std::filesystem::path& path);

/// A file of version 2.2 from its nodes' "x y z" and its elements' "type tags nodes". Both are
/// tagged from 1. Node k is on line 5 + k, and element k follows the last node by 3 + k lines.
std::string msh22(const std::vector<std::string>& nodes, const std::vector<std::string>& elements);

/// The unit cube in 4 x 4 x 3 curved hexahedra of that order, with the sides 1 to 6 as groups. It
/// is periodic. The nodes of cell k are numbered in way `way(k)` of 48, half of which are mirror
/// images.
std::filesystem::path turned_hexahedra(int order, const std::function<int(int)>& way);

double mesh_area(const Mesh& mesh);

/// Empty if cells have positive weights, each side is in one face, the two sides of a face are
/// copies to round-off, and the normals of the faces' first cells close every cell.
std::string mesh_flaw(const Mesh& mesh);

}  // namespace corral::test
