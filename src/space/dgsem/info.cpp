#include "src/space/dgsem/info.hpp"

#include <cmath>

namespace corral {
namespace {

/// A blending coefficient alpha multiplies the decay rate of a jump by about 1 + 0.6 alpha.
constexpr double subcell_decay = 0.6;

/// The spectral radius. In each direction a jump at a face decays at the rate p (p + 1), in units
/// of speed over cell width.
double dgsem_radius(const SpaceSettings& settings, int dim) {
  const double p = settings.degree;
  return (p * (p + 1) * (1 + subcell_decay * settings.subcell_weight) + 1) *
         (dim + point_speed_margin);
}

/// The rays from the origin on which the outline of the spectrum is sought, and the steps on each.
constexpr int spectrum_rays = 24;
constexpr int ray_steps = 400;

/// The polynomial of degree m in the Pade approximant to exp(z) whose other one has the degree n.
std::complex<double> pade_polynomial(int m, int n, std::complex<double> z) {
  std::complex<double> term = 1;
  std::complex<double> sum = 1;
  for (int k = 0; k < m; ++k) {
    term *= z * (static_cast<double>(m - k) / ((m + n - k) * (k + 1)));
    sum += term;
  }
  return sum;
}

/// With the upwind flux, a mode exp(lambda t) changes across a cell by the (p - 1, p + 1) Pade
/// approximant to exp(-lambda), as in the Lobatto IIIC method. So lambda is an eigenvalue where
/// that has the modulus 1.
///
/// A wave at rest that the flux damps as if it moved adds the eigenvalue -p (p + 1), and a flux
/// that does not dissipate has eigenvalues up to that size on the imaginary axis. MUSCL on p + 1
/// even subcells stays within a circle through 0 and -4 (p + 1).
std::vector<std::complex<double>> dgsem_spectrum(const SpaceSettings& settings) {
  const int p = settings.degree;
  const double jump_decay = p * (p + 1);
  std::vector<std::complex<double>> outline = {-jump_decay};
  if (!settings.has_subcell_slopes) outline[0] *= 1 + subcell_decay * settings.subcell_weight;
  if (!is_dissipative(settings.face_flux)) outline.emplace_back(0, jump_decay);
  for (int ray = 1; ray <= spectrum_rays; ++ray) {
    const std::complex<double> direction =
        std::polar(1.0, M_PI_2 * (1 + 1.0 * ray / spectrum_rays));
    for (int k = ray_steps; k > 0; --k) {
      const std::complex<double> z = (jump_decay + 1) * k / ray_steps * direction;
      if (std::abs(pade_polynomial(p - 1, p + 1, -z)) < std::abs(pade_polynomial(p + 1, p - 1, z)))
        continue;
      outline.push_back(z);
      break;
    }
    if (settings.has_subcell_slopes)
      outline.push_back(-4.0 * (p + 1) * direction.real() * direction);
  }
  return outline;
}

SchemeStorage dgsem_storage(const SpaceSettings& settings, const MeshForecast& mesh,
                            int /*variables*/) {
  const double dim = mesh.dim;
  const double nodes = std::pow(settings.degree + 1, dim);
  return {nodes, 0, nodes, (mesh.is_affine ? 1 : nodes) * (2 + dim * dim)};
}

}  // namespace

const SchemeInfo& dgsem_info() {
  static const SchemeInfo scheme = [] {
    SchemeInfo info;
    info.name = "dgsem";
    info.title = "DGSEM";
    info.shock_capturing = "subcell";
    info.keys = {"volume_flux", "subcell_weight"};
    info.highest_degree = info.highest_degree_in_3d = max_degree;
    info.default_degree = 3;
    info.has_compiled_degrees = true;
    info.needs_quadrilaterals = true;
    info.is_isoparametric = true;
    info.has_lattice_points = true;
    info.has_graph_viscosity = true;
    info.balances_gravity = true;
    info.has_gradients = true;
    info.spectral_radius = dgsem_radius;
    info.spectrum = dgsem_spectrum;
    info.storage = dgsem_storage;
    info.make_layout = make_lobatto_layout;
    info.make = make_dgsem;
    return info;
  }();
  return scheme;
}

}  // namespace corral
