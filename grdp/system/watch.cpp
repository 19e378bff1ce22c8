#include "system/watch.hpp"

#include <sys/stat.h>

#include <filesystem>
#include <thread>
#include <utility>

namespace grdp {

Watch::Stamp Watch::stamp_of(const std::string& path) {
    struct stat status{};
    if (stat(path.c_str(), &status) != 0) return {};
    std::error_code gone;
    return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctime,
            std::filesystem::last_write_time(path, gone).time_since_epoch().count()};
}

void Watch::add(const std::string& path) {
    const std::scoped_lock lock(mutex_);
    stamps_.try_emplace(path, stamp_of(path));
}

std::string Watch::wait() {
    constexpr std::chrono::milliseconds pause(100);
    std::string changed;
    for (bool is_settled = true; changed.empty() || !is_settled;) {
        std::this_thread::sleep_for(pause);
        is_settled = true;
        for (auto& [path, stamp] : stamps_) {
            const Stamp now = stamp_of(path);
            if (std::exchange(stamp, now) == now) continue;
            changed = path;
            is_settled = false;
        }
    }
    return changed;
}

}  // namespace grdp
