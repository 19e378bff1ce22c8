#include "tools/table/lr_grammar.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "grammar/permutations.hpp"
#include "tools/table/table.hpp"

namespace grd {

LrGrammar::LrGrammar(const Analysis& analysis)
    : graph(analysis.graph),
      flat(analysis.flattened(FlatGrammar::Loops::to_the_left)),
      numbers_(flat.dot_count()) {
    require_small_permutations(graph, "an LR table");
    UniqueNames taken;
    const IdVector<RuleId, std::string> rule_names = distinct_rule_names(graph, taken);
    for (const SymbolId symbol : flat.symbols()) {
        const Node& node = graph.nodes[flat[symbol].node];
        if (flat[symbol].is_terminal) {
            names_.add(graph.terminals[node.terminal].name);
            continue;
        }
        const bool is_rule = index_of(symbol) < graph.rules.size();
        names_.add(is_rule ? rule_names[node.owner] : taken.numbered(rule_names[node.owner]));
        if (flat[symbol].reachable || symbol == flat.start()) nonterminals_.push_back(symbol);
    }
    std::ranges::stable_sort(nonterminals_, {}, [&](SymbolId symbol) { return rule_of(symbol); });
    for (const SymbolId symbol : nonterminals_) {
        std::vector<Dot> own = flat[symbol].productions;
        std::ranges::stable_sort(own, {},
                                 [&](Dot production) { return flat[production].alternate; });
        for (const Dot production : own) {
            productions_.push_back(production);
            numbers_[production] = size32(productions_);
        }
    }
}

const std::string& LrGrammar::name_of(LrLabel label) const {
    const auto token = token_of(flat, label);
    return token ? graph.token_names[*token] : names_[static_cast<SymbolId>(label)];
}

std::string LrGrammar::text_of(Dot dot, bool with_dot) const {
    const Dot first = flat[dot].production;
    const SymbolId owner = flat[dot].owner;
    std::string text =
        (owner == no_id<SymbolId> ? names_[flat[first].symbol] + "'" : names_[owner]) + " ::=";
    for (Dot place = first;; place = after(place)) {
        if (with_dot && place == dot) text += " •";
        if (flat[place].at_end()) break;
        text += " " + names_[flat[place].symbol];
    }
    const Guard* guard = owner == no_id<SymbolId> ? nullptr : graph.nodes[flat[owner].node].guard();
    if (guard != nullptr) return text + " " + guard->text;
    return flat[first].at_end() && !with_dot ? text + " #" : text;
}

}  // namespace grd
