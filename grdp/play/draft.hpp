// A question from the page, with the grammar and the input that it carries. The server keeps no
// draft of its own.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "api/parse.hpp"
#include "api/parse_meter.hpp"
#include "output/json.hpp"

namespace grdp::play {

class Draft {
public:
    // Loads the grammar. Throws grd::Failure if it is faulty.
    Draft(const Json& question, const std::string& grammar_name, const grd::LoadSettings& settings);

    [[nodiscard]] const Json& question() const { return question_; }
    [[nodiscard]] const grd::Language& language() const { return *language_; }
    [[nodiscard]] const grd::Diagnostics& warnings() const { return warnings_; }

    // Of the question's input, or of another text. A draft has one parse at a time.
    [[nodiscard]] grd::Parse& parse(grd::Mode mode = grd::Mode::prototype);
    [[nodiscard]] grd::Parse& parse(std::string text, grd::Mode mode = grd::Mode::prototype);
    // The message, with the rule that cost most.
    [[nodiscard]] std::string with_blame(const std::string& message) const;

private:
    const Json& question_;
    grd::Diagnostics warnings_;
    std::shared_ptr<const grd::Language> language_;
    std::optional<grd::ParseMeter> meter_;
    std::optional<grd::Parse> parse_;
};

}  // namespace grdp::play
