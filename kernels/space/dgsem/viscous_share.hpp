#pragma once
// What shock capturing leaves to a gas's own viscosity. That depends on the cell's Reynolds number
// Re = rho c h / mu, where h is a width of the cell.

#include "kernels/physics/shock_level.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

// The viscous shock tube of tests/runs/test_viscous_flows.cpp holds these numbers to their
// purpose.

/// A wave of the relative strength a steepens to a width of some h / (a Re) (Taylor, 1910). So the
/// longest width of a cell resolves those up to this over Re.
inline constexpr double resolved_strength = 6;
/// A layer that has crossed N cells is h sqrt(N / Re) thick. On the shortest width, viscosity sets
/// that thickness below the first of these Reynolds numbers, and the scheme above the second.
inline constexpr double layered_reynolds = 1e3;
inline constexpr double inviscid_reynolds = 1e4;
/// A raised dissipation level smears the layer that a shock runs into. Among layers, viscosity
/// keeps the front of a shock whole up to the first of these compressions, and not beyond the
/// second.
inline constexpr double stable_compression = 1;
inline constexpr double unstable_compression = 1.5;

struct ViscousShare {
  /// It raises the floor of each sensor: the squared strength of the waves that are resolved.
  Lanes floor = 0;
  /// From 0 to 1. Contacts and shear are then layers, which must be neither steepened nor smeared.
  Lanes layers = 0;

  /// The factor on the dissipation level of a cell with this compression.
  CORRAL_INLINE Lanes of_level(Lanes compression) const {
    return 1 - layers * ramp(compression, unstable_compression, stable_compression);
  }
};

struct CellViscosity {
  double constant = 0;
  Batched<double> at_nodes;  ///< Of the latest stage's input; null for the constant.

  CORRAL_INLINE bool is_present() const { return constant > 0 || at_nodes.data != nullptr; }

  /// Takes mu and the widths at the middle of the cell, and rho and c from that state.
  template <class Shape, class Equation, class State>
  CORRAL_INLINE ViscousShare share(const Equation& equation, const Geometry& geometry, int cell,
                                   const State& u) const {
    if constexpr (Equation::is_gas) {
      if (!is_present()) return {};
      const auto metrics = geometry.metrics_of<Shape::dim>(cell);
      Lanes least = largest_double;
      Lanes most = 0;
      CORRAL_UNROLL
      for (int d = 0; d < Shape::dim; ++d) {
        const auto normal = metrics.normal(Shape::middle, d);
        least = min(dot(normal, normal), least);
        most = max(dot(normal, normal), most);
      }
      const Lanes mu =
          at_nodes.data == nullptr ? constant : at_nodes.get<Vec<Lanes, 1>>(cell, Shape::middle)[0];
      // h = 2 J / |n|, and (rho c)^2 = gamma rho p.
      const Lanes root = 0.5 * mu * metrics.inverse_jacobian(Shape::middle);
      const Lanes unit = root * root / (equation.gamma * equation.shock_sensor(u));
      return {resolved_strength * resolved_strength * unit * least,
              ramp(sqrt(unit * most), 1 / inviscid_reynolds, 1 / layered_reynolds)};
    }
    return {};
  }
};

}  // namespace corral::dgsem
