// The kernels that registers.py measures. It defines DIM and DEGREE.

#include "kernels/physics/euler.hpp"
#include "kernels/space/dgsem/correction.hpp"
#include "kernels/space/dgsem/team_stage.hpp"
#include "kernels/space/dgsem/viscous/team_passes.hpp"

namespace corral {

/// The compiler's report has the name of this type, and so the size of a team.
template <class Kernel, int Threads, int ScratchBytes>
struct Measured : Kernel {};

template <class Kernel>
void compile(const void* data) {
  using Sized = Measured<Kernel, Kernel::Team::threads, Kernel::Team::scratch_bytes>;
  launch_teams("corral::measured", batch_width, *static_cast<const Sized*>(data));
}

void compile_all(const void* data) {
  using Shape = dgsem::Element<DIM, DEGREE>;
  compile<dgsem::TeamStageKernel<Euler<DIM>, Shape>>(data);
  compile<dgsem::CorrectionKernel<Euler<DIM>, Shape>>(data);
  compile<dgsem::TeamTraceKernel<Shape, Lanes>>(data);
  compile<dgsem::TeamTermKernel<Shape, Lanes>>(data);
}

}  // namespace corral
