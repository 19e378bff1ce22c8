// Notices when the files that a run used are saved. It looks at them by name every so often, which
// also sees a file that an editor replaces, and works on every file system.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>

namespace grdp {

class Watch {
public:
    // Call it before reading the file, or a save in between is missed. The file need not exist.
    void add(const std::string& path);
    // Returns the name of a file that changed, once all have stayed the same for a moment.
    [[nodiscard]] std::string wait();

private:
    using Stamp = std::array<std::int64_t, 4>;

    [[nodiscard]] static Stamp stamp_of(const std::string& path);

    std::mutex mutex_;
    std::map<std::string, Stamp> stamps_;
};

}  // namespace grdp
