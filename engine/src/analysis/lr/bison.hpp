// The LALR(1) automaton that Bison builds for a Yacc grammar, with its conflicts settled as Bison
// settles them.
//
// The look-aheads are those of DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
// Sets". Where a state can both reduce by a rule and shift a token, and both have a level, the
// higher level wins. On one level, %left reduces, %right shifts and %nonassoc makes it an error. A
// conflict that is left is settled by shifting, or else by the earlier rule.
//
// Cost: for each goto of the LR(0) automaton, the length of its rule.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/lr/lr.hpp"
#include "text/limits.hpp"

namespace grd {

class BisonAutomaton {
public:
    struct Reduction {
        Dot end{};
        TokenSet on;         // the look-ahead that levels have left it
        TokenSet yielded;    // and what they took
        TokenSet contested;  // the tokens on which levels decided, either way
    };
    struct Row {
        std::vector<Reduction> reductions;  // in the order of their rules
        TokenSet shifts;                    // that levels have left
    };

    // The graph is plain BNF. Throws LimitError.
    BisonAutomaton(const GrammarGraph& graph, const Limits& limits);

    [[nodiscard]] const GrammarSets& sets() const { return sets_; }
    [[nodiscard]] const FlatGrammar& grammar() const { return grammar_; }
    [[nodiscard]] const LrStates& states() const { return states_; }
    [[nodiscard]] const Row& operator[](LrStateId state) const { return rows_[state]; }
    // Those that levels do not settle, each a state and a token.
    [[nodiscard]] std::size_t conflicts() const { return conflicts_; }

    // The state after the symbol at the dot.
    [[nodiscard]] LrStateId after(LrStateId state, Dot dot) const;
    [[nodiscard]] const Reduction& reduction_at(LrStateId state, Dot end) const;
    // None for the reductions that are ours: accepting, and a mention of the end of the input.
    [[nodiscard]] std::optional<NodeId> alternate_of(Dot dot) const;
    // Its %prec, or else the level of its last token, even if that has none.
    [[nodiscard]] std::optional<Precedence> level_of(NodeId alternate) const;

private:
    void find_lookaheads();
    void settle(Row& row);
    void count_conflicts();

    const GrammarGraph& graph_;
    GrammarSets sets_;
    FlatGrammar grammar_;
    LrStates states_;
    IdVector<LrStateId, Row> rows_;
    IdVector<TokenId, std::optional<Precedence>> token_levels_;
    std::size_t conflicts_ = 0;
};

}  // namespace grd
