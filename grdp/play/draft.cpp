#include "play/draft.hpp"

#include <nlohmann/json.hpp>

#include <utility>

namespace grdp::play {

Draft::Draft(const Json& question, const std::string& grammar_name,
             const grd::LoadSettings& settings)
    : question_(question),
      language_(grd::Language::load(grammar_name, question.at("grammar").get<std::string>(),
                                    settings, warnings_)) {}

grd::Parse& Draft::parse(grd::Mode mode) {
    return parse(question_.at("input").get<std::string>(), mode);
}

grd::Parse& Draft::parse(std::string text, grd::Mode mode) {
    parse_.reset();
    grd::Meter& meter = meter_.emplace(language_->graph(), language_->limits(), text.size());
    return parse_.emplace(*language_, std::make_shared<grd::Source>("input", std::move(text)), mode,
                          grd::Keep::kinds_and_spans, &meter);
}

std::string Draft::with_blame(const std::string& message) const {
    return meter_ ? meter_->with_blame(message) : message;
}

}  // namespace grdp::play
