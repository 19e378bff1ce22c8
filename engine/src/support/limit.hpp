// A bound on what a grammar or an input may cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace grd {

struct Limit {
    std::string_view name;  // of the setting that moves it
    std::string_view unit;
    std::size_t most;

    void check(std::uint64_t used) const {
        if (used > most) exceeded();
    }
    // Throws. Each program that has the runtime defines it.
    [[noreturn]] void exceeded() const;
};

}  // namespace grd
