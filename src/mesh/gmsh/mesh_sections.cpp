// Reads the sections $Nodes and $Elements: as one list in MSH 2, and in blocks by entity in MSH 4.

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/mesh/gmsh/parser.hpp"

namespace corral::gmsh {
namespace {

/// The first line of an MSH 4 section, whose total is checked against the sizes of the blocks.
class BlockHeader {
 public:
  BlockHeader(Parser& parser, const char* things, int numbers_each)
      : in_(parser.in), things_(things), numbers_each_(numbers_each) {
    in_.start_data();
    blocks_ = in_.count(true, "blocks", 4);
    total_ = in_.count(true, things, numbers_each);
    place_ = in_.place();
    if (!parser.is_wide()) return;
    in_.read_int64(true, "the least tag");
    in_.read_int64(true, "the greatest tag");
  }

  int blocks() const { return blocks_; }
  int total() const { return total_; }

  int read_block_size() {
    const int size = in_.count(true, things_, numbers_each_);
    sum_ += size;
    if (sum_ <= total_) return size;
    in_.fail(fmt::format("with this block there are {} {}, but the section's count is {}", sum_,
                         things_, total_));
  }

  void check_total() const {
    if (sum_ == total_) return;
    throw InputError(fmt::format("{}: the count of {} is {}, but the blocks hold {}", place_,
                                 things_, total_, sum_));
  }

 private:
  Scanner& in_;
  const char* things_;
  int numbers_each_;
  std::string place_;
  int blocks_ = 0;
  int total_ = 0;
  int sum_ = 0;
};

/// MSH 4.1 gives the dimension before the tag, and MSH 4.0 after it.
DimAndTag read_block_entity(Parser& parser) {
  const int first = parser.in.integer("a block's entity");
  const int second = parser.in.integer("a block's entity");
  const DimAndTag entity = parser.is_wide() ? DimAndTag(first, second) : DimAndTag(second, first);
  if (entity.first < 0 || entity.first > 3) {
    parser.in.fail(fmt::format("this block has the dimension {}", entity.first));
  }
  return entity;
}

void read_node_tag(Parser& parser) {
  const std::int64_t tag = parser.in.read_int64(parser.is_wide(), "a node's tag");
  if (parser.numbers.find(tag) >= 0) parser.in.fail(fmt::format("node {} is defined twice", tag));
  parser.numbers.add(tag, static_cast<int>(parser.file.node_tags.size()));
  parser.file.node_tags.push_back(tag);
}

void read_coordinates(Parser& parser) {
  MshFile& file = parser.file;
  std::array<double, 3> position;
  for (double& coordinate : position) {
    coordinate = parser.in.real("a node's coordinate");
    if (std::isfinite(coordinate)) continue;
    parser.in.fail(fmt::format("node {} has a coordinate that is not finite",
                               file.node_tags[file.points.size()]));
  }
  file.points.push_back(Position::from(position.data(), max_dim));
}

void read_node_list(Parser& parser, bool is_parametric) {
  Scanner& in = parser.in;
  const int count = in.count(false, "nodes", 4);
  parser.numbers.expect(count);
  in.start_data();
  for (int node = 0; node < count; ++node) {
    in.start_record();
    read_node_tag(parser);
    read_coordinates(parser);
    if (is_parametric) {
      const int dim = in.integer("the dimension of a node's entity");
      in.integer("a node's entity");
      in.skip_reals(dim < 3 ? dim : 0, "a node's parameter");
    }
    in.end_record("a node");
  }
}

void read_node_blocks(Parser& parser) {
  Scanner& in = parser.in;
  BlockHeader header(parser, "nodes", 4);
  parser.numbers.expect(header.total());
  for (int block = 0; block < header.blocks(); ++block) {
    const int dim = read_block_entity(parser).first;
    const bool is_parametric = in.integer("a block's parametric flag") != 0;
    const int count = header.read_block_size();
    const bool tags_come_first = parser.version == Version::v41;
    for (int node = 0; tags_come_first && node < count; ++node) read_node_tag(parser);
    for (int node = 0; node < count; ++node) {
      in.start_record();
      if (!tags_come_first) read_node_tag(parser);
      read_coordinates(parser);
      in.skip_reals(is_parametric ? dim : 0, "a node's parameter");
      in.end_record("a node");
    }
  }
  header.check_total();
}

/// Reads the node tags that end an element's record, and stores the element.
void add_element(Parser& parser, Element element, int type) {
  element.type = find_type(type);
  if (element.type == nullptr)
    parser.in.fail(fmt::format("element {}: {}", element.tag, why_unsupported(type)));
  const int count = element.type->node_count();
  std::array<std::int64_t, max_element_nodes> tags;
  for (int k = 0; k < count; ++k)
    tags[k] = parser.in.read_int64(parser.is_wide(), "an element's node");
  parser.in.end_record("an element of its type");

  Elements& elements = parser.file.elements[element.type->dim];
  element.first_node = elements.nodes.size();
  elements.list.push_back(element);
  for (int k = 0; k < count; ++k) {
    elements.nodes.push_back(parser.numbers.find(tags[k]));
    if (elements.nodes.back() >= 0) continue;
    parser.in.fail(
        fmt::format("element {} has node {}, which is not in $Nodes", element.tag, tags[k]));
  }
}

/// In a binary file, elements come in runs with a common header for the type and the number of
/// tags. A text file repeats both on each line.
void read_element_list(Parser& parser) {
  Scanner& in = parser.in;
  int left = in.count(false, "elements", 3);
  in.start_data();
  while (left > 0) {
    Element element{};
    int type = 0;
    int run = 1;
    int labels = 0;
    if (in.is_binary()) {
      type = in.integer("an element type");
      run = in.count(false, "elements", 2);
      if (run > left) in.fail("there are more elements here than the section's count says");
      labels = in.count(false, "tags", 1);
    }
    for (left -= run; run > 0; --run) {
      in.start_record();
      element.tag = in.read_int64(false, "an element's tag");
      if (!in.is_binary()) {
        type = in.integer("an element type");
        labels = in.count(false, "tags", 1);
      }
      if (labels > 0) element.physical = std::abs(in.integer("an element's physical group"));
      if (labels > 1) element.entity = in.integer("an element's entity");
      for (int k = 2; k < labels; ++k) in.read_int64(false, "an element's partition");
      add_element(parser, element, type);
    }
  }
}

void read_element_blocks(Parser& parser) {
  Scanner& in = parser.in;
  BlockHeader header(parser, "elements", 2);
  for (int block = 0; block < header.blocks(); ++block) {
    const int entity = read_block_entity(parser).second;
    const int type = in.integer("an element type");
    for (int left = header.read_block_size(); left > 0; --left) {
      in.start_record();
      add_element(parser, {in.read_int64(parser.is_wide(), "an element's tag"), nullptr, entity, 0},
                  type);
    }
  }
  header.check_total();
}

}  // namespace

void read_nodes(Parser& parser, bool is_parametric) {
  parser.version == Version::v2 ? read_node_list(parser, is_parametric) : read_node_blocks(parser);
}

void read_elements(Parser& parser) {
  parser.version == Version::v2 ? read_element_list(parser) : read_element_blocks(parser);
}

}  // namespace corral::gmsh
