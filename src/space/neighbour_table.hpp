#pragma once

#include <functional>

#include "kernels/space/neighbours.hpp"
#include "src/parallel/face_exchange.hpp"

namespace corral {

/// How an array holds the traces of a cell.
struct TraceStorage {
  int variables;
  int points_per_cell;
  int points_per_side;
  int exterior_faces_per_cell;
  std::function<int(int side, int k)> point_of;  ///< Linear in the column and row of k.
};

/// Owns the memory behind Neighbours.
class NeighbourTable {
 public:
  NeighbourTable(const Mesh& mesh, const TraceStorage& storage);

  Neighbours view() const { return {table_.view(), offsets_.view()}; }

  /// The cells that the array needs room for, the states beyond the boundary and beyond remote
  /// faces included.
  int stored_cells() const { return stored_cells_; }

  /// Brings the traces of ghosts to where the table looks for them.
  Halo::Plan plan_traces(const Halo& halo) const;

 private:
  ExteriorSlot slot_of(int exterior_face) const;
  Batched<double> layout() const;
  void connect_sides(const Mesh& mesh, Neighbours host) const;

  TraceStorage storage_;
  int cells_;
  int boundary_faces_;
  int stored_cells_;
  BatchedArray<int> table_;
  BatchedArray<long> offsets_;
};

}  // namespace corral
