#include "src/setup/viscosity.hpp"

#include <fmt/format.h>

#include "src/base/errors.hpp"

namespace corral {
namespace {

double viscosity_at(const Formula& viscosity, double temperature) {
  FormulaInputs inputs = {};
  inputs[formula::temperature_input] = temperature;
  return viscosity(inputs);
}

[[noreturn]] void refuse(const Formula& viscosity, double temperature) {
  const double mu = viscosity_at(viscosity, temperature);
  throw InputError(
      fmt::format("{}: must {}, but is {:.6g} at a temperature of {:.6g}", viscosity.origin(),
                  std::isfinite(mu) ? "not be negative" : "be finite", mu, temperature));
}

}  // namespace

std::optional<ViscousSettings> viscous_settings(const Case& setup) {
  if (!setup.viscosity) return std::nullopt;
  const auto parameter = [&](const char* name) { return setup.parameters.at(name)[0]; };
  return ViscousSettings{setup.viscosity->expression(), parameter("gamma"),
                         parameter("gas_constant"), parameter("prandtl"),
                         setup.info->viscous_kernels};
}

void check_viscosity(const Case& setup, double temperature) {
  if (!setup.viscosity) return;
  const double mu = viscosity_at(*setup.viscosity, temperature);
  if (!(mu >= 0) || !std::isfinite(mu)) refuse(*setup.viscosity, temperature);
}

double checked_rate(const Case& setup, const Diffusion& diffusion) {
  if (diffusion.is_bad()) refuse(setup.viscosity.value(), diffusion.bad_temperature);
  return diffusion.rate;
}

}  // namespace corral
