#include "src/mesh/gmsh/solids.hpp"

#include <fmt/format.h>

#include <climits>
#include <numeric>

#include "src/base/text.hpp"

namespace corral::gmsh {
namespace {

/// In twelfths, the middles of all edges, faces and cells have whole coordinates.
constexpr int middle_scale = 12;

/// A corner, an edge, a face or the whole of an element, by its corners.
using Part = std::vector<int>;

/// The parts whose middles are the corners of the child at a corner, first direction fastest.
std::vector<Part> parts_around(const ElementType& type, int corner) {
  std::vector<int> ends;
  for (const std::vector<int>& edge : type.edges) {
    if (edge.front() == corner || edge.back() == corner)
      ends.push_back(edge.front() + edge.back() - corner);
  }
  std::vector<Part> parts(tensor_size(2, type.dim), {corner});
  for (std::size_t k = 1; k + 1 < parts.size(); ++k) {
    for (int d = 0; d < type.dim; ++d) {
      if ((k >> d) % 2 == 1) parts[k].push_back(ends[d]);
    }
    for (const Part& face : type.faces) {
      const auto is_on_face = [&](int each) {
        return std::count(face.begin(), face.end(), each) > 0;
      };
      if (parts[k].size() == 3 && std::all_of(parts[k].begin(), parts[k].end(), is_on_face))
        parts[k] = face;
    }
  }
  parts.back().resize(type.corners());
  std::iota(parts.back().begin(), parts.back().end(), 0);
  return parts;
}

SideKey key_of_part(const Part& part, const int* nodes) {
  std::array<int, 4> corners = {};
  for (std::size_t k = 0; k < part.size(); ++k) corners.at(k) = nodes[part[k]];
  return key_of(corners.data(), static_cast<int>(part.size()));
}

/// A complete hexahedron within its parent, in Gmsh's order.
struct Child {
  std::vector<Part> corners;
  std::vector<PointInterpolant> nodes;
};

std::vector<Child> children_of(const ElementType& parent, const ElementType& type) {
  std::vector<Child> children(parent.corners());
  for (int corner = 0; corner < parent.corners(); ++corner) {
    const std::vector<Part> parts = parts_around(parent, corner);
    std::vector<LatticePoint> middles;
    for (const Part& part : parts) {
      LatticePoint sum;
      for (const int each : part) sum = sum + parent.nodes[each] / parent.order;
      middles.push_back(middle_scale * sum / static_cast<int>(part.size()));
    }
    Child& child = children[corner];
    for (const LatticePoint node : type.nodes) {
      child.nodes.emplace_back(
          parent.weights(between_corners(middles, middle_scale, node.over(type.order))));
      const auto [i, j, k] = node / type.order;
      if (child.corners.size() < parts.size()) child.corners.push_back(parts[i + 2 * j + 4 * k]);
    }
  }
  return children;
}

class Splitter {
 public:
  explicit Splitter(Grid& grid)
      : grid_(grid), type_(complete_type(CellShape::hexahedron, grid.order)) {}

  Elements split_cells() {
    if (8.0 * grid_.cell_count() * type_.node_count() >
        INT_MAX - static_cast<double>(grid_.points.size()))
      grid_.fail("the mesh has too many cells to be split into hexahedra");
    Elements result;
    for (int cell = 0; cell < grid_.cell_count(); ++cell) split_cell(cell, result);
    for (int cell = 0; cell < grid_.cell_count(); ++cell) check_diagonals(cell);
    return result;
  }

  /// An element that lies on no face is left out.
  Elements split_surfaces(const Elements& surfaces) const {
    Elements result;
    for (const Element& element : surfaces.list) {
      for (int corner = 0; corner < element.type->corners(); ++corner) {
        std::vector<int> nodes;
        for (const Part& part : parts_around(*element.type, corner))
          nodes.push_back(find(key_of_part(part, surfaces.nodes_of(element))));
        if (std::count(nodes.begin(), nodes.end(), -1) > 0) continue;
        result.list.push_back({element.tag, &complete_type(CellShape::quadrilateral, 1),
                               element.entity, element.physical, result.nodes.size()});
        result.nodes.insert(result.nodes.end(), {nodes[0], nodes[1], nodes[3], nodes[2]});
      }
    }
    return result;
  }

  /// Links the middles of the edges and faces whose corners are all linked.
  void extend(Link& link) const {
    std::map<int, int> masters;
    for (std::size_t k = 0; k < link.nodes[0].size(); ++k)
      masters[link.nodes[1][k]] = link.nodes[0][k];
    for (const auto& entry : masters) {
      // The keys of parts with 2, 3 and 4 corners, of which this is the lowest.
      for (int first = 0; first < 3; ++first) {
        SideKey lowest = {-1, -1, -1, -1};
        lowest.at(first) = entry.first;
        for (auto part = middles_.lower_bound(lowest);
             part != middles_.end() &&
             std::equal(lowest.begin(), lowest.begin() + first + 1, part->first.begin());
             ++part) {
          SideKey image = part->first;
          const auto is_linked = [&](int node) { return node < 0 || masters.count(node) > 0; };
          if (!std::all_of(image.begin(), image.end(), is_linked)) continue;
          for (int& node : image) node = node < 0 ? node : masters.at(node);
          const int master = find(key_of(image.data(), 4));
          if (master < 0) continue;
          link.nodes[0].push_back(master);
          link.nodes[1].push_back(part->second);
        }
      }
    }
  }

 private:
  /// The node in the middle of a part, or -1.
  int find(const SideKey& key) const {
    if (key[2] < 0) return key[3];
    const auto found = middles_.find(key);
    return found == middles_.end() ? -1 : found->second;
  }

  void split_cell(int cell, Elements& result) {
    const Element& parent = grid_.cells.list[cell];
    std::vector<Child>& children = children_[parent.type];
    if (children.empty()) children = children_of(*parent.type, type_);
    const int* nodes = grid_.nodes_of(cell);
    std::array<Position, max_element_nodes> points;
    for (int k = 0; k < parent.type->node_count(); ++k) points[k] = grid_.points[nodes[k]];

    int centre = -1;
    for (const Child& child : children) {
      result.list.push_back(
          {parent.tag, &type_, parent.entity, parent.physical, result.nodes.size()});
      for (std::size_t k = 0; k < child.nodes.size(); ++k) {
        int own = -1;
        int* node = &own;
        if (k < child.corners.size()) {
          const Part& part = child.corners[k];
          if (part.size() == 1) {
            own = nodes[part[0]];
          } else {
            node = part.size() == children.size()
                       ? &centre
                       : &middles_.try_emplace(key_of_part(part, nodes), -1).first->second;
          }
        }
        if (*node < 0) {
          *node = static_cast<int>(grid_.points.size());
          grid_.points.push_back(child.nodes[k](points.data()));
        }
        result.nodes.push_back(*node);
      }
    }
  }

  void check_diagonals(int cell) const {
    for (const Part& face : grid_.type(cell).faces) {
      for (std::size_t k = 0; k + 2 < face.size() && face.size() == 4; ++k) {
        const int middle = find(key_of_part({face[k], face[k + 2]}, grid_.nodes_of(cell)));
        if (middle < 0) continue;
        grid_.fail(
            fmt::format("element {} has a quadrilateral face at {} that meets triangles. "
                        "Neighbours must share whole faces",
                        grid_.tag(cell), describe(grid_.points[middle], grid_.dim)));
      }
    }
  }

  Grid& grid_;
  const ElementType& type_;
  std::map<const ElementType*, std::vector<Child>> children_;
  std::map<SideKey, int> middles_;  // Of edges and faces.
};

}  // namespace

bool needs_splitting(const Grid& grid) {
  return std::any_of(grid.cells.list.begin(), grid.cells.list.end(),
                     [](const Element& cell) { return cell.type->shape > CellShape::hexahedron; });
}

void split_into_hexahedra(Grid& grid, MshFile& file) {
  Splitter splitter(grid);
  grid.cells = splitter.split_cells();
  grid.is_split = true;
  file.elements[2] = splitter.split_surfaces(file.elements[2]);
  for (Link& link : file.links) {
    if (link.dim == 2) splitter.extend(link);
  }
}

}  // namespace corral::gmsh
