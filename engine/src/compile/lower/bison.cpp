#include "compile/lower/bison.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "analysis/key_map.hpp"
#include "analysis/lr/bison.hpp"
#include "compile/lower/rebuilder.hpp"
#include "compile/parse/set_interner.hpp"

namespace grd {
namespace {

class BisonLowerer {
public:
    BisonLowerer(const GrammarGraph& graph, const BisonAutomaton& automaton, const Limits& limits)
        : graph_(graph),
          automaton_(automaton),
          grammar_(automaton.grammar()),
          limit_(limits.rewritten_items),
          built_(graph) {}

    GrammarGraph lower() {
        find_changing_rules();
        goto_for(LrStateId{}, graph_.start);
        for (std::size_t next = 0; next < gotos_.size(); ++next) add_alternates(next);
        merge_alike();
        for (const Goto& own : gotos_) rule_for(own);
        std::set<RuleId> filled;
        for (const Goto& own : gotos_) {
            if (filled.insert(rule_for(own)).second) fill(own);
        }
        for (const RuleId rule : graph_.rules.ids()) {
            if (!filled.contains(rule)) built_.copy_rule(rule);
        }
        return std::move(built_.to);
    }

private:
    static constexpr std::uint32_t no_goto = unbounded;

    struct Alternate {
        NodeId written;
        const TokenSet* barred;
        std::vector<std::uint32_t> callees{};  // for each item, a goto
    };
    struct Goto {
        LrStateId state;
        RuleId rule;
        std::vector<Alternate> alternates{};
        std::uint32_t group = 0;  // the same for those that are alike
    };

    // The rules that lose something to a level in some state, and those that lead to them.
    void find_changing_rules() {
        std::vector<RuleId> pending;
        const auto add = [&](SymbolId symbol) {
            const auto rule = static_cast<RuleId>(symbol);
            if (index_of(rule) < graph_.rules.size() && changing_.insert(rule).second)
                pending.push_back(rule);
        };
        for (const LrStateId state : automaton_.states().ids()) {
            for (const LrItem item : automaton_.states()[state].actors) {
                const DottedRule& dotted = grammar_[item.dot];
                if (dotted.at_end() ? !automaton_.reduction_at(state, item.dot).yielded.empty()
                                    : is_beaten(state, item.dot))
                    add(dotted.owner);
            }
        }
        while (!pending.empty()) {
            const auto symbol = static_cast<SymbolId>(pending.back());
            pending.pop_back();
            for (const Dot use : grammar_[symbol].uses) add(grammar_[use].owner);
        }
    }

    [[nodiscard]] bool is_beaten(LrStateId state, Dot dot) const {
        const FlatSymbol& symbol = grammar_[grammar_[dot].symbol];
        return symbol.is_terminal && !automaton_[state].shifts.intersects(symbol.outlook.first);
    }

    std::uint32_t goto_for(LrStateId state, RuleId rule) {
        if (!changing_.contains(rule)) return no_goto;
        auto [id, is_new] = ids_.entry(key_of(state, rule));
        if (is_new) {
            id = size32(gotos_);
            gotos_.push_back({state, rule});
        }
        return id;
    }

    void add_alternates(std::size_t id) {
        std::vector<Alternate> alternates;
        for (Dot dot : grammar_[static_cast<SymbolId>(gotos_[id].rule)].productions) {
            const NodeId written = grammar_[dot].alternate;
            std::vector<std::pair<LrStateId, RuleId>> calls;
            LrStateId state = gotos_[id].state;
            for (; !grammar_[dot].at_end() && !is_beaten(state, dot); dot = after(dot)) {
                calls.emplace_back(state, static_cast<RuleId>(grammar_[dot].symbol));
                state = automaton_.after(state, dot);
            }
            if (!grammar_[dot].at_end()) continue;
            Alternate& kept = alternates.emplace_back(
                Alternate{written, &automaton_.reduction_at(state, dot).yielded});
            for (const auto& [before, callee] : calls)
                kept.callees.push_back(goto_for(before, callee));
        }
        std::ranges::sort(alternates, {}, &Alternate::written);
        gotos_[id].alternates = std::move(alternates);
    }

    // Moore's refinement, from one group for each rule.
    void merge_alike() {
        std::map<TokenSet, std::uint32_t> guards;
        for (Goto& own : gotos_) own.group = static_cast<std::uint32_t>(own.rule);
        for (std::size_t count = 0;;) {
            std::map<std::vector<std::uint32_t>, std::uint32_t> groups;
            std::vector<std::uint32_t> next;
            for (const Goto& own : gotos_) {
                std::vector signature{own.group};
                for (const Alternate& alternate : own.alternates) {
                    signature.push_back(static_cast<std::uint32_t>(alternate.written));
                    signature.push_back(
                        guards.try_emplace(*alternate.barred, size32(guards)).first->second);
                    for (const std::uint32_t callee : alternate.callees) {
                        if (callee != no_goto) signature.push_back(gotos_[callee].group);
                    }
                }
                next.push_back(
                    groups.try_emplace(std::move(signature), size32(groups)).first->second);
            }
            for (std::size_t i = 0; i < gotos_.size(); ++i) gotos_[i].group = next[i];
            if (std::exchange(count, groups.size()) == groups.size()) return;
        }
    }

    // The first group of a rule keeps the rule's number.
    RuleId rule_for(const Goto& own) {
        const auto [entry, is_new] = rules_.try_emplace(own.group, own.rule);
        if (is_new && !numbered_.insert(own.rule).second)
            entry->second = built_.add_variant(own.rule);
        return entry->second;
    }

    void fill(const Goto& own) {
        bool has_changed =
            own.alternates.size() != grammar_[static_cast<SymbolId>(own.rule)].productions.size();
        NodeList alternates;
        for (const Alternate& alternate : own.alternates) {
            const Node& written = graph_.nodes[alternate.written];
            NodeList items;
            for (std::size_t i = 0; i < written.children.size(); ++i) {
                const NodeId item = written.children[i];
                const std::uint32_t callee = alternate.callees[i];
                items.push_back(callee == no_goto ? built_.copy(item)
                                                  : built_.calling(item, rule_for(gotos_[callee])));
                has_changed |= built_.to.nodes[items.back()].callee != graph_.nodes[item].callee;
            }
            if (!alternate.barred->empty()) {
                items.push_back(built_.to.add_guard(
                    guard_against(graph_, alternate.barred->members()), written.where));
                has_changed = true;
            }
            alternates.push_back(built_.copy_with(alternate.written, std::move(items)));
        }
        built_.set_body(rule_for(own), std::move(alternates));
        built_.to.rules[rule_for(own)].is_lowered = has_changed;
        limit_.check(built_.to.nodes.size());
    }

    const GrammarGraph& graph_;
    const BisonAutomaton& automaton_;
    const FlatGrammar& grammar_;
    const Limit& limit_;
    Rebuilder built_;
    std::set<RuleId> changing_;
    std::vector<Goto> gotos_;
    KeyMap<std::uint32_t> ids_;
    std::map<std::uint32_t, RuleId> rules_;  // by group
    std::set<RuleId> numbered_;
};

ShiftReduceTable table_of(const GrammarGraph& graph, const BisonAutomaton& automaton) {
    const FlatGrammar& grammar = automaton.grammar();
    ShiftReduceTable table;
    SetInterner set_for(graph, table);
    table.first_token_label = static_cast<std::uint32_t>(grammar.symbol_count());
    for (const LrStateId state : automaton.states().ids()) {
        ShiftReduceTable::Row& row = table.rows.emplace_back();
        for (const LrMove move : automaton.states()[state].moves) {
            const auto token = token_of(grammar, move.label);
            if (!token || automaton[state].shifts.contains(*token))
                row.transitions.push_back({static_cast<std::uint32_t>(move.label),
                                           static_cast<std::uint32_t>(move.target)});
        }
        for (const BisonAutomaton::Reduction& reduction : automaton[state].reductions) {
            const DottedRule& end = grammar[reduction.end];
            row.reductions.push_back(
                {set_for(reduction.on), static_cast<std::uint32_t>(end.owner),
                 static_cast<std::uint32_t>(index_of(reduction.end) - index_of(end.production)),
                 static_cast<std::uint32_t>(
                     automaton.alternate_of(reduction.end).value_or(no_id<NodeId>))});
        }
    }
    return table;
}

// Returns whether any level decided anything.
bool note_effects(const GrammarGraph& graph, const BisonAutomaton& automaton, Effects& effects) {
    TokenSet contested(graph);
    for (const LrStateId state : automaton.states().ids()) {
        for (const BisonAutomaton::Reduction& reduction : automaton[state].reductions) {
            const auto alternate = automaton.alternate_of(reduction.end);
            if (reduction.contested.empty() || !alternate) continue;
            contested |= reduction.contested;
            effects.alternates.insert(*alternate);
            effects.levels.insert(automaton.level_of(*alternate).value_or(Precedence{}).level);
        }
    }
    for (const Terminal& terminal : graph.terminals) {
        if (terminal.precedence && !terminal.skipped && contested.contains(terminal.own_token))
            effects.levels.insert(terminal.precedence->level);
    }
    return !contested.empty();
}

}  // namespace

std::optional<GrammarGraph> lower_as_bison(const GrammarGraph& graph, const Limits& limits,
                                           Effects& effects) {
    const BisonAutomaton automaton(graph, limits);
    const bool has_levels = note_effects(graph, automaton, effects);
    if (!has_levels && automaton.conflicts() == 0) return std::nullopt;
    GrammarGraph lowered = has_levels ? BisonLowerer(graph, automaton, limits).lower() : graph;
    if (automaton.conflicts() > 0)
        lowered.bison_table = std::make_shared<const ShiftReduceTable>(table_of(graph, automaton));
    return lowered;
}

}  // namespace grd
