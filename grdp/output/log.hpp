// The log that -v turns on. This is the only user of spdlog.
#pragma once

#include <chrono>
#include <memory>
#include <string>

namespace spdlog {
class logger;  // NOLINT(readability-identifier-naming): the name is spdlog's
}

namespace grdp {

class Log {
public:
    explicit Log(bool verbose);

    void note(const std::string& message) const;
    // Logs what has just been done, with the time since the phase before.
    void phase(const std::string& done);

private:
    std::shared_ptr<spdlog::logger> logger_;  // null unless verbose
    std::chrono::steady_clock::time_point phase_start_ = std::chrono::steady_clock::now();
};

}  // namespace grdp
