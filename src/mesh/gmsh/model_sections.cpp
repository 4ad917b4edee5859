// Reads the sections $PhysicalNames, $Entities, $PartitionedEntities and $Periodic.

#include <fmt/format.h>

#include "src/mesh/gmsh/parser.hpp"

namespace corral::gmsh {
namespace {

/// Allows for an affine map that was written with six digits.
constexpr double axis_tolerance = 1e-6;

/// The code points, or nothing if the bytes are not valid UTF-8.
std::optional<std::u32string> decode_utf8(std::string_view bytes) {
  constexpr std::array<char32_t, 4> least_code = {0, 0x80, 0x800, 0x10000};
  std::u32string codes;
  for (std::size_t at = 0; at < bytes.size();) {
    char32_t code = static_cast<unsigned char>(bytes[at++]);
    if ((code >= 0x80 && code < 0xC0) || code >= 0xF8) return std::nullopt;
    const int more = code < 0x80 ? 0 : code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
    if (more > 0) code &= 0x3F >> more;
    for (int k = 0; k < more; ++k) {
      if (at == bytes.size() || (bytes[at] & 0xC0) != 0x80) return std::nullopt;
      code = code << 6 | (bytes[at++] & 0x3F);
    }
    const bool is_surrogate = code >= 0xD800 && code < 0xE000;
    if (code < least_code[more] || code > 0x10FFFF || is_surrogate) return std::nullopt;
    codes += code;
  }
  return codes;
}

/// UTF-8 without control characters. Bytes that are not UTF-8 are taken as Latin-1.
std::string clean_name(std::string_view bytes) {
  std::u32string latin1;
  for (const char byte : bytes) latin1 += static_cast<unsigned char>(byte);
  std::string name;
  for (const char32_t code : decode_utf8(bytes).value_or(latin1)) {
    if (code < 0x20 || (code >= 0x7F && code < 0xA0)) continue;
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    name += static_cast<char>((more == 0 ? 0 : 0xFF80 >> more) | code >> 6 * more);
    for (int k = more - 1; k >= 0; --k) name += static_cast<char>(0x80 | (code >> 6 * k & 0x3F));
  }
  return name;
}

std::string_view unquoted(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t\r");
  if (first == std::string_view::npos) return {};
  line = line.substr(first, line.find_last_not_of(" \t\r") + 1 - first);
  if (line[0] != '"') return line;
  line.remove_prefix(1);
  return line.substr(0, line.rfind('"'));
}

std::vector<int> read_tags(Scanner& in, bool is_wide, const char* things) {
  std::vector<int> tags(in.count(is_wide, things, 1));
  for (int& tag : tags) tag = in.integer("a tag");
  return tags;
}

void read_entity(Parser& parser, int dim, bool is_partitioned) {
  Scanner& in = parser.in;
  const int tag = in.integer("an entity's tag");
  DimAndTag parent = {dim, tag};
  if (is_partitioned) {
    parent.first = in.integer("the dimension of an entity's parent");
    parent.second = in.integer("an entity's parent");
    read_tags(in, parser.is_wide(), "partitions");
  }
  in.skip_reals(dim == 0 && parser.version == Version::v41 ? 3 : 6, "an entity's bounds");
  Entity entity = {parent.second, read_tags(in, true, "physical groups")};
  for (int& physical : entity.physicals) physical = std::abs(physical);
  if (dim > 0) read_tags(in, true, "bounding entities");
  // An interface between partitions lists its parent's groups, which are of another dimension and
  // so are dropped.
  parser.file.entities[{dim, tag}] = parent.first == dim ? entity : Entity{0, {}};
}

/// Reads a 4 x 4 matrix by rows, and keeps its part in x and y.
void read_affine_map(Scanner& in, Link& link) {
  std::array<double, 16> map;
  for (double& entry : map) entry = in.real("an entry of the affine map");
  link.matrix = {map[0], map[1], map[4], map[5]};
  link.keeps_z_axis = std::abs(map[10] - 1) < axis_tolerance;
}

/// Reads a link's affine map, if it has one, and returns the count of its pairs of nodes.
int read_link_header(Parser& parser, Link& link) {
  Scanner& in = parser.in;
  if (parser.version == Version::v41) {
    const std::int64_t entries = in.read_int64(true, "the size of the affine map");
    if (entries != 0 && entries != 16) {
      in.fail(fmt::format("an affine map has 0 or 16 entries, not {}", entries));
    }
    if (entries == 16) read_affine_map(in, link);
  } else if (in.is_binary()) {
    // In version 4.0, a negative count announces the map.
    const std::int64_t count = in.read_int64(true, "a count");
    if (count >= 0 && count != 0xFFFFFFFF) return in.checked_count(count, "pairs of nodes", 2);
    read_affine_map(in, link);
  } else if (in.next_starts_with('A')) {
    in.word();
    read_affine_map(in, link);
  }
  return in.count(true, "pairs of nodes", 2);
}

}  // namespace

void read_physical_names(Parser& parser) {
  Scanner& in = parser.in;
  for (int left = in.count(false, "names", 2); left > 0; --left) {
    const int first = in.integer("a physical group's dimension");
    // In version 2.0 a name may lack the dimension, and then applies to all dimensions.
    const bool has_dim = !in.next_starts_with('"');
    const int tag = std::abs(has_dim ? in.integer("a physical group's tag") : first);
    const std::string name = clean_name(unquoted(in.rest_of_line()));
    for (int dim = 0; dim <= max_dim; ++dim) {
      if (!has_dim || dim == first) parser.file.physical_names[{dim, tag}] = name;
    }
  }
}

void read_entities(Parser& parser, bool is_partitioned) {
  Scanner& in = parser.in;
  in.start_data();
  if (is_partitioned) {
    in.read_int64(parser.is_wide(), "the count of partitions");
    for (int left = 2 * in.count(parser.is_wide(), "ghost entities", 2); left > 0; --left) {
      in.integer("a ghost entity");
    }
  }
  std::array<int, 4> counts;
  for (int& count : counts) count = in.count(true, "entities", 5);
  for (int dim = 0; dim < 4; ++dim) {
    for (int k = 0; k < counts[dim]; ++k) read_entity(parser, dim, is_partitioned);
  }
}

void read_periodic(Parser& parser) {
  Scanner& in = parser.in;
  if (parser.version != Version::v2) in.start_data();
  for (int left = in.count(parser.is_wide(), "periodic links", 4); left > 0; --left) {
    Link link;
    link.dim = in.integer("a link's dimension");
    link.place = in.place();
    link.entities[1] = in.integer("a link's entity");
    link.entities[0] = in.integer("a link's master entity");
    for (int pairs = read_link_header(parser, link); pairs > 0; --pairs) {
      const std::int64_t slave_tag = in.read_int64(parser.is_wide(), "a periodic node");
      const std::int64_t master_tag = in.read_int64(parser.is_wide(), "a periodic node's master");
      const int slave = parser.numbers.find(slave_tag);
      const int master = parser.numbers.find(master_tag);
      if (slave < 0 || master < 0) {
        link.missing_node = slave < 0 ? slave_tag : master_tag;
        continue;
      }
      link.nodes[0].push_back(master);
      link.nodes[1].push_back(slave);
    }
    parser.file.links.push_back(std::move(link));
  }
}

}  // namespace corral::gmsh
