// `grdp play`: one page, served from the real engine.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "commands/session.hpp"

namespace grdp::play {

struct PlaySettings {
    std::vector<std::string> files;  // the grammar and its inputs; none for the samples
    int port = 0;
    std::chrono::seconds time{};  // for one answer
};

// Runs until the process is ended. Throws grd::Failure if a file cannot be read, or if this grdp
// was built without the playground.
void run_playground(const Session& session, const PlaySettings& settings,
                    const std::function<void(const std::string& address)>& on_ready);

}  // namespace grdp::play
