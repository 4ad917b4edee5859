// The viscous kernels of DGSEM. They are built only with the equation that needs them.

#include "src/space/dgsem/viscous_kernels_of.hpp"

namespace corral {

std::unique_ptr<ViscousKernels> make_viscous_kernels(int dim, int degree) {
  if (dim == 1) return viscous_kernels_in<1, CORRAL_DEGREES>(degree);
  if (dim == 2) return viscous_kernels_in<2, CORRAL_DEGREES>(degree);
  return viscous_kernels_in<3, CORRAL_DEGREES>(degree);
}

}  // namespace corral
