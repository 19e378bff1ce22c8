// The algorithm of Bluemke's lecture "Recursive Descent Parsers": order the rules, substitute the
// earlier ones where they come first, and turn each direct recursion into a tail. It is applied to
// one left-recursive component at a time, after nullable beginnings have been split off.
#include <algorithm>

#include "tools/transform/edit_writer.hpp"
#include "tools/transform/nonempty.hpp"
#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// Past this many alternates, those that begin with one rule are gathered into one before a
// substitution. That keeps the result polynomial, where the plain algorithm is exponential.
constexpr std::size_t most_plain_alternates = 12;

RuleId leader_of(const Alternate& items) {
    return !items.empty() && items[0].kind == Item::Kind::call ? items[0].callee : no_id<RuleId>;
}

class Remover {
public:
    Remover(Draft& draft, Losses& losses, const Limit& items)
        : draft_(draft),
          losses_(losses),
          limit_(items),
          recursion_(draft.graph, draft.sets),
          nonempty_(draft) {}

    void remove() {
        for (const RuleId rule : draft_.graph.rules.ids()) {
            if (recursion_.left_recursive(rule) &&
                draft_.sets.productive(draft_.graph.rules[rule].body))
                prepare(rule);
        }
        nonempty_.fill_rules();
        for (const std::vector<RuleId>& component : left_recursive_components()) {
            std::set<RuleId> later(component.begin(), component.end());
            for (const RuleId rule : component) {
                compact(rule, later);
                later.erase(rule);
                remove_direct(rule);
                for (const RuleId user : later) substitute(rule, user);
            }
        }
        nonempty_.fill_rules();
    }

private:
    // Whether the items can begin with a call into the rule's component.
    [[nodiscard]] bool lead_back(std::span<const Item> items, RuleId rule) const {
        for (const Item& item : items) {
            if (item.kind == Item::Kind::call &&
                recursion_.left_component(item.callee) == recursion_.left_component(rule))
                return true;
            if (std::ranges::any_of(item.alternates,
                                    [&](const Alternate& inner) { return lead_back(inner, rule); }))
                return true;
            if (!draft_.nullable(item)) break;
        }
        return false;
    }

    // Afterwards, wherever the rule leads into its component, it does so by the first item of an
    // alternate, which calls a rule that is not nullable. Plain direct recursion needs none of
    // that.
    void prepare(RuleId rule) {
        Alternates alternates = draft_.rules[rule].alternates;
        losses_.trees.insert(rule);
        if (Item::bracket(alternates).has_semantics()) losses_.actions.insert(rule);
        strip_semantics(alternates);
        draft_.rewrite(rule, alternates);
        if (!recursion_.beyond_direct(rule)) {
            remove_direct(rule);
            return;
        }
        Alternates prepared;
        if (draft_.rules[rule].nullable) {
            if (const auto nonempty = nonempty_.rule_for(rule))
                prepared.push_back({Item::call(*nonempty)});
            prepared.emplace_back();
            alternates.clear();
        }
        for (const Alternate& items : alternates) {
            for (Alternate& part :
                 lead_back(items, rule) ? nonempty_.alternates_of(items) : Alternates{items}) {
                prepared.push_back(std::move(part));
            }
        }
        draft_.rewrite(rule, std::move(prepared));
    }

    [[nodiscard]] std::vector<std::vector<RuleId>> left_recursive_components() const {
        Edges leads;
        for (const RuleId rule : draft_.rules.ids()) {
            if (draft_.rules[rule].fate == DraftRule::Fate::removed) continue;
            for (const Alternate& items : draft_.rules[rule].alternates) {
                if (leader_of(items) != no_id<RuleId>)
                    leads.emplace_back(index_of(rule), index_of(leader_of(items)));
            }
        }
        const Components components(draft_.rules.size(), leads);
        std::vector<std::vector<RuleId>> members(components.count());
        for (const RuleId rule : draft_.rules.ids()) {
            const bool has_sentences = !draft_.rules[rule].alternates.empty() &&
                                       (rule != draft_.graph.start ||
                                        draft_.sets.productive(draft_.graph.rules[rule].body));
            if (components.on_cycle(index_of(rule)) && has_sentences)
                members[components.of(index_of(rule))].push_back(rule);
        }
        return members;
    }

    // Takes out the alternates that begin with the leader, and returns them without it.
    static Alternates take_rests(Alternates& alternates, RuleId leader) {
        Alternates rests;
        for (const Alternate& items : alternates) {
            if (leader_of(items) == leader) rests.emplace_back(items.begin() + 1, items.end());
        }
        std::erase_if(alternates,
                      [&](const Alternate& items) { return leader_of(items) == leader; });
        return rests;
    }

    // A ::= A x | y becomes A ::= y A_tail and A_tail ::= x A_tail | #.
    void remove_direct(RuleId rule) {
        Alternates seeds = draft_.rules[rule].alternates;
        const Alternates rests = take_rests(seeds, rule);
        if (rests.empty()) return;
        Alternates rounds;
        for (const Alternate& rest : rests) {
            // An empty round is a cycle, which adds no sentence.
            for (Alternate& round :
                 draft_.nullable(rest) ? nonempty_.alternates_of(rest) : Alternates{rest}) {
                rounds.push_back(std::move(round));
            }
        }
        if (!rounds.empty()) {
            const Item tail = Item::call(draft_.add_rule(rule, "tail", true));
            for (Alternate& items : seeds) items.push_back(tail);
            for (Alternate& items : rounds) items.push_back(tail);
            rounds.emplace_back();
            store(tail.callee, std::move(rounds));
        }
        store(rule, std::move(seeds));
    }

    // One item for the choice among the rests.
    Alternate gathered(Alternates rests, RuleId beside) {
        if (rests.size() == 1 && rests[0].size() <= 1) return rests[0];
        const bool nullable = draft_.nullable(Item::bracket(rests));
        if (nullable && nonempty_.alternates_of(Alternate{Item::bracket(rests)}).empty()) return {};
        const RuleId rule = draft_.add_rule(beside, "rest", nullable);
        store(rule, std::move(rests));
        return {Item::call(rule)};
    }

    // Leaves one alternate for each of the `leaders`, and one for all that begins otherwise.
    void compact(RuleId rule, const std::set<RuleId>& leaders) {
        if (draft_.rules[rule].alternates.size() <= most_plain_alternates || leaders.size() == 1)
            return;
        Alternates others = draft_.rules[rule].alternates;
        Alternates compacted;
        for (const RuleId leader : leaders) {
            Alternates rests = take_rests(others, leader);
            if (!rests.empty())
                compacted.push_back(
                    concatenated({Item::call(leader)}, gathered(std::move(rests), rule)));
        }
        if (!others.empty()) compacted.push_back(gathered(std::move(others), rule));
        store(rule, std::move(compacted));
    }

    void substitute(RuleId leader, RuleId user) {
        const auto is_led = [&](const Alternate& items) { return leader_of(items) == leader; };
        if (std::ranges::none_of(draft_.rules[user].alternates, is_led)) return;
        Alternates alternates = draft_.rules[user].alternates;
        const auto place = std::ranges::find_if(alternates, is_led) - alternates.begin();
        Alternates rests = take_rests(alternates, leader);
        if (rests.size() * draft_.rules[leader].alternates.size() > most_plain_alternates) {
            rests = {gathered(std::move(rests), user)};
        }
        Alternates expanded;
        for (const Alternate& rest : rests) {
            for (const Alternate& items : draft_.rules[leader].alternates)
                expanded.push_back(concatenated(items, rest));
        }
        alternates.insert(alternates.begin() + place, expanded.begin(), expanded.end());
        store(user, std::move(alternates));
    }

    void store(RuleId rule, Alternates alternates) {
        std::set<std::string> spellings;
        std::erase_if(alternates, [&](const Alternate& items) {
            limit_.check(items_written_ += items.size());
            return !spellings.insert(write_alternate(draft_, items)).second;
        });
        draft_.rewrite(rule, std::move(alternates));
    }

    Draft& draft_;
    Losses& losses_;
    const Limit& limit_;
    Recursion recursion_;
    NonEmpty nonempty_;
    std::size_t items_written_ = 0;
};

}  // namespace

void remove_left_recursion(Draft& draft, Losses& losses, const Limit& items) {
    remove_useless_rules(draft, Remove::unproductive);
    Remover(draft, losses, items).remove();
    remove_unused_additions(draft);
}

}  // namespace grd
