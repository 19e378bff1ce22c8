// The files that the page may use. It names them by number, never by path: the grammar is 0, and
// the inputs follow.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "text/encoding.hpp"

namespace grdp::play {

class Workspace {
public:
    struct File {
        std::string text;
        std::string version;  // differs if its bytes do
    };
    struct Change {
        std::size_t file = 0;
        File wanted;  // with the version that it is to replace
    };

    // With no names, nothing can be read or written.
    Workspace(std::vector<std::string> names, std::string encoding);

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    void read_inputs_as_bytes() { inputs_are_bytes_ = true; }

    // All that follow throw grd::Failure.

    // Passes the named files and what is in the grammar's folder, once links are followed.
    void check_reach(const std::string& path) const;
    [[nodiscard]] File read(std::size_t file) const;
    // Of any file within reach; empty if it cannot be read. It does not throw.
    [[nodiscard]] std::string version_of(const std::string& path) const;
    // Writes all or none, and none if one has changed on disk. Returns the new versions.
    [[nodiscard]] std::vector<std::string> save(const std::vector<Change>& changes) const;
    // To NAME.test beside the grammar. Returns that file's name.
    [[nodiscard]] std::string add_example(const std::string& example) const;

private:
    [[nodiscard]] grd::Encoding encoding_for(std::size_t file) const;

    std::vector<std::string> names_;
    std::string encoding_;
    std::filesystem::path folder_;  // with its links followed
    bool inputs_are_bytes_ = false;
};

}  // namespace grdp::play
