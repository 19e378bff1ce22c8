// The functions of a ProductionPlan as code, in the common subset of C89 and C++.
#pragma once

#include "tools/generate/names.hpp"
#include "tools/generate/production/production_plan.hpp"

namespace grd {

// Numbers the sets of tokens that code and tables test, and writes them as `token_classes`.
class TokenClasses {
public:
    [[nodiscard]] std::size_t number_of(const TokenSet& set) {
        return numbers_.try_emplace(set, numbers_.size()).first->second;
    }
    // A row for each token and for `tok_none`, with a bit for each set. Call it after their last
    // use.
    void write(const GrammarGraph& graph, Code& code) const;

private:
    std::map<TokenSet, std::size_t> numbers_;
};

// runtime/matcher.inc and its constants. Call it after the last use of `classes`. The code needs
// the tokens, the types Word (32 bits, unsigned) and Symbol, and the macros GRD_HOT, GRD_WARM and
// GRD_COLD.
void write_matcher(const ProductionPlan& plan, const GrammarGraph& graph,
                   const TokenClasses& classes, Code& code);

// `match_STEM` for each function. They are written in the words of runtime/matcher.inc.
void write_match_functions(const ProductionPlan& plan, const GrammarGraph& graph,
                           const Names& names, TokenClasses& classes, Code& code);

}  // namespace grd
