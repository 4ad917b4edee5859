#pragma once

#include "src/simulation/data_range.hpp"
#include "src/space/layout.hpp"

namespace corral {

/// The initial formulas at the solution points.
class InitialState {
 public:
  InitialState(const Case& setup, Layout& layout, DataRange& range);

  /// Throws InputError at a state that is not admissible.
  void fill(int cell, CellValues& values);

  /// After all cells are filled. A smooth extremum lies between nodes, and bounds that missed it
  /// would clip it as it moves, so this climbs to it from the most extreme nodes.
  void include_extrema_between_nodes();

 private:
  struct Peak {
    double height;
    int cell;
    int node;
  };

  void note_peaks(int cell, const CellValues& values);
  void climb(const Peak& peak, double sign);

  const Case& setup_;
  DataRange& range_;
  Layout& layout_;
  std::array<std::vector<Peak>, 2> peaks_;  // Of u and of -u, the highest first.
};

}  // namespace corral
