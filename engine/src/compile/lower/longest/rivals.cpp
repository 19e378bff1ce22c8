#include "compile/lower/longest/rivals.hpp"

#include <algorithm>

namespace grd {

Rivals::Rivals(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
               const GuardedGrammar& grammar, std::size_t known_returns, Budget& budget)
    : graph_(graph),
      sets_(sets),
      phrases_(phrases),
      grammar_(grammar),
      calls_(call_components(grammar.flat)),
      budget_(budget),
      places_(grammar, known_returns, budget),
      levels_(std::min<std::size_t>(known_returns - 1, 3)) {
    for (const PhraseId id : phrases.ids()) {
        if (!phrases[id].rule) brackets_[phrases[id].node] = id;
    }
}

FieldOfRivals Rivals::field_of(StackPlaces rivals, const TokenSet& allowed) {
    budget_.spend(rivals.size() + 1);
    if (budget_.is_spent()) throw OutOfSteps{};
    const auto [entry, is_new] = field_ids_.try_emplace({rivals, allowed});
    if (!is_new) return entry->second;
    TokenSet next(graph_);
    for (const auto& [place, passing] : rivals) next |= places_.next_tokens(place) & passing;
    return entry->second = fields_.add({std::move(rivals), allowed, next & allowed, {}});
}

const StackPlaces& Rivals::waiting_in(FieldOfRivals field) {
    std::optional<StackPlaces>& waiting = fields_[field].waiting;
    if (!waiting)
        waiting = places_.closure(fields_[field].rivals, PlaceAutomaton::AtSummary::stop).waiting;
    return *waiting;
}

RivalWays Rivals::at_start_of(const std::vector<RuleId>& rules) {
    StackPlaces starts;
    for (const RuleId rule : rules)
        starts.emplace(places_.start(FlatGrammar::symbol_of(phrase_of(rule))), grammar_.all_tokens);
    return {field_of(std::move(starts), grammar_.all_tokens)};
}

TokenSet Rivals::settled(const RivalWays& ways) const {
    TokenSet tokens = grammar_.all_tokens;
    for (const FieldOfRivals field : ways)
        tokens -= TokenSet(fields_[field].allowed) -= fields_[field].next;
    return tokens;
}

TokenSet Rivals::going_on(const RivalWays& ways) const {
    TokenSet tokens(graph_);
    for (const FieldOfRivals field : ways) tokens |= fields_[field].next;
    return tokens;
}

// A left-recursive rule is a loop here, so a rival that has matched it may also be in that loop.
StackPlaces Rivals::stepped_over(FieldOfRivals field, SymbolId symbol) {
    const FlatGrammar& flat = grammar_.flat;
    const auto phrase = static_cast<PhraseId>(symbol);
    const bool is_loop = phrases_[phrase].rule && !phrases_[phrase].extensions.empty();
    const TokenSet first = grammar_.first[flat[symbol].alone] & fields_[field].allowed;
    StackPlaces rivals;
    for (const auto& [place, allowed] : waiting_in(field)) {
        if (places_.symbol_at(place) != symbol || !first.is_within(allowed)) continue;
        const TokenSet& passing = flat[symbol].outlook.nullable() ? allowed : grammar_.all_tokens;
        add_place(rivals, places_.past_symbol(place), passing);
        if (is_loop) add_place(rivals, places_.calling(place, flat.extension_of(phrase)), passing);
    }
    return rivals;
}

void Rivals::add_with_step(FieldOfRivals field, PhraseId phrase, const RivalWays& inside,
                           RivalWays& ways) {
    const StackPlaces stepped = stepped_over(field, FlatGrammar::symbol_of(phrase));
    for (const FieldOfRivals way : inside) {
        StackPlaces rivals = fields_[way].rivals;
        for (const auto& [place, allowed] : stepped) add_place(rivals, place, allowed);
        ways.insert(field_of(std::move(rivals), TokenSet(fields_[way].allowed)));
    }
}

// These recurse for each level of brackets, which are limited, in at most four rules.
RivalWays Rivals::past(const RivalWays& ways, NodeId id, std::size_t levels) {
    const Node& node = graph_.nodes[id];
    if (!sets_.productive(id)) return {};
    if (node.kind == NodeKind::action) return ways;
    RivalWays result;
    if (node.kind == NodeKind::sequence) {
        result = ways;
        for (const NodeId item : node.children) result = past(result, item, levels);
        return result;
    }
    for (const FieldOfRivals field : ways) {
        auto known = past_items_.find({field, id, levels});
        if (known == past_items_.end())
            known = past_items_.emplace(std::tuple(field, id, levels), past_item(field, id, levels))
                        .first;
        result.insert(known->second.begin(), known->second.end());
    }
    return result;
}

RivalWays Rivals::past_alternates(const RivalWays& ways, NodeId choice, std::size_t levels) {
    RivalWays result;
    for (const NodeId alternate : graph_.nodes[choice].children)
        result.merge(past(ways, alternate, levels));
    return result;
}

RivalWays Rivals::past_item(FieldOfRivals field, NodeId id, std::size_t levels) {
    const Node& node = graph_.nodes[id];
    if (node.kind == NodeKind::call) return past_rule({field}, node.callee, levels);
    if (node.guard() != nullptr) {
        return {field_of(fields_[field].rivals,
                         TokenSet(fields_[field].allowed) -= sets_.barred_if_empty(id))};
    }
    if (node.kind == NodeKind::terminal) {
        const TokenSet tokens = sets_.first(id) & fields_[field].allowed;
        if (tokens.empty()) return {};
        StackPlaces rivals;
        for (const auto& [place, allowed] : waiting_in(field)) {
            const FlatSymbol& wanted = grammar_.flat[places_.symbol_at(place)];
            if (wanted.is_terminal && tokens.is_within(wanted.outlook.first & allowed))
                add_place(rivals, places_.past_symbol(place), grammar_.all_tokens);
        }
        return {field_of(std::move(rivals), grammar_.all_tokens)};
    }
    RivalWays inside;
    if (node.is_permutation) {
        inside = {field_of({}, grammar_.all_tokens)};
    } else {
        inside = node.kind == NodeKind::choice ? past_alternates({field}, id, levels)
                                               : rounds({field}, id, levels).after;
    }
    RivalWays result;
    add_with_step(field, brackets_.at(id), inside, result);
    return result;
}

RivalWays Rivals::past_rule(const RivalWays& ways, RuleId rule, std::size_t levels) {
    const bool looks_inside = levels > 0 && !calls_.on_cycle(index_of(rule));
    RivalWays result;
    for (const FieldOfRivals field : ways) {
        add_with_step(field, phrase_of(rule),
                      looks_inside ? past_alternates({field}, graph_.rules[rule].body, levels - 1)
                                   : RivalWays{field_of({}, grammar_.all_tokens)},
                      result);
    }
    return result;
}

// Past a few rounds it stops counting, which can only add ways.
Rivals::Rounds Rivals::rounds(const RivalWays& ways, NodeId repeat, std::size_t levels) {
    constexpr std::uint32_t most_counted = 16;
    const Node& node = graph_.nodes[repeat];
    const auto separator = node.separator();
    Rounds found;
    if (node.min == 0) found.after = ways;
    RivalWays beginning = ways;
    RivalWays uncounted;
    for (std::uint32_t round = 1; round <= node.max && !beginning.empty(); ++round) {
        found.before.insert(beginning.begin(), beginning.end());
        const RivalWays ended = past_alternates(beginning, node.children[0], levels);
        const bool may_stop = round >= std::min(node.min, most_counted);
        if (may_stop) found.after.insert(ended.begin(), ended.end());
        beginning = separator ? past(ended, *separator, levels) : ended;
        if (may_stop)
            std::erase_if(beginning,
                          [&](FieldOfRivals field) { return !uncounted.insert(field).second; });
    }
    return found;
}

}  // namespace grd
