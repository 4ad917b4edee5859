#include "src/equations/shallow_water.hpp"

namespace corral {

EquationInfo shallow_water_info() { return given_equation_info<ShallowWater>(); }

}  // namespace corral
