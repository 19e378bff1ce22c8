#include "system/scratch_file.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <csignal>
#include <random>

#include <array>
#include <filesystem>

namespace grdp {
namespace {

// No command has more than four files open. A signal handler can reach only a global.
std::array<std::atomic<const char*>, 8> scratch_paths;

void remove_scratch_files(int signal) {
    for (const auto& slot : scratch_paths) {
        if (const char* path = slot) unlink(path);
    }
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
}

}  // namespace

ScratchFile::ScratchFile(const std::filesystem::path& target)
    : path_(target.parent_path() /
            fmt::format(".grdp-{}-{:x}.tmp", getpid(), std::random_device()())) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
        // What nohup or a shell has turned off stays off.
        struct sigaction current{};
        if (sigaction(signal, nullptr, &current) == 0 && current.sa_handler == SIG_DFL)
            static_cast<void>(std::signal(signal, remove_scratch_files));
    }
    for (auto& slot : scratch_paths) {
        const char* free = nullptr;
        if (slot_ == nullptr && slot.compare_exchange_strong(free, path())) slot_ = &slot;
    }
}

ScratchFile::~ScratchFile() {
    unlink(path());
    if (slot_ != nullptr) *slot_ = nullptr;
}

}  // namespace grdp
