#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <string>

#include "commands/session.hpp"
#include "lsp/server.hpp"

namespace grdp {
namespace {

class LspCommand final : public Command {
public:
    Description describe() override {
        return {
            .name = "lsp",
            .summary =
                "Serve an editor as a language server, for grammars or for your own language",
            .examples =
                "  grdp lsp\n"
                "  grdp lsp --grammar language.bnf",
            .options = {{.name = "--grammar",
                         .target = &grammar_,
                         .help = "Serve the language of this grammar, and not grammars",
                         .placeholder = "PATH"},
                        {"--stdio", &is_told_stdio_,
                         "Use standard input and output, as it always does; some editors say so"}},
            .speaks_protocol = true};
    }

    Exit run(Session& session) override {
        const CommonOptions& options = session.options();
        const grd::LoadSettings settings{
            .options = {options.start, options.encoding, options.notation},
            .limits = session.limits().engine};
        // A faulty grammar can be mended while the server runs, but a wrong name cannot.
        if (!grammar_.empty()) static_cast<void>(lsp::Workspace{settings}.grammar_bytes(grammar_));
        // An editor that has gone is then a failed write.
        static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
        lsp::Server server(settings, grammar_);
        const auto send = [&](const lsp::Server::Messages& messages) {
            for (const std::string& message : messages) write_all(lsp::framed(message));
        };
        // The check of a grammar can take a second, so it waits these milliseconds for the request
        // that
        // a keystroke brings.
        const int pause = grammar_.empty() ? 40 : 0;
        lsp::FrameSplitter splitter;
        while (!server.is_over()) {
            if (const auto frame = splitter.next()) {
                send(server.handle(*frame));
                continue;
            }
            if (!is_ready(STDIN_FILENO, POLLIN, pause)) send(server.catch_up());
            if (!read_more(splitter)) break;
        }
        send(server.catch_up());
        return server.was_shut_down() ? Exit::yes : Exit::no;
    }

private:
    // An editor may hand over streams that do not block, so each use waits first.
    static bool is_ready(int stream, short event, int milliseconds) {
        pollfd wanted{stream, event, 0};
        return poll(&wanted, 1, milliseconds) > 0;
    }

    // False at the end of the input.
    bool read_more(lsp::FrameSplitter& splitter) {
        is_ready(STDIN_FILENO, POLLIN, -1);
        const ssize_t count = read(STDIN_FILENO, block_.data(), block_.size());
        if (count > 0) splitter.add({block_.data(), static_cast<std::size_t>(count)});
        return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
    }

    static void write_all(std::string_view bytes) {
        while (!bytes.empty()) {
            is_ready(STDOUT_FILENO, POLLOUT, -1);
            const ssize_t count = write(STDOUT_FILENO, bytes.data(), bytes.size());
            if (count < 0 && errno != EINTR && errno != EAGAIN)
                throw grd::Failure("failed-write", "cannot write to standard output");
            if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
        }
    }

    std::string grammar_;
    bool is_told_stdio_ = false;
    std::array<char, std::size_t{1} << 16U> block_{};
};

}  // namespace

std::unique_ptr<Command> make_lsp_command() {
    return std::make_unique<LspCommand>();
}

}  // namespace grdp
