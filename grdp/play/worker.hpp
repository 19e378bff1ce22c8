// Runs a piece of work in a process of its own. That costs about a millisecond, and whatever the
// work is doing, it can be stopped at once and leaves nothing behind.
#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>

namespace grdp::play {

// The new process has a copy of the memory but of no other thread. So other threads must hold
// `calm` while they do anything that takes a lock which `work` may need.
//
// Returns what `work` does, which must not throw. Throws grd::LimitError past the time, and
// std::runtime_error if it is abandoned or dies.
[[nodiscard]] std::string run_in_worker(const std::function<std::string()>& work, std::mutex& calm,
                                        std::chrono::seconds time,
                                        const std::function<bool()>& is_abandoned);

}  // namespace grdp::play
