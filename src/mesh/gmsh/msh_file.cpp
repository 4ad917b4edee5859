#include "src/mesh/gmsh/msh_file.hpp"

#include <fmt/format.h>

#include <set>

#include "src/mesh/gmsh/parser.hpp"

namespace corral::gmsh {
namespace {

constexpr const char* versions =
    "Corral reads 2.2, 4.0 and 4.1. Convert it with "
    "`gmsh FILE -save -format msh41 -o NEW.msh`";

/// Guesses whether the file is a .geo script.
bool is_script(std::string_view bytes) {
  // A script shows its commands early, so a large file need not be searched to its end.
  constexpr std::size_t searched_bytes = 1 << 16;
  const std::string_view start = bytes.substr(0, searched_bytes);
  const auto has = [&](const char* text) { return start.find(text) != std::string_view::npos; };
  const auto commands = {"Point", "SetFactory", "Rectangle", "Disk", "Merge", "Include"};
  return has(";") && std::any_of(commands.begin(), commands.end(), has);
}

[[noreturn]] void reject_other_file(Scanner& in, std::string_view bytes, std::string_view word) {
  if (word.empty()) in.fail("the file is empty");
  if (is_script(bytes)) {
    in.fail("this is a .geo script, not a mesh. Make the mesh with `gmsh -2 NAME.geo`");
  }
  if (bytes.substr(0, 2) == "\x1F\x8B") in.fail("this file is compressed. Unpack it with gunzip");
  in.fail(fmt::format("this is not a Gmsh mesh: it starts with \"{}\", not with $MeshFormat",
                      printable(word)));
}

void read_format(Parser& parser) {
  Scanner& in = parser.in;
  const double version = in.real("the version");
  if (version >= 2 && version < 3) {
    parser.version = Version::v2;
  } else if (version == 4 || version == 4.1) {
    parser.version = version == 4 ? Version::v40 : Version::v41;
  } else {
    in.fail(fmt::format("this is MSH version {}; {}", version, versions));
  }
  const int file_type = in.integer("the file type");
  if (file_type != 0 && file_type != 1) {
    in.fail(fmt::format("the file type is {}, not 0 for text or 1 for binary", file_type));
  }
  const int size = in.integer("the data size");
  if (file_type == 0) return;
  if (size != 4 && size != 8) in.fail(fmt::format("the data size is {}, not 4 or 8", size));
  in.start_binary_file(size);
}

/// Returns false, having read nothing, for a section that Corral does not use.
bool read_section(Parser& parser, std::string_view name) {
  const bool has_entities = parser.version != Version::v2;
  if (name == "MeshFormat") {
    read_format(parser);
  } else if (name == "PhysicalNames") {
    read_physical_names(parser);
  } else if (has_entities && (name == "Entities" || name == "PartitionedEntities")) {
    read_entities(parser, name != "Entities");
  } else if (name == "Nodes" || name == "ParametricNodes") {
    read_nodes(parser, name != "Nodes");
  } else if (name == "Elements") {
    read_elements(parser);
  } else if (name == "Periodic") {
    read_periodic(parser);
  } else {
    return false;
  }
  return true;
}

}  // namespace

MshFile parse_msh(std::string_view bytes, const std::string& file_name) {
  Parser parser{Scanner(bytes, file_name)};
  Scanner& in = parser.in;
  std::string_view word = in.word();
  if (word.empty() || word[0] != '$') reject_other_file(in, bytes, word);
  if (word == "$NOD") in.fail(fmt::format("this is MSH version 1; {}", versions));

  std::set<std::string_view> seen;
  for (; !word.empty(); word = in.word()) {
    if (word[0] != '$') {
      in.rest_of_line();  // Gmsh also skips text between sections.
      continue;
    }
    if (word.substr(0, 4) == "$End")
      in.fail(printable(word) + " ends a section that has not begun");
    const std::string_view name = word == "$ParametricNodes" ? "Nodes" : word.substr(1);
    const auto require = [&](const char* earlier) {
      if (seen.count(earlier) == 0) in.fail(fmt::format("no ${} comes before {}", earlier, word));
    };
    if (name == "Nodes" || name == "Entities") require("MeshFormat");
    if (name == "Elements" || name == "Periodic") require("Nodes");
    in.start_section(word.substr(1));
    if (read_section(parser, word.substr(1))) {
      in.end_section();
      seen.insert(name);
    } else {
      in.skip_section();
    }
  }
  for (const char* name : {"MeshFormat", "Nodes", "Elements"}) {
    if (seen.count(name) > 0) continue;
    in.fail(fmt::format("the file ends without ${}: it is truncated or holds no mesh", name));
  }
  return std::move(parser.file);
}

}  // namespace corral::gmsh
