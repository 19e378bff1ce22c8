#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "text/wording.hpp"
#include "tools/table/partition.hpp"

namespace grd {
namespace {

// The places in the rule's own subgrammar, counted no further than matters.
std::size_t subgrammar_size(const FlatGrammar& flat, SymbolId start) {
    constexpr std::size_t large = 64;
    std::size_t size = 0;
    std::set<SymbolId> seen{start};
    for (std::vector pending{start}; !pending.empty() && size < large;) {
        const SymbolId symbol = pending.back();
        pending.pop_back();
        for (const Dot production : flat[symbol].productions) {
            for (Dot dot = production; !flat[dot].at_end(); dot = after(dot), ++size) {
                if (seen.insert(flat[dot].symbol).second) pending.push_back(flat[dot].symbol);
            }
        }
    }
    return std::min(size, large);
}

// Section 7's guidelines: a rule with a large subgrammar (1), that begins with rare tokens (2),
// stands in many places (3), and has those places in its own subgrammar (4).
std::vector<SymbolId> promising_parts(const LrGrammar& grammar) {
    constexpr std::size_t most_parts = 16;
    const FlatGrammar& flat = grammar.flat;
    const Components components = call_components(flat);
    IdVector<TokenId, std::size_t> mentions(flat.token_count());
    for (const SymbolId symbol : flat.symbols()) {
        if (flat[symbol].is_terminal)
            mentions[flat[symbol].outlook.first.lowest()] += flat[symbol].uses.size();
    }
    std::multimap<double, SymbolId, std::greater<>> ranked;
    for (const SymbolId symbol : grammar.nonterminals()) {
        if (index_of(symbol) >= grammar.graph.rules.size() || symbol == flat.start() ||
            grammar.graph.rules[grammar.rule_of(symbol)].is_hidden())
            continue;
        std::size_t uses = 0;
        bool is_mutual = false;
        for (const Dot use : flat[symbol].uses) {
            if (flat[use].owner == symbol) continue;
            ++uses;
            is_mutual |=
                components.of(index_of(flat[use].owner)) == components.of(index_of(symbol));
        }
        const std::vector<TokenId> first = flat[symbol].outlook.first.members();
        std::size_t elsewhere = 0;
        for (const TokenId token : first) elsewhere += mentions[token];
        const double rarity =
            static_cast<double>(first.size()) / static_cast<double>(elsewhere + 1);
        if (uses > 1)
            ranked.emplace(static_cast<double>((uses - 1) * subgrammar_size(flat, symbol)) *
                               (1 + rarity) * (is_mutual ? 2 : 1),
                           symbol);
    }
    std::vector<SymbolId> best;
    for (auto next = ranked.begin(); next != ranked.end() && best.size() < most_parts; ++next)
        best.push_back(next->second);
    return best;
}

}  // namespace

std::unique_ptr<LrTable> partition_automatically(const LrGrammar& grammar, const Limits& limits,
                                                 const PhaseLog& on_attempt) {
    for (std::vector<SymbolId> starts = promising_parts(grammar);;) {
        auto table =
            std::make_unique<LrTable>(grammar, partitioned_lr(grammar, starts, limits), limits);
        on_attempt(fmt::format("tried {}: {} with conflicts", counted(starts.size() + 1, "part"),
                               counted(table->conflicted_states().size(), "state")));
        if (table->conflicted_states().empty() || starts.empty()) return table;
        // The least promising part of each conflict goes, or else the least promising of all.
        std::set<SymbolId> blamed;
        for (const TableConflict& conflict : table->conflicts()) {
            const auto last = std::find_if(starts.rbegin(), starts.rend(), [&](SymbolId start) {
                return std::ranges::find(conflict.parts, grammar.name_of(start)) !=
                       conflict.parts.end();
            });
            if (last != starts.rend()) blamed.insert(*last);
        }
        if (std::erase_if(starts, [&](SymbolId start) { return blamed.contains(start); }) == 0)
            starts.pop_back();
    }
}

}  // namespace grd
