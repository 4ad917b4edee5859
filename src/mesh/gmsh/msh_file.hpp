#pragma once
// The contents of an MSH file of any version. Nodes are referred to by their index in the file, not
// by their tag.

#include <map>
#include <optional>
#include <string_view>

#include "src/mesh/gmsh/element_types.hpp"

namespace corral::gmsh {

struct Element {
  std::int64_t tag;
  const ElementType* type;
  int entity;                  ///< The tag of its point, curve, surface or volume, or 0.
  int physical;                ///< In version 2 its physical group, or 0.
  std::size_t first_node = 0;  ///< Index into `Elements::nodes`.
};

struct Elements {
  std::vector<Element> list;
  std::vector<int> nodes;

  const int* nodes_of(const Element& element) const { return &nodes[element.first_node]; }
};

/// A point, curve, surface or volume of version 4.
struct Entity {
  int parent_tag;  ///< Its own tag, or in a partitioned file that of its parent.
  std::vector<int> physicals;
};

/// A link of $Periodic. Each array holds the master's entry, then the slave's.
struct Link {
  std::string place;  ///< The location in the file, for messages.
  int dim = 0;
  std::array<int, 2> entities = {};
  std::array<std::vector<int>, 2> nodes;
  /// The upper left 2 x 2 block of the affine map, by rows.
  std::array<double, 4> matrix = {1, 0, 0, 1};
  bool keeps_z_axis = true;
  /// The tag of a linked node that is not in $Nodes. Gmsh also writes the links of curves whose
  /// nodes it leaves out, so this is an error only if the link is used.
  std::optional<std::int64_t> missing_node;
};

using DimAndTag = std::pair<int, int>;

struct MshFile {
  std::vector<Position> points;
  std::vector<std::int64_t> node_tags;
  std::array<Elements, max_dim + 1> elements;  ///< By dimension.
  std::map<DimAndTag, Entity> entities;
  std::map<DimAndTag, std::string> physical_names;
  std::vector<Link> links;
};

MshFile parse_msh(std::string_view bytes, const std::string& file_name);

}  // namespace corral::gmsh
