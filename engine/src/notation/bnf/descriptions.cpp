#include "notation/bnf/descriptions.hpp"

#include <fmt/core.h>

#include <map>
#include <string>

#include "text/wording.hpp"

namespace grd::bnf {

std::string* DescriptionReader::description_of(const Lexeme& subject) {
    GrammarGraph& graph = builder_.graph();
    if (subject.kind == Lexeme::Kind::name) {
        if (const auto rule = builder_.find_rule(subject.text))
            return &graph.rules[*rule].description;
    }
    const auto terminal = terminal_meant_by(subject, builder_);
    return terminal ? &graph.terminals[*terminal].description : nullptr;
}

void DescriptionReader::finish() {
    std::map<const std::string*, Extent> first;
    for (const auto& [subject, text] : declared_) {
        const std::string written(builder_.graph().text(subject->where));
        std::string* const description = description_of(*subject);
        if (description == nullptr) {
            const auto near = near_spelling(subject->text, builder_.names());
            builder_.error(
                "undefined-name",
                fmt::format(
                    "there is no rule or token {} to describe{}", written,
                    near && near != written ? fmt::format("; did you mean '{}'?", *near) : ""),
                subject->where);
        } else if (text->text.empty()) {
            builder_.error("bad-arguments", "a description cannot be empty", text->where);
        } else if (const auto [entry, is_new] = first.try_emplace(description, subject->where);
                   is_new) {
            *description = printable(text->text);
        } else {
            builder_.report_defined_twice(written + " has a description already", subject->where,
                                          entry->second);
        }
    }
}

}  // namespace grd::bnf
