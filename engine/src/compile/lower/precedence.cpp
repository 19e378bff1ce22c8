#include "compile/lower/precedence.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "analysis/sets/sets.hpp"
#include "compile/lower/climbing.hpp"
#include "compile/lower/rebuilder.hpp"

namespace grd {
namespace {

// Whether `inner` may be the operand of `outer` on the side that `side` groups to.
bool binds_first(Precedence inner, Precedence outer, Associativity side) {
    if (inner.level != outer.level) return inner.level > outer.level;
    return outer.associativity == side || outer.associativity == Associativity::open;
}

class PrecedenceLowerer {
public:
    PrecedenceLowerer(const GrammarGraph& graph, const Limits& limits)
        : graph_(graph), sets_(graph), limit_(limits.rewritten_items), built_(graph) {}

    GrammarGraph lower(const std::vector<Family>& families, Guards guards, Diagnostics& findings) {
        std::set<RuleId> lowered;
        for (const Family& family : families) {
            family_ = &family;
            climbs_ = can_climb(graph_, sets_, family, findings) && guards == Guards::allowed;
            variants_.clear();
            for (const RuleId rule : family.rules) {
                lowered.insert(rule);
                built_.to.rules[rule].is_lowered = true;
                variants_[{rule, all()}] = rule;
                unfilled_.emplace_back(rule, all());
            }
            while (!unfilled_.empty()) {
                const auto [variant, allowed] = std::move(unfilled_.back());
                unfilled_.pop_back();
                fill(variant, allowed);
            }
        }
        for (const RuleId rule : graph_.rules.ids()) {
            if (lowered.contains(rule)) continue;
            NodeList alternates;
            for (const NodeId alternate : graph_.alternates(graph_.rules[rule].body))
                alternates.push_back(built_.copy(alternate));
            built_.set_body(rule, std::move(alternates));
        }
        return std::move(built_.to);
    }

private:
    using Allowed = std::vector<bool>;  // by operator

    [[nodiscard]] Allowed all() const {
        Allowed every(family_->operators.size(), true);
        return every;
    }

    RuleId add_variant(RuleId rule) {
        Rule variant = graph_.rules[rule];
        variant.variant_of = rule;
        return built_.to.rules.add(std::move(variant));
    }

    RuleId variant_for(RuleId rule, const Allowed& allowed) {
        const auto [entry, is_new] = variants_.try_emplace({rule, allowed});
        if (is_new) unfilled_.emplace_back(entry->second = add_variant(rule), allowed);
        return entry->second;
    }

    // An operator that is closed towards `outer` cannot be mistaken for its parent. It is open
    // towards whatever lies beside `outer`, though, so there it is allowed as it is for `outer`.
    [[nodiscard]] Allowed for_operand(const Operator& outer, Associativity side,
                                      const Allowed& around) const {
        if (climbs_ && side == Associativity::left) return around;
        Allowed allowed = all();
        for (std::size_t i = 0; i < allowed.size() && outer.precedence; ++i) {
            const Operator& inner = family_->operators[i];
            if (!inner.precedence || !inner.is_declared()) continue;
            const bool faces_outer =
                side == Associativity::left ? inner.right.has_value() : inner.left.has_value();
            allowed[i] =
                faces_outer ? binds_first(*inner.precedence, *outer.precedence, side) : around[i];
        }
        return allowed;
    }

    // The tokens of the operators that may not have this one as their left operand.
    [[nodiscard]] TokenSet barred_after(Precedence own) const {
        TokenSet barred(graph_);
        for (const Operator& next : family_->operators) {
            if (next.left && next.precedence &&
                !binds_first(own, *next.precedence, Associativity::left))
                barred |= operator_tokens(graph_, sets_, next);
        }
        return barred;
    }

    NodeId calling(NodeId call, RuleId callee) {
        const NodeId copy = built_.copy(call);
        built_.to.nodes[copy].callee = callee;
        return copy;
    }

    NodeId at_one_level(NodeId item, std::optional<Precedence> level) {
        const Node& node = graph_.nodes[item];
        const auto choices_of = [&](NodeId bracket) {
            NodeList kept;
            for (const NodeId choice : graph_.alternates(bracket)) {
                if (level_of_tokens(graph_, choice) == level) kept.push_back(built_.copy(choice));
            }
            return kept;
        };
        if (node.kind == NodeKind::choice) return built_.copy_with(item, choices_of(item));
        const auto [entry, is_new] = token_rules_.try_emplace({node.callee, level});
        if (is_new)
            built_.set_body(entry->second = add_variant(node.callee),
                            choices_of(graph_.rules[node.callee].body));
        return calling(item, entry->second);
    }

    NodeId copy_item(const Operator& own, NodeId item, const Allowed& allowed) {
        if (item == own.split) return at_one_level(item, own.precedence);
        if (item == own.left || item == own.right) {
            const Associativity side =
                item == own.left ? Associativity::left : Associativity::right;
            return calling(item, variant_for(family_->host, for_operand(own, side, allowed)));
        }
        const RuleId callee = graph_.nodes[item].callee;
        const bool is_member = std::ranges::count(family_->rules, callee) > 0 &&
                               solid_items(graph_, own.alternate).size() == 1;
        return is_member ? calling(item, variant_for(callee, allowed)) : built_.copy(item);
    }

    void fill(RuleId variant, const Allowed& allowed) {
        NodeList alternates;
        for (std::size_t i = 0; i < allowed.size(); ++i) {
            const Operator& own = family_->operators[i];
            const Node& written = graph_.nodes[own.alternate];
            if (!allowed[i] || written.owner != built_.to.original(variant)) continue;
            NodeList items;
            for (const NodeId item : written.children)
                items.push_back(copy_item(own, item, allowed));
            if (climbs_ && own.right && own.precedence) {
                if (const TokenSet barred = barred_after(*own.precedence); !barred.empty())
                    items.push_back(built_.to.add_guard(guard_against(graph_, barred.members()),
                                                        written.where));
            }
            alternates.push_back(built_.copy_with(own.alternate, std::move(items)));
        }
        built_.set_body(variant, std::move(alternates));
        limit_.check(built_.to.nodes.size());
    }

    const GrammarGraph& graph_;
    GrammarSets sets_;
    const Limit& limit_;
    Rebuilder built_;
    std::map<std::pair<RuleId, std::optional<Precedence>>, RuleId> token_rules_;

    const Family* family_ = nullptr;
    bool climbs_ = false;
    std::map<std::pair<RuleId, Allowed>, RuleId> variants_;
    std::vector<std::pair<RuleId, Allowed>> unfilled_;
};

}  // namespace

std::optional<GrammarGraph> lower_precedence(const GrammarGraph& graph, Guards guards,
                                             const Limits& limits, Diagnostics& findings) {
    const std::vector<Family> families = find_families(graph);
    if (families.empty()) return std::nullopt;
    return PrecedenceLowerer(graph, limits).lower(families, guards, findings);
}

}  // namespace grd
