#include "compile/lower/precedence.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "analysis/sets/sets.hpp"
#include "compile/lower/climbing.hpp"
#include "compile/lower/rebuilder.hpp"

namespace grd {
namespace {

class PrecedenceLowerer {
public:
    PrecedenceLowerer(const Family& family, const Limits& limits)
        : family_(family),
          graph_(family.graph),
          sets_(graph_),
          limit_(limits.rewritten_items),
          built_(graph_) {}

    GrammarGraph lower(Guards guards, Diagnostics& findings) {
        climbs_ = can_climb(sets_, family_, findings) && guards == Guards::allowed;
        for (const RuleId rule : family_.rules) {
            built_.to.rules[rule].is_lowered = true;
            variants_[{rule, all()}] = rule;
            unfilled_.emplace_back(rule, all());
        }
        while (!unfilled_.empty()) {
            const auto [rule, allowed] = std::move(unfilled_.back());
            unfilled_.pop_back();
            fill(rule, allowed);
        }
        while (!unfilled_helpers_.empty()) {
            const auto [rule, operands] = unfilled_helpers_.back();
            unfilled_helpers_.pop_back();
            built_.set_body(helpers_[{rule, operands}],
                            copy_alternates(graph_.rules[rule].body, operands));
            limit_.check(built_.to.nodes.size());
        }
        for (const RuleId rule : graph_.rules.ids()) {
            if (!is_member(rule)) built_.copy_rule(rule);
        }
        return std::move(built_.to);
    }

private:
    using Allowed = std::vector<bool>;  // by operator

    // The variants of the host that an operator's operands call. The host itself changes nothing.
    struct Operands {
        RuleId left;
        RuleId right;

        friend auto operator<=>(Operands, Operands) = default;
    };

    [[nodiscard]] Allowed all() const {
        Allowed every(family_.operators.size(), true);
        return every;
    }
    [[nodiscard]] bool is_member(RuleId rule) const {
        return std::ranges::count(family_.rules, rule) > 0;
    }

    // A variant is dear to fill if there are hundreds of operators. So what it will hold counts as
    // soon as it is known to be needed, and a family that cannot fit is refused early.
    void count_items_of(RuleId rule, const Allowed& allowed) {
        for (std::size_t i = 0; i < allowed.size(); ++i) {
            const Node& written = graph_.nodes[family_.operators[i].alternate];
            if (allowed[i] && written.owner == rule)
                items_of_variants_ += 1 + written.children.size();
        }
        limit_.check(items_of_variants_);
    }

    RuleId variant_for(RuleId rule, const Allowed& allowed) {
        const auto [entry, is_new] = variants_.try_emplace({rule, allowed});
        if (is_new) {
            count_items_of(rule, allowed);
            entry->second = built_.add_variant(rule);
            built_.to.rules[entry->second].is_operand = rule == family_.host;
            unfilled_.emplace_back(rule, allowed);
        }
        return entry->second;
    }

    // An operator that is closed towards `outer` cannot be mistaken for its parent. It is open
    // towards whatever lies beside `outer`, though, so there it is allowed as it is for `outer`.
    RuleId operand_of(const Operator& outer, Associativity side, const Allowed& around) {
        const bool is_left = side == Associativity::left;
        if (!(is_left ? outer.left : outer.right)) return family_.host;
        if (climbs_ && is_left) return variant_for(family_.host, around);
        Allowed allowed = all();
        for (std::size_t i = 0; i < allowed.size() && outer.precedence; ++i) {
            const Operator& inner = family_.operators[i];
            if (!inner.precedence) continue;
            const bool faces_outer = is_left ? inner.right : inner.left;
            allowed[i] =
                faces_outer ? binds_first(*inner.precedence, *outer.precedence, side) : around[i];
        }
        return variant_for(family_.host, allowed);
    }

    // The tokens of the operators that may not have this one as their left operand.
    [[nodiscard]] TokenSet barred_after(Precedence own) const {
        TokenSet barred(graph_);
        for (const Operator& next : family_.operators) {
            if (next.left && next.precedence &&
                !binds_first(own, *next.precedence, Associativity::left))
                barred |= operator_tokens(graph_, sets_, next);
        }
        return barred;
    }

    // These three recurse for each level of brackets, which are limited.
    NodeList copy_alternates(NodeId bracket, Operands operands) {
        NodeList copies;
        for (const NodeId alternate : graph_.nodes[bracket].children)
            copies.push_back(built_.copy_with(alternate, copy_items(alternate, operands)));
        return copies;
    }

    NodeList copy_items(NodeId alternate, Operands operands) {
        NodeList copies;
        for (const NodeId item : graph_.nodes[alternate].children) {
            copies.push_back(copy_item(
                item, {family_.left_edge.contains(item) ? operands.left : family_.host,
                       family_.right_edge.contains(item) ? operands.right : family_.host}));
        }
        return copies;
    }

    NodeId copy_item(NodeId item, Operands operands) {
        const Node& node = graph_.nodes[item];
        if (operands == Operands{family_.host, family_.host}) return built_.copy(item);
        if (node.is_bracket()) return built_.copy_with(item, copy_alternates(item, operands));
        if (node.callee == family_.host)
            return built_.calling(item,
                                  operands.left == family_.host ? operands.right : operands.left);
        const auto [entry, is_new] = helpers_.try_emplace({node.callee, operands});
        if (is_new) {
            entry->second = built_.add_variant(node.callee);
            unfilled_helpers_.emplace_back(node.callee, operands);
        }
        return built_.calling(item, entry->second);
    }

    void fill(RuleId rule, const Allowed& allowed) {
        NodeList alternates;
        for (std::size_t i = 0; i < allowed.size(); ++i) {
            const Operator& own = family_.operators[i];
            const Node& written = graph_.nodes[own.alternate];
            if (!allowed[i] || written.owner != rule) continue;
            const RuleId left = operand_of(own, Associativity::left, allowed);
            NodeList items =
                copy_items(own.alternate, {left, operand_of(own, Associativity::right, allowed)});
            for (const NodeId item :
                 solid_items(graph_, own.alternate).size() == 1 ? items : NodeList{}) {
                const RuleId callee = built_.to.nodes[item].callee;
                if (is_member(callee)) built_.to.nodes[item].callee = variant_for(callee, allowed);
            }
            if (climbs_ && own.right && own.precedence) {
                if (const TokenSet barred = barred_after(*own.precedence); !barred.empty())
                    items.push_back(built_.to.add_guard(guard_against(graph_, barred.members()),
                                                        written.where));
            }
            alternates.push_back(built_.copy_with(own.alternate, std::move(items)));
        }
        built_.set_body(variants_[{rule, allowed}], std::move(alternates));
        limit_.check(built_.to.nodes.size());
    }

    const Family& family_;
    const GrammarGraph& graph_;
    GrammarSets sets_;
    const Limit& limit_;
    Rebuilder built_;
    bool climbs_ = false;
    std::size_t items_of_variants_ = 0;  // at least
    std::map<std::pair<RuleId, Allowed>, RuleId> variants_;
    std::vector<std::pair<RuleId, Allowed>> unfilled_;
    std::map<std::pair<RuleId, Operands>, RuleId> helpers_;
    std::vector<std::pair<RuleId, Operands>> unfilled_helpers_;
};

// Two operators compete where one's right operand could be the other's left one.
void note_effects(const Family& family, Effects& effects) {
    const GrammarGraph& graph = family.graph;
    const auto compete = [](const Operator& first, const Operator& second) {
        return first.right && second.left && first.precedence && second.precedence &&
               !(binds_first(*first.precedence, *second.precedence, Associativity::left) &&
                 binds_first(*second.precedence, *first.precedence, Associativity::right));
    };
    for (const Operator& own : family.operators) {
        if (!own.precedence || std::ranges::none_of(family.operators, [&](const Operator& other) {
                return compete(own, other) || compete(other, own);
            }))
            continue;
        effects.levels.insert(own.precedence->level);
        effects.alternates.insert(graph.nodes[own.alternate].origin);
    }
    for (const RuleId helper : family.helpers) {
        for (const NodeId alternate : graph.alternates(graph.rules[helper].body))
            effects.alternates.insert(graph.nodes[alternate].origin);
    }
}

}  // namespace

std::optional<GrammarGraph> lower_precedence(const GrammarGraph& graph, Guards guards,
                                             const Limits& limits, Diagnostics& findings,
                                             Effects& effects) {
    std::optional<GrammarGraph> lowered;
    const std::set<RuleId> hosts = find_hosts(graph, limits);
    // No rule is in two families.
    std::set<RuleId> closed = hosts;
    for (const RuleId host : hosts) {
        const std::optional<Family> family =
            find_family(lowered ? *lowered : graph, host, closed, limits);
        if (!family) continue;
        closed.insert(family->rules.begin(), family->rules.end());
        note_effects(*family, effects);
        lowered = PrecedenceLowerer(*family, limits).lower(guards, findings);
    }
    return lowered;
}

}  // namespace grd
