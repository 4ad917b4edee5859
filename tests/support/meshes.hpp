#pragma once
// Mesh files for tests, in a temporary folder that is removed at exit.

#include <filesystem>
#include <string>

namespace corral::test {

/// Runs the gmsh program on this script, once for each script and options, and returns the .msh.
std::filesystem::path gmsh_file(const std::string& geo, const std::string& options = "-2");

/// A copy of a text file of version 2.2 with its nodes and elements shuffled and tagged anew with
/// gaps, and each element's nodes rotated and maybe mirrored.
std::filesystem::path scrambled(const std::filesystem::path& msh22_text, unsigned seed);

/// A path in an empty folder of its own.
std::filesystem::path fresh_path(const std::string& file_name);

std::string bytes_of(const std::filesystem::path& path);

}  // namespace corral::test
