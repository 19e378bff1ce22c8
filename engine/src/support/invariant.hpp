// States what must hold at a place in the code. The debug, sanitize and fuzz builds check it.
//
// It has a switch of its own, and not NDEBUG, because generated parsers carry it, and their users
// should not pay for our checks in a plain -O2 build.
#pragma once

#include <cassert>

#if defined(GRD_CHECK_INVARIANTS)
#define GRD_INVARIANT(condition) assert(condition)
#else
#define GRD_INVARIANT(condition) static_cast<void>(0)
#endif
