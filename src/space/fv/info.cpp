#include "src/space/fv/info.hpp"

#include "src/space/fv/least_squares.hpp"
#include "src/space/gauss_layout.hpp"

namespace corral {
namespace {

/// The cells that share a corner with a cell: 12 triangles or 8 quadrilaterals on a regular mesh,
/// and some more for the larger stencils at boundaries and irregular corners.
constexpr double triangle_stencil = 13;
constexpr double quadrilateral_stencil = 8.5;

/// The spectral radius. In each direction a jump at a face decays at the rate 2, in units of speed
/// over cell width, and a limited slope adds half as much.
double fv_radius(const SpaceSettings& settings, int dim) {
  return (settings.degree == 0 ? 2 : 3) * (dim + point_speed_margin);
}

SchemeStorage fv_storage(const SpaceSettings& settings, const MeshForecast& mesh, int variables) {
  const FaceStorage faces = face_storage(settings, mesh);
  const double in_plane =
      mesh.largest_shape == CellShape::triangle ? triangle_stencil : quadrilateral_stencil;
  // A member of a stencil has a weight for each trace, and an offset of half a double.
  const double stencil =
      settings.degree == 0 ? 0 : (mesh.dim == 1 ? 2 : in_plane) * (faces.traces + 0.5);
  return {1, 0, 1, faces.doubles + stencil + faces.traces * variables + 2};
}

}  // namespace

const SchemeInfo& finite_volumes_info() {
  static const SchemeInfo scheme = [] {
    SchemeInfo info;
    info.name = "fv";
    info.title = "finite volumes";
    info.shock_capturing = "slope-limiter";
    info.keys = {"slope_limiter"};
    info.lowest_degree = 0;
    info.highest_degree = info.default_degree = max_reconstruction_degree;
    info.highest_degree_in_3d = 0;
    info.holds_means = true;
    info.ghost_layers = [](int degree) { return degree > 0 ? LeastSquares::reach : 1; };
    info.spectral_radius = fv_radius;
    info.storage = fv_storage;
    info.make_layout = make_gauss_layout;
    info.make = make_finite_volumes;
    return info;
  }();
  return scheme;
}

}  // namespace corral
