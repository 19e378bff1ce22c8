#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "commands/session.hpp"
#include "play/playground.hpp"

namespace grdp {
namespace {

class PlayCommand final : public Command {
public:
    Description describe() override {
        constexpr std::size_t last_port = 65'535;
        constexpr std::size_t a_day = 86'400;
        return {
            .name = "play",
            .summary = "Edit a grammar and its inputs in the browser, and see the tree change",
            .examples =
                "  grdp play\n"
                "  grdp play draft.bnf example.txt",
            .options = {{"FILE", &files_, "The grammar and then its inputs; none for the samples"},
                        {"--port",
                         &port_,
                         "The port on 127.0.0.1 (default: a free one)",
                         {},
                         0,
                         last_port},
                        {"--seconds",
                         &seconds_,
                         "The longest wait for one answer (default: 20)",
                         {},
                         1,
                         a_day}},
            .speaks_protocol = true};
    }

    Exit run(Session& session) override {
        constexpr std::size_t usual_seconds = 20;
        const play::PlaySettings settings{files_, static_cast<int>(port_.value_or(0)),
                                          std::chrono::seconds(seconds_.value_or(usual_seconds))};
        play::run_playground(session, settings, [&](const std::string& address) {
            (session.output() << address << "\n").flush();
            session.terminal().show(grd::Severity::note,
                                    "open that address in a browser; Ctrl-C ends the playground");
        });
        return Exit::yes;
    }

private:
    std::vector<std::string> files_;
    std::optional<std::size_t> port_;
    std::optional<std::size_t> seconds_;
};

}  // namespace

std::unique_ptr<Command> make_play_command() {
    return std::make_unique<PlayCommand>();
}

}  // namespace grdp
