// Notices a driver that will never shift again, as can happen on a bad input where a table acts on
// more tokens than can follow. It is Brent's search for a cycle.
#pragma once

#include <bit>
#include <cstddef>
#include <utility>

#include "support/limit.hpp"

namespace grd {

class LoopWatch {
public:
    // The limit is for steps that end, but only after an exponentially long empty match.
    explicit LoopWatch(const Limit& steps) : limit_(steps) {}

    void note_shift() { steps_ = 0; }

    // The driver loops if its top two rows come again before the stack has been any lower.
    [[nodiscard]] bool is_looping(std::pair<std::size_t, std::size_t> top, std::size_t depth) {
        limit_.check(++steps_);
        if (steps_ > 1 && depth >= depth_ && top == top_) return true;
        if (depth < depth_ || std::has_single_bit(steps_)) {
            top_ = top;
            depth_ = depth;
        }
        return false;
    }

private:
    const Limit& limit_;
    std::size_t steps_ = 0;
    std::pair<std::size_t, std::size_t> top_;
    std::size_t depth_ = 0;
};

}  // namespace grd
