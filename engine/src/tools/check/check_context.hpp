// The grammar under examination, in all the forms that the checks need.
#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "analysis/describe.hpp"
#include "analysis/sets/contexts.hpp"
#include "compile/scan/token_survey.hpp"
#include "tools/check/blockers.hpp"
#include "tools/check/subject.hpp"

namespace grd {

class CheckContext {
public:
    CheckContext(const Analysis& examined, const Limits& limits);

    const Analysis& analysis;
    const GrammarGraph& graph;
    const FlatGrammar flat;  // with direct left recursion as loops
    const TokenSurvey survey;
    const Contexts anywhere;
    const Blockers blockers;

    // A finding is known by its name and place.
    [[nodiscard]] Subject& subject_of(const Diagnostic& finding) {
        const Location& at = finding.location;
        return subjects_[{finding.name, at.file, at.line, at.column}];
    }

    // The shortest ways to places where the token can follow.
    [[nodiscard]] const Contexts& followed_by(TokenId token);

    [[nodiscard]] Location place_of(NodeId node) const {
        return graph.locate(graph.nodes[node].where);
    }
    // Real text for a message: on one line, and with its middle left out if it is long.
    [[nodiscard]] std::string shown(const Sentence& tokens) const;
    [[nodiscard]] std::string shown(const TokenSet& tokens) const;

private:
    std::map<TokenId, Contexts> followed_by_;
    std::map<std::tuple<std::string, std::string, std::size_t, std::size_t>, Subject> subjects_;
};

}  // namespace grd
