#pragma once

#include "src/monitor/plan.hpp"
#include "src/space/equation.hpp"
#include "src/space/point_kernels.hpp"
#include "src/space/point_table.hpp"
#include "src/space/scheme.hpp"

namespace corral {

/// Carries out a MonitorPlan on the device.
class DeviceMonitors {
 public:
  DeviceMonitors(const Equation& equation, const Layout& layout, const MonitorPlan& plan);

  /// `step` is the step that led to the field, or 0.
  MonitorSums measure(SpaceScheme& scheme, const FieldView& field, double time, double step) const;

  SurfaceValues along(int surface, SpaceScheme& scheme, const FieldView& field) const;

 private:
  std::vector<Variables> interpolate(Interpolation points, const FieldView& field,
                                     const PointStates& states, const Array<double>& results) const;

  std::unique_ptr<PointKernels> kernels_;
  std::vector<LoadTask> surfaces_;
  OrderedReduction<Load> sum_loads_;
  Interpolation probes_;
  Array<double> probe_values_;
  std::vector<DeviceProgram> programs_;
  std::optional<StoredPoints> points_;
  bool reads_gradients_ = false;
  Array<Integrals> integrals_;
  OrderedReduction<Integrals> sum_integrals_;
};

}  // namespace corral
