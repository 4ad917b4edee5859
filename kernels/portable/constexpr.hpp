#pragma once
// For a function that kernels share with host code that sees no Kokkos.

#if defined(__CUDACC__) || defined(__HIPCC__)
#define CORRAL_CONSTEXPR __attribute__((host)) __attribute__((device)) constexpr
#else
#define CORRAL_CONSTEXPR constexpr
#endif
