// Runs the stage kernels themselves on a number that counts, and compares that with the cost that
// they declare. This is a program of its own, as every kernel changes with the number.

#undef CORRAL_LANES
#define CORRAL_LANES 1
#define CORRAL_COUNT_KERNELS

#include <cstdio>
#include <deque>

#include "kernels/physics/euler.hpp"
#include "kernels/physics/kpp.hpp"
#include "kernels/portable/launch.hpp"
#include "kernels/space/dgsem/cost.hpp"
#include "kernels/space/dgsem/viscous/cost.hpp"
#include "kernels/space/dgsem/viscous/term.hpp"
#include "kernels/space/dgsem/viscous/traces.hpp"
#include "kernels/space/fv/cost.hpp"
#include "kernels/space/modal/cost.hpp"

namespace corral {
namespace {

const Limits limits{{true, true}, {0.1, 0.1}, {10, 10}};

/// The arrays of one smooth cell that is its own neighbour.
class OneCell {
 public:
  OneCell(int variables, int sides)
      : variables_(variables),
        sides_(sides),
        neighbours_("corral::test", 1, sides * neighbour_entries),
        offsets_("corral::test", 1, sides) {}

  Neighbours neighbours() const { return {neighbours_.view(), offsets_.view()}; }

  Reports reports() { return {Array<CellReport>("corral::test", 1), &totals_[0], &totals_[1]}; }

  Batched<double> filled(int components, double value) {
    const Batched<double> array = arrays_.emplace_back("corral::test", 1, components).view();
    std::fill_n(array.data, components, value);
    return array;
  }

  Batched<double> states(int count) {
    const Batched<double> array = filled(count * variables_, 1);
    for (int i = 1; i <= count; ++i) array(0, i * variables_ - 1) = 5;
    return array;
  }

  /// A stage that sums two fields, with a step of 0.
  StageArguments stage(int unknowns, int points, bool has_levels) {
    const auto field = [&] {
      return FieldView{states(unknowns),
                       filled(sides_ * variables_, 0),
                       states(1),
                       filled(1, 0),
                       has_levels ? filled(1, 0) : Batched<double>{},
                       states(points)};
    };
    StageArguments stage{};
    stage.input = field();
    stage.next = field();
    stage.start_means = stage.input.means;
    stage.next_sum = {
        0,
        2,
        {{stage.next.values, {}, 0.5}, {stage.input.values, stage.input.integrated_flux, 0.5}}};
    return stage;
  }

  dgsem::Geometry geometry(int metrics, int dim) const {
    return {1, to_device<int>("corral::test", {0, metrics}),
            to_device("corral::test", std::vector<double>(metrics * dgsem::metric_size(dim), 1)),
            neighbours(), to_device<int>("corral::test", {0})};
  }

  FacePoints faces(int points) {
    return {1,
            sides_,
            points,
            filled(sides_ * points * 3, 1),
            filled(1, 1),
            neighbours(),
            FluxKind::hybrid,
            filled(1, 0)};
  }

 private:
  int variables_;
  int sides_;
  CellReport totals_[2];
  BatchedArray<int> neighbours_;
  BatchedArray<long> offsets_;
  std::deque<BatchedArray<double>> arrays_;
};

template <class Kernel>
bool agrees(const char* name, const Kernel& kernel, Cost declared) {
  const double counted = count_flops([&] { kernel(0); });
  std::printf("%s: %.0f flops counted, %.0f declared\n", name, counted, declared.flops);
  return declared.flops <= 1.01 * counted && declared.flops >= 0.97 * counted;
}

struct Variant {
  FluxKind volume_flux;
  FluxKind face_flux;
  bool is_curved = false;
  bool is_residual_only = false;
};

template <int Degree, class Equation>
bool check_dgsem(const char* name, const Equation& equation, const Variant& variant) {
  using Shape = dgsem::Element<Equation::dim, Degree>;
  OneCell cell(Equation::variables, Shape::sides);
  dgsem::Scheme scheme{};
  dgsem::Operators operators{};
  std::fill_n(operators.weights, Shape::line_nodes, 1);
  operators.to_modes[0][0] = operators.energy_threshold = 1;
  scheme.operators = &operators;
  scheme.geometry = cell.geometry(variant.is_curved ? Shape::nodes : 1, Shape::dim);
  scheme.volume_flux = variant.volume_flux;
  scheme.face_flux = variant.face_flux;
  scheme.captures_shocks = true;
  scheme.has_slopes = variant.face_flux == FluxKind::hybrid;
  scheme.reports = cell.reports();
  StageArguments stage = cell.stage(Shape::nodes, 0, scheme.has_slopes);
  stage.is_residual_only = variant.is_residual_only;
  const dgsem::StageKernel<Equation, Shape> kernel{
      {equation, scheme, limits, equation.admissible_set(limits)}, stage};
  return agrees(name, kernel, dgsem::stage_cost<Equation, Shape>(equation, scheme, stage));
}

template <int Dim, int Degree>
bool check_viscous(const char* name) {
  using Shape = dgsem::Element<Dim, Degree>;
  OneCell cell(Dim + 2, Shape::sides);
  const dgsem::Operators operators{};
  const dgsem::FoldedDerivative derivative{};
  const dgsem::ViscousTables tables{1.4,
                                    5,
                                    {1, {}, 1},
                                    Degree,
                                    &operators,
                                    &derivative,
                                    cell.geometry(1, Dim),
                                    cell.neighbours()};
  const dgsem::ViscousArrays<Lanes> arrays{{cell.states(Shape::nodes)},
                                           {cell.states(Shape::sides * Shape::lines)},
                                           {},
                                           cell.filled(1, 1)};
  const dgsem::ViscousTraceKernel<Shape, Lanes> find_traces{tables, arrays};
  const bool first = agrees(name, find_traces, dgsem::viscous_trace_cost<Shape>(tables));
  Vec<Lanes, Dim + 2> sums[Shape::nodes + Shape::sides] = {};
  const auto add = [&](int item) {
    dgsem::add_viscous_term<Shape>(tables, arrays, item, sums, sums + Shape::nodes);
  };
  return agrees(name, add, dgsem::viscous_term_cost<Shape>(tables)) && first;
}

bool check_modal(const char* name, const Euler<2>& gas, int degree) {
  OneCell cell(4, 4);
  const int modes = modes_below(2, degree + 1);
  const int interior = (degree + 1) * (degree + 1);
  const int points = interior + 4 * (degree + 1);
  const modal::Scheme scheme{{degree, modes, points, cell.filled(4, 1), cell.filled(2 * points, 0),
                              cell.filled(interior, 1), cell.filled(modes * (modes + 1) / 2, 0)},
                             cell.faces(degree + 1),
                             1,
                             {},
                             cell.reports()};
  const StageArguments stage = cell.stage(modes, points, false);
  const modal::StageKernel<Euler<2>> kernel{{gas, scheme, limits, gas.admissible_set(limits)},
                                            stage};
  return agrees(name, kernel, modal::stage_cost(gas, scheme, stage));
}

bool check_finite_volumes(const Euler<2>& gas) {
  constexpr int members = 8;
  constexpr int traces = 8;
  OneCell cell(4, 4);
  const fv::Scheme scheme{
      cell.faces(2),
      {to_device<int>("corral::test", {0, members}), Array<int>("corral::test", members),
       Array<double>("corral::test", members * traces), cell.filled(2, 1), SlopeLimiter::relaxed},
      cell.states(traces),
      {},
      cell.reports()};
  const StageArguments stage = cell.stage(1, 0, false);
  const auto admissible = gas.admissible_set(limits);
  const fv::ReconstructionKernel<Euler<2>> reconstruct{
      gas,        scheme.faces,      scheme.stencils, limits,
      admissible, stage.input.means, scheme.traces,   true};
  const bool first = agrees("Reconstruction", reconstruct, fv::reconstruction_cost(gas, scheme));
  return agrees("Finite volumes", fv::StageKernel<Euler<2>>{{gas, scheme, admissible}, stage},
                fv::stage_cost(gas, scheme, stage)) &&
         first;
}

}  // namespace
}  // namespace corral

int main(int argc, char** argv) {
  using namespace corral;
  const Kokkos::ScopeGuard kokkos(argc, argv);
  const auto gas = Euler<2>::with_gamma(1.4);
  constexpr FluxKind conservative = FluxKind::entropy_conservative;
  const std::vector<bool> results = {
      check_dgsem<3>("Euler", gas, {FluxKind::shima, FluxKind::hybrid}),
      check_dgsem<3>("Euler, curved", gas, {FluxKind::shima, FluxKind::hybrid, true}),
      check_dgsem<3>("Euler, Rusanov", gas, {conservative, FluxKind::rusanov}),
      check_dgsem<3>("Euler, residual only", gas, {conservative, FluxKind::rusanov, false, true}),
      check_dgsem<6>("Euler, degree 6", gas, {FluxKind::shima, FluxKind::hybrid}),
      check_dgsem<4>("KPP", Kpp<2>{}, {conservative, FluxKind::rusanov}),
      check_viscous<2, 3>("Viscous passes"),
      check_viscous<3, 4>("Viscous passes in 3D, degree 4"),
      check_modal("Modal DG, degree 1", gas, 1),
      check_modal("Modal DG, degree 4", gas, 4),
      check_finite_volumes(gas)};
  return static_cast<int>(std::count(results.begin(), results.end(), false));
}
