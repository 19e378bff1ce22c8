// The plain BNF that an LR table is about, with names and numbers for people.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "analysis/lr/lr.hpp"

namespace grd {

class LrGrammar {
public:
    explicit LrGrammar(const Analysis& analysis);

    const GrammarGraph& graph;
    const FlatGrammar flat;

    // Those that sentences use, in the order of the text; a bracket's come after its rule's.
    [[nodiscard]] const std::vector<SymbolId>& nonterminals() const { return nonterminals_; }
    [[nodiscard]] const std::vector<Dot>& productions() const { return productions_; }
    // Of the production that the dot is in. They count from 1, and 0 is the one that accepts.
    [[nodiscard]] std::size_t number_of(Dot dot) const { return numbers_[flat[dot].production]; }
    [[nodiscard]] RuleId rule_of(SymbolId symbol) const {
        return graph.nodes[flat[symbol].node].owner;
    }

    [[nodiscard]] const std::string& name_of(SymbolId symbol) const { return names_[symbol]; }
    [[nodiscard]] const std::string& name_of(LrLabel label) const;
    [[nodiscard]] std::string production_text(Dot dot) const { return text_of(dot, false); }
    [[nodiscard]] std::string item_text(Dot dot) const { return text_of(dot, true); }

private:
    [[nodiscard]] std::string text_of(Dot dot, bool with_dot) const;

    IdVector<SymbolId, std::string> names_;
    std::vector<SymbolId> nonterminals_;
    std::vector<Dot> productions_;
    IdVector<Dot, std::uint32_t> numbers_;
};

}  // namespace grd
