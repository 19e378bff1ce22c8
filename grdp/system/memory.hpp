// The limit on memory. Without one, the system kills a process that takes too much, and says
// nothing.
#pragma once

#include <sys/resource.h>

#include <string>

#include "text/limits.hpp"

namespace grdp {

// Nine tenths of what the machine, or the container, has.
[[nodiscard]] std::size_t usable_megabytes();

// While it lives, an allocation past the limit throws std::bad_alloc.
class MemoryCap {
public:
    explicit MemoryCap(const grd::Limit& megabytes);
    MemoryCap(const MemoryCap&) = delete;
    MemoryCap& operator=(const MemoryCap&) = delete;
    ~MemoryCap();

private:
    rlimit before_{};
};

// The message, which names whichever limit is the lowest.
[[nodiscard]] std::string out_of_memory(const grd::Limit& megabytes);

}  // namespace grdp
