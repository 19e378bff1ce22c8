#include "text/file.hpp"

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "text/diagnostics.hpp"

namespace grd {
namespace {

struct CloseFile {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

[[noreturn]] void fail_to_read(const std::string& name) {
    throw Failure("unreadable-file",
                  "cannot read '" + name + "': " + std::generic_category().message(errno));
}

std::string read_all(std::FILE* file, const std::string& name, std::size_t expected_size,
                     const Limit& megabytes) {
    check_file_size(expected_size, megabytes);
    std::string bytes;
    bytes.reserve(expected_size + 1);  // Source appends one byte
    std::string block(std::size_t{1} << 16U, '\0');
    while (std::feof(file) == 0) {
        const std::size_t count = std::fread(block.data(), 1, block.size(), file);
        if (std::ferror(file) != 0) fail_to_read(name);
        check_file_size(bytes.size() + count, megabytes);
        bytes.append(block, 0, count);
    }
    return bytes;
}

}  // namespace

std::string read_file(const std::string& path, const Limit& megabytes) {
    const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
    if (!file) fail_to_read(path);
    std::error_code no_size;
    const auto size = std::filesystem::file_size(path, no_size);
    return read_all(file.get(), path, no_size ? 0 : size, megabytes);
}

std::string read_standard_input(const Limit& megabytes) {
    return read_all(stdin, "standard input", 0, megabytes);
}

}  // namespace grd
