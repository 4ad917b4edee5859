#include "src/mesh/cell_rules.hpp"

#include "src/base/polynomials.hpp"

namespace corral {
namespace {

/// The 1, 3 or 6 points whose barycentric coordinates are the permutations of (a, b, 1 - a - b).
struct Orbit {
  int size;
  double weight;
  double a = 1.0 / 3;
  double b = a;
};

/// The rules of degree 2, 4, 6, 8 and 10 of Dunavant (1985), with their last digits refined.
const std::vector<std::vector<Orbit>>& triangle_orbits() {
  static const std::vector<std::vector<Orbit>> rules = {
      {{3, 0.3333333333333333, 0.16666666666666666}},
      {{3, 0.22338158967801147, 0.4459484909159649}, {3, 0.10995174365532187, 0.09157621350977074}},
      {{3, 0.11678627572637937, 0.24928674517091043},
       {3, 0.05084490637020682, 0.06308901449150223},
       {6, 0.08285107561837357, 0.053145049844816945, 0.3103524510337844}},
      {{1, 0.14431560767778717},
       {3, 0.09509163426728462, 0.4592925882927232},
       {3, 0.10321737053471824, 0.1705693077517602},
       {3, 0.03245849762319808, 0.05054722831703098},
       {6, 0.027230314174434996, 0.008394777409957607, 0.2631128296346381}},
      {{1, 0.0908179903827537},
       {3, 0.036725957756466684, 0.4855776333836574},
       {3, 0.04532105943552793, 0.10948157548503702},
       {6, 0.07275791684542014, 0.14170721941487988, 0.30793983876412095},
       {6, 0.028327242531057457, 0.025003534762686346, 0.24667256063990264},
       {6, 0.009421666963732814, 0.009540815400299458, 0.06680325101220023}},
  };
  return rules;
}

CellRule symmetric_rule(const std::vector<Orbit>& orbits) {
  CellRule rule;
  for (const Orbit& orbit : orbits) {
    const std::array<double, 3> barycentric = {orbit.a, orbit.b, 1 - orbit.a - orbit.b};
    for (int k = 0; k < orbit.size; ++k) {
      const double r = barycentric.at(k % 3);
      const double s = barycentric.at((k + 1 + k / 3) % 3);
      rule.points.push_back(collapsed({2 * r - 1, 2 * s - 1}));
      // The reference triangle has area 2, and the Jacobian of the collapse is 1 - s.
      rule.weights.push_back(2 * orbit.weight / (1 - s));
    }
  }
  return rule;
}

}  // namespace

CellRule gauss_rule(CellShape shape, int degree) {
  if (shape == CellShape::triangle && degree <= static_cast<int>(triangle_orbits().size())) {
    return symmetric_rule(triangle_orbits().at(degree - 1));
  }
  const Quadrature line = gauss(degree + 1);
  return {tensor_points(line.nodes, dim_of(shape)), tensor_weights(line, dim_of(shape))};
}

std::vector<Position> lattice(CellShape shape, int degree) {
  const std::vector<double> nodes = even_nodes(degree);
  if (shape != CellShape::triangle) return tensor_points(nodes, dim_of(shape));
  std::vector<Position> points;
  for (int j = 0; j <= degree; ++j) {
    for (int i = 0; i + j <= degree; ++i) points.push_back(collapsed({nodes[i], nodes[j]}));
  }
  return points;
}

}  // namespace corral
