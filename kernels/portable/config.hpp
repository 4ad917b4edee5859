#pragma once
// What differs between back ends, compilers and Kokkos versions.

#include <Kokkos_Core.hpp>

// The guarded build takes every branch that a GPU takes, on the host. See guard.hpp.
#ifndef CORRAL_GUARDED
#define CORRAL_GUARDED 0
#endif

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL) || \
    CORRAL_GUARDED
#define CORRAL_GPU 1
#undef CORRAL_LANES
#define CORRAL_LANES 1
#else
#define CORRAL_GPU 0
#endif

#ifndef CORRAL_LANES
#if defined(__AVX512F__)
#define CORRAL_LANES 8
#elif defined(__AVX__)
#define CORRAL_LANES 4
#else
#define CORRAL_LANES 2
#endif
#endif

// On a GPU, an array stays in registers only if every loop over it is unrolled. A loop that
// is kept rolled leaves it in memory, where it would not fit the registers.
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__) || defined(__SYCL_DEVICE_ONLY__)
#define CORRAL_ON_DEVICE 1
#define CORRAL_UNROLL_ON_GPU _Pragma("unroll")
#define CORRAL_ROLLED_ON_GPU _Pragma("unroll 1")
#else
#define CORRAL_ON_DEVICE 0
#define CORRAL_UNROLL_ON_GPU
#define CORRAL_ROLLED_ON_GPU
#endif

// CORRAL_INLINE is for arithmetic, which must fuse with its caller. CORRAL_PHASE is for a part of
// a kernel: on a CPU it is kept apart, so that it has the registers to itself and compiles once.
#if CORRAL_GPU
#define CORRAL_INLINE KOKKOS_FORCEINLINE_FUNCTION
#define CORRAL_PHASE KOKKOS_FORCEINLINE_FUNCTION
#define CORRAL_UNROLL CORRAL_UNROLL_ON_GPU
#define CORRAL_UNROLL_ON_CPU CORRAL_ROLLED_ON_GPU
#define CORRAL_ROLLED CORRAL_ROLLED_ON_GPU
#define CORRAL_UNROLL_LANES
#define CORRAL_UNROLL_SERIES CORRAL_UNROLL_ON_GPU
#else
#define CORRAL_INLINE inline __attribute__((always_inline))
#define CORRAL_PHASE inline __attribute__((noinline, flatten))
#define CORRAL_UNROLL _Pragma("GCC unroll 5")
#define CORRAL_UNROLL_ON_CPU CORRAL_UNROLL
#define CORRAL_ROLLED _Pragma("GCC unroll 1")
#define CORRAL_UNROLL_LANES _Pragma("GCC unroll 8")
#define CORRAL_UNROLL_SERIES _Pragma("GCC unroll 16")
#endif

// Follows the parameters of a lambda that must fuse with its caller, which GCC does not do for a
// large one even within a phase.
#if CORRAL_GPU
#define CORRAL_FUSED
#else
#define CORRAL_FUSED __attribute__((always_inline))
#endif

// For a large function that a kernel off the hot path calls in many places. A GPU calls it too,
// where copies would double the time of its compiler.
#define CORRAL_CALLED KOKKOS_INLINE_FUNCTION __attribute__((noinline, flatten))

namespace corral {

using ExecutionSpace = Kokkos::DefaultExecutionSpace;

/// Cells that one work item handles at once.
inline constexpr int lanes = CORRAL_LANES;

/// The threads of a GPU that run in step: NVIDIA's, and AMD's.
inline constexpr int warp_size = 32;
inline constexpr int wavefront_size = 64;

/// Cells that are interleaved in memory: a pack on a CPU, a warp on a GPU.
inline constexpr int batch_width = CORRAL_GPU ? warp_size : lanes;

/// How a kernel's cells meet the hardware: one thread for each work item, or a team of threads for
/// a group of items. Either runs on any back end.
enum class Mapping { items, teams };
inline constexpr Mapping native_mapping = CORRAL_GPU ? Mapping::teams : Mapping::items;

/// Returns x, but hides from the compiler of a GPU that it does. What is derived from the result is
/// then computed here, and not once for the whole kernel and kept in registers.
CORRAL_INLINE int afresh(int x) {
#if defined(__CUDA_ARCH__)
  asm volatile("" : "+r"(x));
#elif defined(__HIP_DEVICE_COMPILE__)
  asm volatile("" : "+v"(x));
#endif
  return x;
}

CORRAL_INLINE void check_index([[maybe_unused]] long index, [[maybe_unused]] long size) {
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  if (index < 0 || index >= size) Kokkos::abort("corral: index out of bounds");
#endif
}

}  // namespace corral
