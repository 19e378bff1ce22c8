#include "output/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "text/wording.hpp"

namespace grdp {

Log::Log(bool verbose) {
    if (!verbose) return;
    logger_ =
        std::make_shared<spdlog::logger>("grdp", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    logger_->set_pattern("%n: %v");
}

void Log::note(const std::string& message) const {
    if (logger_) logger_->info(grd::printable(message));
}

void Log::phase(const std::string& done) {
    if (!logger_) return;
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double, std::milli> taken = now - std::exchange(phase_start_, now);
    logger_->info("{} in {:.2f} ms", grd::printable(done), taken.count());
}

}  // namespace grdp
