// The innermost rule that all the readings of an input share where it goes wrong.
#pragma once

#include <cstddef>
#include <vector>

#include "api/errors/syntax_error.hpp"
#include "runtime/parse/gss_parser.hpp"

namespace grd {

// The interpreter keeps no stacks, so the tokens before the error are run again on a
// graph-structured one. Cost: linear in those tokens, and for a later error in those since the
// last. Where ambiguity would make it more, the start rule is left to stand.
class SharedRuleFinder {
public:
    SharedRuleFinder(const GrammarGraph& graph, Tables& tables) : graph_(graph), gss_(tables) {}

    // Puts that rule in place of the start rule. `prefix` is what the parser has read.
    void narrow(Rejection& rejection, Slice<TokenId> prefix);

private:
    [[nodiscard]] Configuration after(Slice<TokenId> prefix);

    const GrammarGraph& graph_;
    GssParser gss_;
    std::vector<TokenId> read_;
    std::vector<Configuration> kept_{GssParser::start()};  // at even steps through `read_`
};

}  // namespace grd
