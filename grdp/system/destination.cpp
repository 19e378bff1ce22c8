#include "system/destination.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>
#include <utility>

#include "text/diagnostics.hpp"
#include "text/wording.hpp"

namespace grdp {

namespace {

// The last link may lead to a file that does not exist yet.
std::filesystem::path with_links_followed(std::filesystem::path path) {
    constexpr int most_links = 40;
    std::error_code unreadable;
    for (int links = 0; links < most_links && is_symlink(path, unreadable); ++links)
        path = path.parent_path() / read_symlink(path, unreadable);
    return path;
}

}  // namespace

Destination::~Destination() {
    if (descriptor_ >= 0 && !is_standard_output()) close(descriptor_);
}

void Destination::fail() const {
    // The parent process may have turned the signal off.
    if (errno == EPIPE && std::signal(SIGPIPE, SIG_DFL) != SIG_ERR)
        static_cast<void>(std::raise(SIGPIPE));
    const std::string reason = std::generic_category().message(errno);
    const std::string name = is_standard_output() ? "to standard output" : "'" + path_ + "'";
    throw grd::Failure("failed-write", "cannot write " + name + ": " + reason);
}

void Destination::open() {
    struct stat existing{};
    const bool exists = stat(path_.c_str(), &existing) == 0;
    if (is_standard_output()) {
        descriptor_ = STDOUT_FILENO;
    } else if (exists && !S_ISREG(existing.st_mode)) {
        descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);  // a device or a pipe
    } else if (!exists || access(path_.c_str(), W_OK) == 0) {
        target_ = with_links_followed(path_);
        descriptor_ = ::open(temporary_.emplace(target_).path(),
                             O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
        if (descriptor_ >= 0 && exists) fchmod(descriptor_, existing.st_mode & ACCESSPERMS);
    }
    if (descriptor_ < 0) fail();
    is_terminal_ = isatty(descriptor_) == 1;
}

void Destination::write(std::string_view bytes) {
    if (descriptor_ < 0 && !bytes.empty()) open();
    const std::string harmless = is_terminal_ ? grd::with_controls_escaped(bytes) : "";
    if (is_terminal_) bytes = harmless;
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

// A disk may say that it is full only when it is made to store the bytes.
void Destination::commit() {
    if (!temporary_) return;
    if ((fsync(descriptor_) != 0 && errno != EINVAL) ||
        close(std::exchange(descriptor_, -1)) != 0 ||
        std::rename(temporary_->path(), target_.c_str()) != 0)
        fail();
    temporary_.reset();
}

}  // namespace grdp
