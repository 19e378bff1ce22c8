// For the few functions of the hot loops. In a large unit the compiler runs out of its budget for
// inlining before it reaches them.
#pragma once

#if defined(__GNUC__)
#define GRD_INLINE [[gnu::always_inline]] inline
#define GRD_NOT_INLINE [[gnu::noinline]]
#else
#define GRD_INLINE inline
#define GRD_NOT_INLINE
#endif
