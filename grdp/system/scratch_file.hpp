// The name of a file that is removed unless it is renamed, also if a signal such as Ctrl-C ends the
// process.
#pragma once

#include <atomic>

#include <filesystem>
#include <string>

namespace grdp {

class ScratchFile {
public:
    // In the folder of `target`, so that renaming is atomic. The file is not made.
    explicit ScratchFile(const std::filesystem::path& target);
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile();

    [[nodiscard]] const char* path() const { return path_.c_str(); }

private:
    std::string path_;
    std::atomic<const char*>* slot_ = nullptr;
};

}  // namespace grdp
