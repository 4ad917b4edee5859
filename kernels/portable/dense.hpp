#pragma once
// Kokkos Kernels' batched routines, on matrices that are interleaved like all per-cell data.

#include <KokkosBatched_Util.hpp>
#include <KokkosBatched_Vector.hpp>

#include "kernels/portable/pack.hpp"

namespace corral::dense {

/// One number for each lane of a work item.
template <class T>
using Simd =
    std::conditional_t<lanes == 1, T, KokkosBatched::Vector<KokkosBatched::SIMD<T>, lanes>>;

/// The same as the compiler's own vector, which it keeps in a register.
template <class T>
struct WideOf {
#if CORRAL_LANES > 1
  using Type [[gnu::vector_size(lanes * sizeof(T)), gnu::may_alias]] = T;
#else
  using Type = T;
#endif
};
template <class T>
using Wide = typename WideOf<T>::Type;

template <class Shape>
using Strided = Kokkos::View<Shape, Kokkos::LayoutStride, ExecutionSpace, Kokkos::MemoryUnmanaged>;

/// The strides are in units of Simd.
template <class T>
CORRAL_INLINE Strided<Simd<T>**> matrix(T* first, int rows, std::size_t row_stride, int columns,
                                        std::size_t column_stride) {
  return Strided<Simd<T>**>(reinterpret_cast<Simd<T>*>(first),
                            Kokkos::LayoutStride(rows, row_stride, columns, column_stride));
}

/// While it lives, this thread takes subnormal numbers for zero. The fill of a factorisation decays
/// into them, and an x86 processor then runs a hundred times slower.
class FlushSubnormals {
#if CORRAL_LANES > 1 && defined(__SSE2__)
 public:
  FlushSubnormals() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | 0x8040); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  unsigned saved_;
#endif
};

}  // namespace corral::dense
