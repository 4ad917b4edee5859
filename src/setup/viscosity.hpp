#pragma once

#include "kernels/space/step_survey.hpp"
#include "src/case/case.hpp"

namespace corral {

/// None without a viscosity.
std::optional<ViscousSettings> viscous_settings(const Case& setup);

/// Throws InputError if the viscosity is negative or not finite at that temperature.
void check_viscosity(const Case& setup, double temperature);

/// The rate of diffusion. Throws InputError if the survey has found a bad viscosity.
double checked_rate(const Case& setup, const Diffusion& diffusion);

}  // namespace corral
