#include "tests/support/meshes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <map>
#include <sstream>
#include <vector>

#include "src/mesh/cell_map.hpp"
#include "src/mesh/gmsh/element_types.hpp"
#include "src/mesh/measures.hpp"
#include "src/mesh/rotation.hpp"
#include "tests/support/random.hpp"

namespace corral::test {
namespace {

namespace fs = std::filesystem;

struct TemporaryFolder {
  fs::path path;

  TemporaryFolder() {
    std::string name = fs::temp_directory_path() / "corral-meshes-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path = name;
  }
  ~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
};

using Words = std::vector<std::string>;
using NewTags = std::map<std::string, std::string>;

Words next_line(std::istream& in) {
  std::string line;
  std::getline(in, line);
  std::istringstream words(line);
  return {std::istream_iterator<std::string>(words), {}};
}

/// Reads a count and that many lines, and shuffles them. Each gets a new tag as its first word.
std::vector<Words> shuffled_lines(std::istream& in, Random& random, NewTags& new_tags) {
  std::vector<Words> lines(std::stoi(next_line(in).at(0)));
  for (Words& line : lines) line = next_line(in);
  const auto shuffle = [&] {
    for (int k = 1; k < static_cast<int>(lines.size()); ++k)
      lines[k].swap(lines[random.below(k + 1)]);
  };
  shuffle();
  int tag = 0;
  for (Words& line : lines) {
    tag += 1 + random.below(20);
    line[0] = new_tags.emplace(line[0], std::to_string(tag)).first->second;
  }
  shuffle();
  return lines;
}

/// Gmsh lists a cell's corners, then the nodes along each edge, then likewise those inside.
void move_rings(Words::iterator first, Words::iterator last, int corners, int order, int turns,
                bool mirrors) {
  for (; last - first > 1; order -= corners == 3 ? 3 : 2) {
    const auto edges = first + corners;
    const auto inside = first + corners * order;
    std::rotate(first, first + turns, edges);
    std::rotate(edges, edges + turns * (order - 1), inside);
    if (mirrors) {
      std::reverse(first + 1, edges);
      std::reverse(edges, inside);
    }
    first = inside;
  }
}

void scramble_element(Words& line, const NewTags& node_tags, Random& random) {
  struct Type {
    int corners;
    int order;
  };
  static const std::map<int, Type> types = {
      {15, {1, 1}}, {1, {2, 1}},  {8, {2, 2}},  {26, {2, 3}}, {27, {2, 4}}, {2, {3, 1}},
      {9, {3, 2}},  {20, {3, 3}}, {21, {3, 3}}, {22, {3, 4}}, {23, {3, 4}}, {3, {4, 1}},
      {10, {4, 2}}, {16, {4, 2}}, {36, {4, 3}}, {39, {4, 3}}, {37, {4, 4}}, {40, {4, 4}}};
  const auto [corners, order] = types.at(std::stoi(line[1]));
  const auto nodes = line.begin() + 3 + std::stoi(line[2]);
  for (auto node = nodes; node != line.end(); ++node) *node = node_tags.at(*node);
  const bool mirrors = random.chance(0.5);
  if (corners > 2) move_rings(nodes, line.end(), corners, order, random.below(corners), mirrors);
  if (corners == 2 && mirrors) {
    std::reverse(nodes, nodes + 2);
    std::reverse(nodes + 2, line.end());
  }
}

}  // namespace

fs::path fresh_path(const std::string& file_name) {
  static const TemporaryFolder root;
  static int count = 0;
  const fs::path folder = root.path / std::to_string(count++);
  fs::create_directory(folder);
  return folder / file_name;
}

std::string bytes_of(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

fs::path gmsh_file(const std::string& geo, const std::string& options) {
  static std::map<std::pair<std::string, std::string>, fs::path> made;
  if (const auto found = made.find({geo, options}); found != made.end()) return found->second;
  const fs::path folder = fresh_path("mesh.geo").parent_path();
  std::ofstream(folder / "mesh.geo") << geo << '\n';
  // GMSH_HOME keeps the user's own options out.
  const std::string command =
      fmt::format("cd '{}' && GMSH_HOME=. gmsh mesh.geo {} -v 2 -o mesh.msh >log 2>&1",
                  folder.string(), options);
  if (std::system(command.c_str()) != 0 || !fs::exists(folder / "mesh.msh")) {
    throw std::runtime_error(fmt::format("gmsh {} failed: {}", options, bytes_of(folder / "log")));
  }
  return made[{geo, options}] = folder / "mesh.msh";
}

fs::path scrambled(const fs::path& msh22_text, unsigned seed) {
  Random random(seed);
  std::ifstream in(msh22_text);
  fs::path path = fresh_path("scrambled.msh");
  std::ofstream out(path);
  const auto write = [&](const Words& line) { out << fmt::format("{}\n", fmt::join(line, " ")); };
  NewTags node_tags;
  NewTags element_tags;
  for (std::string text; std::getline(in, text);) {
    out << text << '\n';
    if (text == "$Nodes" || text == "$Elements") {
      const bool are_nodes = text == "$Nodes";
      std::vector<Words> lines = shuffled_lines(in, random, are_nodes ? node_tags : element_tags);
      out << lines.size() << '\n';
      for (Words& line : lines) {
        if (!are_nodes) scramble_element(line, node_tags, random);
        write(line);
      }
    }
    // In $Periodic, only the pairs of nodes have two words.
    while (text == "$Periodic" && in.good() && in.peek() != '$') {
      const Words line = next_line(in);
      write(line.size() == 2 ? Words{node_tags.at(line[0]), node_tags.at(line[1])} : line);
    }
  }
  return path;
}

std::string msh22(const Words& nodes, const Words& elements) {
  const auto section = [](const char* name, const Words& lines) {
    std::string text = fmt::format("${}\n{}\n", name, lines.size());
    for (std::size_t k = 0; k < lines.size(); ++k) text += fmt::format("{} {}\n", k + 1, lines[k]);
    return text + "$End" + name + "\n";
  };
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + section("Nodes", nodes) +
         section("Elements", elements);
}

fs::path turned_hexahedra(int order, const std::function<int(int)>& way) {
  using Index = std::array<int, 3>;
  const Index cells = {4, 4, 3};
  Words nodes;
  std::map<Index, std::size_t> tags;
  const auto tag_of = [&](const Index& index) {
    if (tags.emplace(index, nodes.size() + 1).second) {
      Position point;
      for (int d = 0; d < 3; ++d) point[d] = 1.0 * index[d] / (order * cells[d]);
      const auto wave = [&](int a, int b) {
        return 0.02 * std::sin(2 * M_PI * (point[a] + 0.1)) * std::cos(2 * M_PI * point[b]);
      };
      nodes.push_back(fmt::format("{} {} {}", point.x + wave(1, 2), point.y + wave(2, 0),
                                  point.z + wave(0, 1)));
    }
    return tags[index];
  };
  Words elements;
  Words sides;
  const gmsh::ElementType& type = gmsh::complete_type(CellShape::hexahedron, order);
  for (int cell = 0; cell < 48; ++cell) {
    const Index origin = {cell % 4, cell / 4 % 4, cell / 16};
    Index axes = {0, 1, 2};
    for (int k = 0; k < way(cell) / 8; ++k) std::next_permutation(axes.begin(), axes.end());
    std::string& element = elements.emplace_back(fmt::format("{} 0", type.number));
    for (const auto [i, j, k] : type.nodes) {
      Index index = {};
      for (int d = 0; d < 3; ++d) {
        const int along = Index{i, j, k}[axes[d]];
        index[d] = order * origin[d] + ((way(cell) >> d) % 2 == 0 ? along : order - along);
      }
      element += fmt::format(" {}", tag_of(index));
    }
    for (int side = 0; side < 6; ++side) {
      if (origin[side / 2] != side % 2 * (cells[side / 2] - 1)) continue;
      std::string& face = sides.emplace_back(fmt::format("3 2 {0} {0}", 1 + side));
      for (const int point : {0, 1, 3, 2}) {
        Index index = {};
        for (int d = 0; d < 3; ++d)
          index[d] = order * (origin[d] + (side_node(1, side, point) >> d) % 2);
        face += fmt::format(" {}", tag_of(index));
      }
    }
  }
  elements.insert(elements.end(), sides.begin(), sides.end());
  fs::path path = fresh_path("turned.msh");
  std::ofstream(path) << msh22(nodes, elements);
  return path;
}

double mesh_area(const Mesh& mesh) {
  CellMap map(mesh, (mesh.dim == 3 ? 2 : 1) * mesh.order + 1);
  long double area = 0;
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    for (const double weight : map.weights(cell)) area += weight;
  }
  return static_cast<double>(area);
}

std::string mesh_flaw(const Mesh& mesh) {
  const int last = tensor_size(mesh.order + 1, mesh.dim - 1) - 1;
  const auto node = [&](int cell, int side, int k) {
    return mesh.nodes_of(cell)[side_node(mesh.order, side, k)];
  };
  std::vector<int> sides(mesh.owned_cells);
  std::vector<Position> sums(mesh.owned_cells);
  double tolerance = 0;
  for (const Position point : mesh.nodes) tolerance = std::max(tolerance, 2e-15 * length(point));
  const Measures measures = measure(mesh, mesh.order);
  auto next_normal = measures.normals.begin();
  for (const Face& face : mesh.faces) {
    const Position normal = *next_normal++;
    sums[face.cell] = sums[face.cell] + normal;
    sides[face.cell] += 1 << 4 * face.side;
    if (face.other_cell < 0) continue;
    const Rotation onto_other(-mesh.angle_of(face));
    sums[face.other_cell] = sums[face.other_cell] - onto_other(normal);
    sides[face.other_cell] += 1 << 4 * face.other_side;
    const auto shift = [&](int k) {
      return node(face.other_cell, face.other_side, face.orientation(k, mesh.order + 1)) -
             onto_other(node(face.cell, face.side, k));
    };
    for (int k = 1; k <= last; ++k) {
      if (length(shift(k) - shift(0)) > tolerance)
        return fmt::format("cell {} has a gap", face.cell);
    }
  }
  CellMap map(mesh, mesh.order + 1);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const int each_side_once = 0x111111 >> 4 * (6 - sides_of(mesh.shapes[cell]));
    if (sides[cell] != each_side_once) return fmt::format("cell {} has the wrong faces", cell);
    const double edges =
        mesh.dim < 3 ? 1 : 4 * length(mesh.corner_of(cell, 7) - mesh.corner_of(cell, 0));
    if (length(sums[cell]) > 2 * tolerance * edges)
      return fmt::format("cell {} is not closed", cell);
    const std::vector<double>& weights = map.weights(cell);
    const int apex = mesh.shapes[cell] == CellShape::triangle ? mesh.order + 2 : 0;
    if (!(*std::min_element(weights.begin(), weights.end() - apex) > 0)) {
      return fmt::format("cell {} is inverted", cell);
    }
  }
  return {};
}

}  // namespace corral::test
