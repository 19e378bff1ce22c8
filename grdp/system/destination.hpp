// Where results go. A file appears whole or not at all: it is written under a temporary name and
// renamed by `commit`. Every failure to write throws grd::Failure, but a closed pipe ends the
// process quietly.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "system/scratch_file.hpp"

namespace grdp {

class Destination {
public:
    // An empty path, or "-", is standard output.
    explicit Destination(std::string path) : path_(std::move(path)) {}
    Destination(const Destination&) = delete;
    Destination& operator=(const Destination&) = delete;
    ~Destination();

    // The first write does this. It is needed only for a file that may be empty.
    void open();
    void write(std::string_view bytes);
    // If nothing was written, an existing file is left as it is.
    void commit();

private:
    [[nodiscard]] bool is_standard_output() const { return path_.empty() || path_ == "-"; }
    [[noreturn]] void fail() const;

    std::string path_;
    std::filesystem::path target_;  // the path with its links followed
    std::optional<ScratchFile> temporary_;
    bool is_terminal_ = false;
    int descriptor_ = -1;
};

}  // namespace grdp
