#include "src/simulation/initial_state.hpp"

#include "src/mesh/point_map.hpp"
#include "src/simulation/sampling.hpp"

namespace corral {
namespace {

constexpr std::size_t climbs = 16;

}  // namespace

InitialState::InitialState(const Case& setup, Layout& layout, DataRange& range)
    : setup_(setup), range_(range), layout_(layout) {}

void InitialState::fill(int cell, CellValues& values) {
  const std::vector<Probe>& probes = layout_.probes(cell);
  values.resize(probes.size());
  std::array<const Formula*, max_variables> formulas = {};
  for (std::size_t node = 0; node < probes.size(); ++node) {
    const Probe& probe = probes[node];
    Variables primitive = {};
    for (std::size_t i = 0; i < setup_.initial.size(); ++i) {
      formulas.at(i) = &setup_.initial[i];
      primitive.at(i) = sample(setup_.initial[i], probe, 0);
    }
    values[node] = checked_state(setup_, primitive, formulas, probe.point, 0);
    range_.include(values[node]);
  }
  if (setup_.info->is_bounded) note_peaks(cell, values);
  layout_.condense(values);
}

void InitialState::note_peaks(int cell, const CellValues& values) {
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  for (const int side : {0, 1}) {
    const auto node = side == 0 ? highest : lowest;
    const Peak peak{(1 - 2 * side) * (*node)[0], cell, static_cast<int>(node - values.begin())};
    std::vector<Peak>& peaks = peaks_.at(side);
    const auto is_lower = [&](const Peak& other) { return other.height < peak.height; };
    peaks.insert(std::find_if(peaks.begin(), peaks.end(), is_lower), peak);
    if (peaks.size() > climbs) peaks.pop_back();
  }
}

void InitialState::include_extrema_between_nodes() {
  for (const int side : {0, 1}) {
    for (const Peak& peak : peaks_.at(side)) climb(peak, 1 - 2 * side);
  }
}

/// A compass search in the cell's reference coordinates.
void InitialState::climb(const Peak& peak, double sign) {
  const Mesh& mesh = layout_.mesh;
  const auto height_at = [&](Point reference) {
    const Point offset = PointMap(mesh, {reference}).offsets(peak.cell)[0];
    return sign * setup_.initial[0](*mesh.nodes_of(peak.cell) + offset, 0);
  };

  constexpr double edge = 1 - 1e-8;
  Point best = edge * layout_.reference_of(peak.cell, peak.node);
  double height = peak.height;
  double step = 0.5;
  for (int round = 0; round < 100 && step > 1e-8; ++round) {
    const double before = height;
    for (int move = 0; move < 2 * mesh.dim; ++move) {
      Point next = best;
      next[move / 2] = std::clamp(next[move / 2] + (move % 2 == 0 ? step : -step), -edge, edge);
      const double found = height_at(next);
      if (!std::isfinite(found) || found <= height) continue;
      best = next;
      height = found;
    }
    if (height == before) step /= 2;
  }
  range_.include({sign * height});
}

}  // namespace corral
