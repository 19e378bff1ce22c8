// Runs a subcommand's work on each input: one after another, or on several threads.
#pragma once

#include "api/parse_meter.hpp"
#include "commands/session.hpp"

namespace grdp {

struct Input {
    std::string name;  // a path, <stdin> or <text>
    std::shared_ptr<const grd::Source> source;
    bool is_one_of_several = false;
    grd::ParseMeter* meter = nullptr;  // for all the work on it
    std::size_t number = 0;            // among the inputs, from 0
};

// It must write only through the session that it is given.
using Work = std::function<Exit(Session&, const Input&)>;

// Returns the worst exit. An input that cannot be read or reaches a limit stops no other. With
// `jobs`, the output is the same and in the same order, and a summary follows it.
Exit for_each_input(Session& session, const Work& work, std::optional<std::size_t> jobs = {},
                    const std::function<void()>& after_all = {});

}  // namespace grdp
