#include "destination.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "text/diagnostics.hpp"

namespace grdp {

Destination::~Destination() {
    if (descriptor_ >= 0 && !is_standard_output()) close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Destination::fail() const {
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
        std::error_code unresolved;
        target_ = std::filesystem::canonical(path_, unresolved);
        if (unresolved) target_ = path_;
        std::string name = target_.string() + "." + std::to_string(getpid()) + ".tmp";
        descriptor_ = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
        if (descriptor_ >= 0) temporary_ = std::move(name);
        if (descriptor_ >= 0 && exists) fchmod(descriptor_, existing.st_mode & ACCESSPERMS);
    }
    if (descriptor_ < 0) fail();
}

void Destination::write(std::string_view bytes) {
    while (!bytes.empty()) {
        if (descriptor_ < 0) open();
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void Destination::commit() {
    if (temporary_.empty()) return;
    if (close(std::exchange(descriptor_, -1)) != 0 ||
        std::rename(temporary_.c_str(), target_.c_str()) != 0)
        fail();
    temporary_.clear();
}

}  // namespace grdp
