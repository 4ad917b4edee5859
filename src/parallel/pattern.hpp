#pragma once

#include <functional>

#include "src/mesh/mesh.hpp"

namespace corral {

/// Who sends what to whom. Each rank asks for some sides of its ghost cells, and so learns which of
/// its own the others want.
class Pattern {
 public:
  struct Item {
    int cell;
    int side;
  };

  /// A stretch of items for one other rank.
  struct Peer {
    int rank;
    int count;
  };

  /// Collective.
  Pattern(const Mesh& mesh, const std::vector<Item>& wanted);

  /// Collective. Returns value(cell), as its owner has it, for each wanted item.
  std::vector<double> fetch(const std::function<double(int cell)>& value) const;

  std::vector<Item> sent;
  std::vector<Peer> receivers;
  std::vector<int> received;  ///< The index of each among the wanted items.
  std::vector<Peer> senders;
};

/// Item g is the far side of the mesh's remote face g.
Pattern across_faces(const Mesh& mesh);

}  // namespace corral
