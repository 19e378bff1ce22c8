// SVG comes from Graphviz, which is started directly and never through a shell.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "text/diagnostics.hpp"
#include "traces/picture.hpp"

namespace grd {
namespace {

struct CloseFile {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail(const std::string& what, int error) {
    throw Failure("graphviz", what + ": " + std::generic_category().message(error));
}

// Nameless files in place of pipes, so that neither side can block the other.
File temporary_file() {
    File file(std::tmpfile());
    if (!file) fail("cannot make a temporary file for Graphviz", errno);
    return file;
}

void run_graphviz(std::FILE* input, std::FILE* output) {
    posix_spawn_file_actions_t redirections;
    posix_spawn_file_actions_init(&redirections);
    posix_spawn_file_actions_adddup2(&redirections, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&redirections, fileno(output), STDOUT_FILENO);
    std::string program = "dot";
    std::string format = "-Tsvg";
    const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, program.c_str(), &redirections, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&redirections);
    if (error == ENOENT) {
        throw Failure(
            "graphviz",
            "SVG needs the program 'dot'; install Graphviz (on Debian: apt install graphviz), "
            "or write DOT or VCG instead");
    }
    if (error != 0) fail("cannot start Graphviz", error);
    int status = 0;
    if (waitpid(child, &status, 0) != child || status != 0) {
        throw Failure("graphviz",
                      "Graphviz could not draw the picture; DOT or VCG can still be written");
    }
}

}  // namespace

void write_svg(const Picture& picture, Output& output) {
    const File dot = temporary_file();
    const File svg = temporary_file();
    const std::string text = captured([&](Output& buffer) { write_dot(picture, buffer); });
    if (std::fwrite(text.data(), 1, text.size(), dot.get()) != text.size() ||
        std::fseek(dot.get(), 0, SEEK_SET) != 0) {
        fail("cannot write a temporary file for Graphviz", errno);
    }
    run_graphviz(dot.get(), svg.get());
    std::array<char, 4096> block{};
    for (off_t offset = 0;;) {
        const ssize_t count = pread(fileno(svg.get()), block.data(), block.size(), offset);
        if (count < 0) fail("cannot read what Graphviz drew", errno);
        if (count == 0) break;
        output << std::string_view(block.data(), static_cast<std::size_t>(count));
        offset += count;
    }
}

}  // namespace grd
