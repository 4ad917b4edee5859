#pragma once

#include "src/implicit/approximate_inverse.hpp"
#include "src/implicit/stage_system.hpp"

namespace corral {

/// An approximate inverse of a system's Jacobian: a solve on cell means, and then incomplete
/// factors of the cells' blocks on what that leaves. A cell keeps its block until its state has
/// drifted.
class Preconditioner {
 public:
  Preconditioner(StageSystem& system, const Mesh& mesh, const CellGraph& graph,
                 const NewtonSettings& settings);

  /// Follows the system's x. Returns whether any block is new. It overwrites `scratch`.
  bool refresh(Vector scratch);

  /// Has all blocks built anew.
  void discard() { is_discarded_ = true; }

  /// The right side has the norm 1.
  void apply(Vector right, Vector result);

 private:
  /// For one node in time.
  struct Node {
    Linearisation linearisation;
    Array<float> single_blocks;
    Array<double> double_blocks;
    BatchedArray<double> built;
    BatchedArray<double> source;
    std::unique_ptr<ApproximateInverse> means;
    std::unique_ptr<ApproximateInverse> cells;
  };
  using Part = std::unique_ptr<ApproximateInverse> Node::*;

  Node make_node(const Mesh& mesh, const CellGraph& graph, const NewtonSettings& settings) const;
  void differentiate_source(int node, Vector scratch);
  void solve_in_turn(Part part, Vector right, Vector result);

  StageSystem& system_;
  Array<double> volumes_;
  std::vector<Node> nodes_;
  Matrix lower_;
  BatchedArray<double> side_fluxes_;
  Vector rest_ = nullptr;
  Vector coupled_ = nullptr;
  bool is_discarded_ = true;
};

}  // namespace corral
