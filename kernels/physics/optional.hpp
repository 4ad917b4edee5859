#pragma once
// Which of its optional members a law has.

#include <type_traits>
#include <utility>

#include "kernels/portable/vec.hpp"

namespace corral {

template <template <class> class Use, class Law, class = void>
inline constexpr bool provides = false;
template <template <class> class Use, class Law>
inline constexpr bool provides<Use, Law, std::void_t<Use<Law>>> = true;

namespace member {

template <class Law>
using State = typename Law::template State<double>;

template <class Law>
using VolumeFlux =
    decltype(std::declval<Law>().volume_flux(State<Law>(), State<Law>(), Vec<double, Law::dim>()));
template <class Law>
using Floored = decltype(Law::floored(State<Law>(), Law::positive(State<Law>())));
template <class Law>
using FlowSpeed = decltype(Law::flow_speed(State<Law>()));
template <class Law>
using ShockSensor = decltype(std::declval<Law>().shock_sensor(State<Law>()));
template <class Law>
using SolveRiemann = decltype(std::declval<Law>().solve_riemann(State<Law>(), State<Law>(), 0));

}  // namespace member
}  // namespace corral
