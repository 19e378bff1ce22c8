// The limits that --limit moves.
#pragma once

#include <string>
#include <vector>

#include "system/memory.hpp"

namespace grdp {

struct CommandLimits {
    grd::Limits engine;
    grd::Limit memory_megabytes{"memory-megabytes", "megabytes of memory", usable_megabytes()};

    [[nodiscard]] std::vector<grd::Limit*> all();
    // Each setting is NAME=N. Throws grd::Failure if one is not.
    void move(const std::vector<std::string>& settings);
};

}  // namespace grdp
