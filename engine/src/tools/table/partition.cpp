// Each part gets a canonical table in which the other parts' rules are terminals. The paper then
// updates the rows: a row that shifts such a terminal takes in the start row of that part, and a
// goto to several states makes a union state. Together these are a subset construction over the
// parts' states, which is how they are done here. What is left of UPDATE is to replace the
// stand-in terminals and each part's end marker in look-aheads by real tokens.
#include "tools/table/partition.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "support/sorted.hpp"

namespace grd {
namespace {

class Merger {
public:
    Merger(const LrGrammar& grammar, const std::vector<SymbolId>& starts, const Limits& limits)
        : flat_(grammar.flat),
          limit_(limits.table_size),
          budget_(limit_.most),
          lookaheads_(merged_.lookaheads) {
        merged_.parts.push_back({flat_.start()});
        for (const SymbolId start : starts) merged_.parts.push_back({start});
        for (Part part = 0; part < merged_.parts.size(); ++part)
            part_of_[merged_.parts[part].start] = part;
        if (flat_.token_count() + merged_.parts.size() > max_token_kinds)
            exceed_fixed_limit("the number of tokens and parts", max_token_kinds);
    }

    LrAutomaton merge() {
        for (Part part = 0; part < merged_.parts.size(); ++part) build_part(part);
        find_replacements();
        state_for({{0, LrStateId{}}});
        for (std::size_t next = 0; next < members_.size(); ++next) {
            fill(static_cast<LrStateId>(next));
            if (budget_.is_spent()) limit_.exceeded();
        }
        return std::move(merged_);
    }

private:
    using Part = std::uint32_t;
    using Member = std::pair<Part, LrStateId>;
    using Members = boost::container::small_vector<Member, 2>;

    [[nodiscard]] TokenId stand_in(Part part) const {
        return static_cast<TokenId>(flat_.token_count() + 1 + part);
    }

    void build_part(Part part) {
        LrSettings settings{merged_.parts[part].start, lookaheads_.set_of({end_of_input})};
        settings.first = IdVector<SymbolId, AheadSet>(flat_.symbol_count());
        for (const auto& [start, other] : part_of_) {
            if (other == part) continue;
            settings.opaque.insert(start);
            settings.first[start] = lookaheads_.set_of({stand_in(other)});
        }
        find_first(settings);
        auto states = build_lr(flat_, settings, lookaheads_, budget_);
        if (!states) limit_.exceeded();
        merged_.parts[part].states = states->size();
        tables_.push_back(std::move(*states));
    }

    // The symbols of the part, and then a fixed point over their productions.
    void find_first(LrSettings& settings) {
        std::set<Dot> pending;
        std::set<SymbolId> inside{settings.start};
        for (std::vector unvisited{settings.start}; !unvisited.empty();) {
            const SymbolId symbol = unvisited.back();
            unvisited.pop_back();
            if (flat_[symbol].is_terminal)
                settings.first[symbol] = lookaheads_.set_of(flat_[symbol].outlook.first.members());
            for (const Dot production : flat_[symbol].productions) {
                pending.insert(production);
                for (Dot dot = production; !flat_[dot].at_end(); dot = after(dot)) {
                    if (!settings.opaque.contains(flat_[dot].symbol) &&
                        inside.insert(flat_[dot].symbol).second)
                        unvisited.push_back(flat_[dot].symbol);
                }
            }
        }
        const AheadSet only_empty = lookaheads_.set_of({}, true);
        while (!pending.empty() && !budget_.is_spent()) {
            const Dot production = pending.extract(std::prev(pending.end())).value();
            const SymbolId owner = flat_[production].owner;
            AheadSet found = only_empty;
            for (Dot dot = production; !flat_[dot].at_end() && !lookaheads_.is_complete(found);
                 dot = after(dot))
                found = lookaheads_.joined(found, settings.first[flat_[dot].symbol], budget_);
            found = lookaheads_.united(found, settings.first[owner]);
            if (std::exchange(settings.first[owner], found) == found) continue;
            budget_.spend(flat_[owner].uses.size());
            for (const Dot use : flat_[owner].uses) {
                if (inside.contains(flat_[use].owner)) pending.insert(flat_[use].production);
            }
        }
    }

    // Each part has two sets of real tokens: those that its start state acts on, which replace its
    // stand-in, and FOL, which replaces its end marker. Each takes in others.
    enum class Replacement : std::uint32_t {};

    [[nodiscard]] std::optional<Replacement> replacement_for(Part part, AheadId ahead) const {
        if (index_of(ahead) == index_of(end_of_input))
            return static_cast<Replacement>((2 * part) + 1);
        if (index_of(ahead) < flat_.token_count()) return std::nullopt;
        return static_cast<Replacement>(2 * (index_of(ahead) - index_of(stand_in(0))));
    }

    void find_replacements() {
        replacements_ = IdVector<Replacement, TokenSet>(2 * tables_.size(), flat_.no_tokens());
        replacements_[Replacement{1}].insert(end_of_input);
        std::set<std::pair<std::size_t, std::size_t>> edges;
        const auto take_in = [&](std::size_t set, Part part, LrStateId state) {
            for (const LrItem actor : tables_[part][state].actors) {
                for (const AheadId ahead : lookaheads_.members(actor.ahead)) {
                    if (const auto other = replacement_for(part, ahead)) {
                        edges.emplace(set, index_of(*other));
                    } else {
                        replacements_[static_cast<Replacement>(set)].insert(
                            static_cast<TokenId>(ahead));
                    }
                }
            }
        };
        for (Part part = 0; part < tables_.size(); ++part) {
            take_in(2 * std::size_t{part}, part, LrStateId{});
            for (const LrState& state : tables_[part]) {
                for (const auto [label, target] : state.moves) {
                    if (const auto callee = called_part(part, label))
                        take_in((2 * std::size_t{*callee}) + 1, part, target);
                }
            }
        }
        unite_along(Edges(edges.begin(), edges.end()), replacements_);
    }

    [[nodiscard]] std::optional<Part> called_part(Part from, LrLabel label) const {
        const auto found = part_of_.find(static_cast<SymbolId>(label));
        return found == part_of_.end() || found->second == from ? std::nullopt
                                                                : std::optional(found->second);
    }

    AheadSet updated(Part part, AheadSet set) {
        const auto [entry, is_new] = updated_.try_emplace({part, set});
        if (!is_new) return entry->second;
        TokenSet tokens = flat_.no_tokens();
        for (const AheadId ahead : lookaheads_.members(set)) {
            if (const auto replacement = replacement_for(part, ahead)) {
                tokens |= replacements_[*replacement];
            } else {
                tokens.insert(static_cast<TokenId>(ahead));
            }
        }
        return entry->second = lookaheads_.set_of(tokens.members());
    }

    // The members, and the start states of the parts that they can go into.
    [[nodiscard]] Members with_start_states(Members members) const {
        for (std::size_t i = 0; i < members.size(); ++i) {
            const auto [part, state] = members[i];
            for (const LrMove move : tables_[part][state].moves) {
                const auto callee = called_part(part, move.label);
                if (callee && std::ranges::find(members, Member{*callee, {}}) == members.end())
                    members.emplace_back(*callee, LrStateId{});
            }
        }
        return members;
    }

    [[nodiscard]] bool accepts(LrItem item) const {
        return flat_[item.dot].at_end() && flat_[item.dot].owner == no_id<SymbolId>;
    }

    // A part's final state is needed only if its rule can go on.
    [[nodiscard]] bool only_accepts(Member member) const {
        const std::vector<LrItem>& kernel = tables_[member.first][member.second].kernel;
        return kernel.size() == 1 && accepts(kernel[0]);
    }

    void fill(LrStateId id) {
        LrState made;
        std::map<LrItem, Part> actors;
        std::map<LrLabel, Members> targets;
        Members real = members_[id];
        if (real.back().first == outermost) {
            real.pop_back();
            const LrItem accept{after(flat_[flat_.start()].alone),
                                lookaheads_.set_of({end_of_input})};
            made.kernel.push_back(accept);
            actors[accept] = 0;
        }
        for (const auto& [part, state] : real) {
            for (const LrItem item : tables_[part][state].kernel) {
                if (!accepts(item)) made.kernel.push_back({item.dot, updated(part, item.ahead)});
            }
        }
        for (const auto& [part, state] : with_start_states(real)) {
            budget_.spend(2 *
                          (tables_[part][state].actors.size() + tables_[part][state].moves.size()));
            add_actors(part, state, actors);
            for (const auto [label, target] : tables_[part][state].moves) {
                if (!only_accepts({part, target})) targets[label].emplace_back(part, target);
            }
        }
        if (id == LrStateId{})
            targets[static_cast<LrLabel>(flat_.start())].emplace_back(outermost, LrStateId{});
        for (auto& [label, members] : targets)
            made.moves.push_back({label, state_for(std::move(members))});
        keep(id, std::move(made), actors);
    }

    void add_actors(Part part, LrStateId state, std::map<LrItem, Part>& actors) {
        for (const LrItem actor : tables_[part][state].actors) {
            const DottedRule& dotted = flat_[actor.dot];
            if (dotted.at_end() ? !accepts(actor) : flat_[dotted.symbol].is_terminal)
                actors.try_emplace(
                    {actor.dot,
                     dotted.at_end()
                         ? unless_barred(flat_, actor.dot, updated(part, actor.ahead), lookaheads_)
                         : actor.ahead},
                    part);
        }
    }

    // Two parts can have the same rule, and to reduce it for both is one action.
    void keep(LrStateId id, LrState state, const std::map<LrItem, Part>& actors) {
        std::vector<Part> parts;
        for (const auto& [actor, part] : actors) {
            if (!state.actors.empty() && state.actors.back().dot == actor.dot) {
                state.actors.back().ahead =
                    lookaheads_.united(state.actors.back().ahead, actor.ahead);
                parts.back() = std::max(parts.back(), part);
            } else {
                state.actors.push_back(actor);
                parts.push_back(part);
            }
        }
        merged_.states[id] = std::move(state);
        merged_.parts_of_actors.add(std::move(parts));
    }

    LrStateId state_for(Members members) {
        sort_and_deduplicate(members);
        const auto [entry, is_new] = ids_.try_emplace(members);
        if (is_new) {
            if (members.size() > (members.back().first == outermost ? 2 : 1))
                ++merged_.union_states;
            entry->second = members_.add(std::move(members));
            merged_.states.add({});
        }
        return entry->second;
    }

    // A member that only accepts. The start rule's own final state will not do, since another part
    // can call that rule.
    static constexpr Part outermost = std::numeric_limits<Part>::max();

    const FlatGrammar& flat_;
    const Limit& limit_;
    Budget budget_;
    LrAutomaton merged_;
    Lookaheads& lookaheads_;
    std::map<SymbolId, Part> part_of_;
    std::vector<LrStates> tables_;
    IdVector<Replacement, TokenSet> replacements_;
    std::map<std::pair<Part, AheadSet>, AheadSet> updated_;
    std::map<Members, LrStateId> ids_;
    IdVector<LrStateId, Members> members_;
};

}  // namespace

LrAutomaton partitioned_lr(const LrGrammar& grammar, const std::vector<SymbolId>& starts,
                           const Limits& limits) {
    return Merger(grammar, starts, limits).merge();
}

}  // namespace grd
