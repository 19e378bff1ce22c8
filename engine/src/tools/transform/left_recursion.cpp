// The algorithm of Bluemke's lecture "Recursive Descent Parsers": order the rules, substitute the
// earlier ones where they come first, and turn each direct recursion into a tail. It is applied to
// one left-recursive component at a time, after nullable beginnings have been split off.
#include <algorithm>
#include <iterator>

#include "tools/transform/nonempty.hpp"
#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// Past this many alternates, those that begin with one rule are gathered into one before a
// substitution. That keeps the result polynomial, where the plain algorithm is exponential.
constexpr std::size_t most_plain_alternates = 12;

RuleId leader_of(const Expression& alternate) {
    const Expressions& items = alternate.parts;
    return !items.empty() && items[0].kind == Expression::Kind::call ? items[0].callee
                                                                     : no_id<RuleId>;
}

Expression just_call(RuleId rule) {
    return Expression::sequence({Expression::call(rule)});
}

class LeftRecursionRemover {
public:
    LeftRecursionRemover(GrammarEdit& edit, Losses& losses, const Limit& items)
        : edit_(edit),
          losses_(losses),
          limit_(items),
          recursion_(edit.graph, edit.sets),
          nonempty_(edit) {}

    void remove() {
        for (const RuleId rule : edit_.graph.rules.ids()) {
            if (recursion_.left_recursive(rule) &&
                edit_.sets.productive(edit_.graph.rules[rule].body))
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
    // Whether the alternate can begin with a call into the rule's component.
    [[nodiscard]] bool leads_back(const Expression& alternate, RuleId rule) const {
        const auto inner_leads_back = [&](const Expression& inner) {
            return leads_back(inner, rule);
        };
        for (const Expression& item : alternate.parts) {
            if (item.kind == Expression::Kind::call &&
                recursion_.left_component(item.callee) == recursion_.left_component(rule))
                return true;
            if (item.is_bracket() && std::ranges::any_of(item.alternates(), inner_leads_back))
                return true;
            if (!edit_.nullable(item)) break;
        }
        return false;
    }

    // Afterwards, wherever the rule leads into its component, it does so by the first item of an
    // alternate, which calls a rule that is not nullable. Plain direct recursion needs none of
    // that.
    void prepare(RuleId rule) {
        losses_.trees.insert(rule);
        if (edit_.rules[rule].body.has_semantics()) losses_.actions.insert(rule);
        Expressions alternates = without_semantics(edit_.rules[rule].body).parts;
        edit_.rewrite(rule, alternates);
        if (!recursion_.beyond_direct(rule)) {
            remove_direct(rule);
            return;
        }
        Expressions prepared;
        if (edit_.rules[rule].nullable) {
            if (const auto nonempty = nonempty_.rule_for(rule))
                prepared.push_back(just_call(*nonempty));
            prepared.emplace_back();
            alternates.clear();
        }
        for (const Expression& alternate : alternates) {
            std::ranges::move(leads_back(alternate, rule) ? nonempty_.alternates_of(alternate)
                                                          : Expressions{alternate},
                              std::back_inserter(prepared));
        }
        edit_.rewrite(rule, std::move(prepared));
    }

    [[nodiscard]] std::vector<std::vector<RuleId>> left_recursive_components() const {
        Edges leads;
        for (const RuleId rule : edit_.rules.ids()) {
            if (edit_.rules[rule].fate == EditedRule::Fate::removed) continue;
            for (const Expression& alternate : edit_.rules[rule].alternates()) {
                if (leader_of(alternate) != no_id<RuleId>)
                    leads.emplace_back(index_of(rule), index_of(leader_of(alternate)));
            }
        }
        const Components components(edit_.rules.size(), leads);
        std::vector<std::vector<RuleId>> members(components.count());
        for (const RuleId rule : edit_.rules.ids()) {
            const bool has_sentences =
                !edit_.rules[rule].alternates().empty() &&
                (rule != edit_.graph.start || edit_.sets.productive(edit_.graph.rules[rule].body));
            if (components.on_cycle(index_of(rule)) && has_sentences)
                members[components.of(index_of(rule))].push_back(rule);
        }
        return members;
    }

    // Takes out the alternates that begin with the leader, and returns them without it.
    static Expressions take_rests(Expressions& alternates, RuleId leader) {
        Expressions rests;
        for (const Expression& alternate : alternates) {
            if (leader_of(alternate) == leader)
                rests.push_back(concatenated(std::span(alternate.parts).subspan(1), {}));
        }
        std::erase_if(alternates,
                      [&](const Expression& alternate) { return leader_of(alternate) == leader; });
        return rests;
    }

    // A ::= A x | y becomes A ::= y A_tail and A_tail ::= x A_tail | #.
    void remove_direct(RuleId rule) {
        Expressions seeds = edit_.rules[rule].alternates();
        const Expressions rests = take_rests(seeds, rule);
        if (rests.empty()) return;
        Expressions rounds;
        for (const Expression& rest : rests) {
            // An empty round is a cycle, which adds no sentence.
            std::ranges::move(
                edit_.nullable(rest) ? nonempty_.alternates_of(rest) : Expressions{rest},
                std::back_inserter(rounds));
        }
        if (!rounds.empty()) {
            const Expression tail = Expression::call(edit_.add_rule(rule, "tail", true));
            for (Expression& alternate : seeds) alternate.parts.push_back(tail);
            for (Expression& alternate : rounds) alternate.parts.push_back(tail);
            rounds.emplace_back();
            store(tail.callee, std::move(rounds));
        }
        store(rule, std::move(seeds));
    }

    // A sequence of at most one item for the choice among the rests.
    Expression gathered(Expressions rests, RuleId beside) {
        if (rests.size() == 1 && rests[0].parts.size() <= 1) return rests[0];
        const Expression bracket = Expression::bracket(rests);
        const bool nullable = edit_.nullable(bracket);
        if (nullable && nonempty_.alternates_of(Expression::sequence({bracket})).empty()) return {};
        const RuleId rule = edit_.add_rule(beside, "rest", nullable);
        store(rule, std::move(rests));
        return just_call(rule);
    }

    // Leaves one alternate for each of the `leaders`, and one for all that begins otherwise.
    void compact(RuleId rule, const std::set<RuleId>& leaders) {
        if (edit_.rules[rule].alternates().size() <= most_plain_alternates || leaders.size() == 1)
            return;
        Expressions others = edit_.rules[rule].alternates();
        Expressions compacted;
        for (const RuleId leader : leaders) {
            Expressions rests = take_rests(others, leader);
            if (!rests.empty())
                compacted.push_back(
                    concatenated(just_call(leader).parts, gathered(std::move(rests), rule).parts));
        }
        if (!others.empty()) compacted.push_back(gathered(std::move(others), rule));
        store(rule, std::move(compacted));
    }

    void substitute(RuleId leader, RuleId user) {
        const auto is_led = [&](const Expression& alternate) {
            return leader_of(alternate) == leader;
        };
        if (std::ranges::none_of(edit_.rules[user].alternates(), is_led)) return;
        Expressions alternates = edit_.rules[user].alternates();
        const auto place = std::ranges::find_if(alternates, is_led) - alternates.begin();
        Expressions rests = take_rests(alternates, leader);
        if (rests.size() * edit_.rules[leader].alternates().size() > most_plain_alternates) {
            rests = {gathered(std::move(rests), user)};
        }
        Expressions expanded;
        for (const Expression& rest : rests) {
            for (const Expression& alternate : edit_.rules[leader].alternates())
                expanded.push_back(concatenated(alternate.parts, rest.parts));
        }
        alternates.insert(alternates.begin() + place, expanded.begin(), expanded.end());
        store(user, std::move(alternates));
    }

    void store(RuleId rule, Expressions alternates) {
        std::set<std::string> spellings;
        std::erase_if(alternates, [&](const Expression& alternate) {
            limit_.check(items_written_ += alternate.parts.size());
            return !spellings.insert(edit_.text_of(alternate)).second;
        });
        edit_.rewrite(rule, std::move(alternates));
    }

    GrammarEdit& edit_;
    Losses& losses_;
    const Limit& limit_;
    Recursion recursion_;
    NonEmpty nonempty_;
    std::size_t items_written_ = 0;
};

}  // namespace

void remove_left_recursion(GrammarEdit& edit, Losses& losses, const Limit& items) {
    remove_useless_rules(edit, Remove::unproductive);
    LeftRecursionRemover(edit, losses, items).remove();
    remove_unused_additions(edit);
}

}  // namespace grd
