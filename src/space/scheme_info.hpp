#pragma once
// What the rest of the code needs to know of a space scheme before it is constructed. This header
// needs no Kokkos.

#include <complex>
#include <memory>
#include <string>
#include <vector>

#include "src/mesh/forecast.hpp"
#include "src/space/layout.hpp"

namespace corral {

class SpaceScheme;
struct SchemeInput;

/// What a scheme stores for each cell.
struct SchemeStorage {
  double unknowns;       ///< States in every register.
  double state_points;   ///< Further states, in the registers that hold a stage.
  double source_points;  ///< States of a source.
  double tables;         ///< Doubles of geometry and work space.
};

/// The spectral radius is that of one direction times (dim + this margin). The margin allows for
/// points that are faster than their cell's mean.
inline constexpr double point_speed_margin = 0.4;

struct SchemeInfo {
  std::string name;               ///< Its value of space.method.
  std::string title;              ///< In messages.
  std::string shock_capturing;    ///< Its value of space.shock_capturing.
  std::vector<std::string> keys;  ///< The keys of [space] that it alone takes.

  int lowest_degree = 1;
  int highest_degree = 1;
  int highest_degree_in_3d = -1;  ///< Negative if it has no 3D form.
  int default_degree = 1;
  bool has_compiled_degrees = false;  ///< It runs only at `built_degrees()`.

  bool needs_quadrilaterals = false;
  /// It interpolates the geometry at its own nodes, whatever the order of the mesh.
  bool is_isoparametric = false;
  /// The one solution point of a cell holds the mean over the cell.
  bool holds_means = false;
  /// The solution points are a lattice that covers the cell, so that they alone can be drawn.
  bool has_lattice_points = false;
  /// With graph viscosity between its nodes, it can be its own LO scheme.
  bool has_graph_viscosity = false;
  /// It adds gravity itself, so that an isothermal atmosphere stays at rest.
  bool balances_gravity = false;
  /// It has the viscous terms, and gradients for monitors.
  bool has_gradients = false;

  /// The layers of other ranks' cells that its set-up reads.
  int (*ghost_layers)(int degree) = [](int /*degree*/) { return 1; };
  /// The modulus of its most damped eigenvalue with Rusanov's flux, in units of the signal speed of
  /// the cell means over the cell width. src/time/cfl.hpp derives the time step from it.
  double (*spectral_radius)(const SpaceSettings& settings, int dim) = nullptr;
  /// The outline of its spectrum in 1D, in units of the wave speed over the cell width. The first
  /// eigenvalue is the decay of a jump. It is null for a scheme that has no automatic time step.
  std::vector<std::complex<double>> (*spectrum)(const SpaceSettings& settings) = nullptr;
  SchemeStorage (*storage)(const SpaceSettings& settings, const MeshForecast& mesh,
                           int variables) = nullptr;
  /// The mesh must outlive the layout.
  std::unique_ptr<Layout> (*make_layout)(const Mesh& mesh, const SpaceSettings& settings) = nullptr;
  std::unique_ptr<SpaceScheme> (*make)(const SchemeInput& input) = nullptr;
};

/// Every scheme that a case can name, in the order of scheme_list.hpp.
const std::vector<const SchemeInfo*>& space_schemes();

/// The degrees for which this build has the kernels that take the degree as a template argument.
std::vector<int> built_degrees();

}  // namespace corral
