#include "src/space/settings.hpp"

namespace corral {

Variables weighted_mean(const CellValues& values, const std::vector<double>& weights) {
  Variables sum = {};
  double total = 0;
  for (std::size_t point = 0; point < values.size(); ++point) {
    total += weights[point];
    for (int i = 0; i < max_variables; ++i)
      sum[i] += weights[point] * (values[point][i] - values[0][i]);
  }
  for (int i = 0; i < max_variables; ++i) sum[i] = values[0][i] + sum[i] / total;
  return sum;
}

/// In each direction a jump at a face decays at the rate p (p + 1) in DGSEM, to which the subcells
/// add; at nearly (p + 1) (p + 2) in modal DG; and at 2 in finite volumes, where a limited slope
/// adds half as much again. The last factor allows for points that are faster than their mean.
double spectral_radius(const SpaceSettings& space, int dim) {
  const double p = space.degree;
  if (space.method == SpaceMethod::fv) return (p == 0 ? 2 : 3) * (dim + 0.4);
  if (space.method == SpaceMethod::dg) return (p + 1) * (p + 2) * (0.6 * dim + 0.7);
  return (p * (p + 1) * (1 + 0.6 * space.subcell_weight) + 1) * (dim + 0.4);
}

}  // namespace corral
