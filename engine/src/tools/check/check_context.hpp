// The grammar under examination, in all the forms that the checks need.
#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "analysis/describe.hpp"
#include "analysis/sets/contexts.hpp"
#include "compile/scan/token_survey.hpp"

namespace grd {

class CheckContext {
public:
    CheckContext(const Analysis& examined, const Limits& limits);

    const Analysis& analysis;
    const GrammarGraph& graph;
    const FlatGrammar flat;  // with direct left recursion as loops
    const TokenSurvey survey;
    const Contexts anywhere;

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
};

}  // namespace grd
