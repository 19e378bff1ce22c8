#include "tools/generate/field_types.hpp"

#include <set>
#include <utility>
#include <vector>

namespace grd {
namespace {

using KnownRule = std::optional<RuleId>;

KnownRule rule_of_both(KnownRule one, KnownRule other) {
    if (!one || !other) return one ? one : other;
    return one == other ? one : no_id<RuleId>;
}

unsigned sums_of_counts(unsigned first, unsigned second) {
    unsigned sums = 0;
    for (unsigned count = 0; count < 3; ++count) {
        if ((first >> count & 1U) != 0) sums |= second << count;
    }
    return sums % ChildType::more_children |
           (sums >= ChildType::more_children ? ChildType::more_children : 0U);
}

// What a part of a rule gives to its node. The default is that of the empty sequence.
struct Contents {
    FieldTypes fields{};  // with `FieldId::none` for the children that have no field
    ChildType all{};      // its rule is that of an only child

    bool operator==(const Contents&) const = default;

    [[nodiscard]] static Contents impossible() { return {{}, {0}}; }
    [[nodiscard]] static Contents single(FieldId field, KnownRule rule) {
        const ChildType child{ChildType::one_child, rule};
        return {{{field, child}}, child};
    }

    void append_field(FieldId field, const ChildType& added) {
        ChildType& own = fields[field];
        own = {sums_of_counts(own.counts, added.counts), rule_of_both(own.rule, added.rule)};
    }

    void append(const Contents& next) {
        if (all.counts == 0 || next.all.counts == 0) {
            *this = impossible();
            return;
        }
        for (const auto& [field, added] : next.fields) append_field(field, added);
        all = {
            sums_of_counts(all.counts, next.all.counts),
            rule_of_both((next.all.counts & ChildType::no_child) != 0 ? all.rule : std::nullopt,
                         (all.counts & ChildType::no_child) != 0 ? next.all.rule : std::nullopt)};
    }

    void allow(const Contents& other) {
        if (all.counts == 0) *this = other;
        if (other.all.counts == 0) return;
        for (auto& [field, own] : fields) {
            if (!other.fields.contains(field)) own.counts |= ChildType::no_child;
        }
        const auto widen = [](ChildType& own, const ChildType& added) {
            own = {own.counts | added.counts, rule_of_both(own.rule, added.rule)};
        };
        for (const auto& [field, added] : other.fields) widen(fields[field], added);
        widen(all, other.all);
    }
};

class FieldTyper {
public:
    explicit FieldTyper(const CodegenPlan& plan)
        : plan_(plan), graph_(plan.graph), of_rules_(graph_.rules.size(), Contents::impossible()) {
        std::map<RuleId, std::set<RuleId>> callers;
        std::set<RuleId> pending;
        for (const Node& node : graph_.nodes) {
            if (node.kind != NodeKind::call || form_of(node.callee) == NodeForm::kept) continue;
            pending.insert(node.callee);
            if (form_of(node.owner) != NodeForm::kept) callers[node.callee].insert(node.owner);
        }
        while (!pending.empty()) {
            const RuleId rule = pending.extract(std::prev(pending.end())).value();
            Contents found = of(graph_.rules[rule].body);
            found.allow(of_rules_[index_of(rule)]);
            if (std::exchange(of_rules_[index_of(rule)], found) != found)
                pending.insert(callers[rule].begin(), callers[rule].end());
        }
    }

    [[nodiscard]] NodeTypes types() const {
        std::map<RuleId, Contents> rules;
        std::map<LabelId, Contents> labels;
        for (const RuleId id : graph_.rules.ids()) {
            const Rule& rule = graph_.rules[id];
            if (rule.spells || !plan_.analysis.phrases[phrase_of(id)].reachable ||
                (form_of(id) == NodeForm::inlined && id != graph_.start))
                continue;
            Contents& own =
                rules.try_emplace(graph_.original(id), Contents::impossible()).first->second;
            for (const NodeId alternate : plan_.alternates(rule.body)) {
                const Contents contents = of(alternate);
                if (form_of(id) == NodeForm::collapsed &&
                    contents.all.counts == ChildType::one_child &&
                    graph_.tree_form == TreeForm::derivation)
                    continue;
                own.allow(contents);
                if (const LabelId label = graph_.nodes[alternate].naming.label;
                    label != LabelId::none)
                    labels.try_emplace(label, Contents::impossible()).first->second.allow(contents);
            }
        }
        NodeTypes found;
        for (auto& [rule, contents] : rules)
            (found.rules[rule] = contents.fields).erase(FieldId::none);
        for (auto& [label, contents] : labels)
            (found.labels[label] = contents.fields).erase(FieldId::none);
        return found;
    }

private:
    [[nodiscard]] NodeForm form_of(RuleId rule) const {
        return graph_.rules[graph_.original(rule)].form;
    }

    [[nodiscard]] Contents of_call(const Node& call) const {
        const FieldId field = call.naming.field;
        const RuleId rule = graph_.original(call.callee);
        if (form_of(rule) == NodeForm::kept) return Contents::single(field, rule);
        Contents inside = of_rules_[index_of(call.callee)];
        if (inside.all.counts == 0) return inside;
        if (form_of(rule) == NodeForm::collapsed) {
            const bool can_stay = inside.all.counts != ChildType::one_child;
            return Contents::single(
                field, rule_of_both(inside.all.rule, can_stay ? KnownRule(rule) : std::nullopt));
        }
        if (const auto plain = inside.fields.extract(FieldId::none))
            inside.append_field(field, plain.mapped());
        return inside;
    }

    // Three rounds can give all that more could.
    [[nodiscard]] Contents of_repeat(const Node& repeat) const {
        const Contents round = of(repeat.children[0]);
        Contents contents = repeat.min == 0 ? Contents() : Contents::impossible();
        if (repeat.min <= 1) contents.allow(round);
        Contents rounds = round;
        for (std::uint32_t done = 2; done <= std::min(repeat.max, 3U); ++done) {
            if (const auto separator = repeat.separator()) rounds.append(of(*separator));
            rounds.append(round);
            contents.allow(rounds);
        }
        return contents;
    }

    // Recurses over the brackets of one rule.
    [[nodiscard]] Contents of(NodeId id) const {
        const Node& node = graph_.nodes[id];
        if (node.terminal != no_id<TerminalId>)
            return Contents::single(node.naming.field, no_id<RuleId>);
        if (node.kind == NodeKind::call) return of_call(node);
        if (node.kind == NodeKind::repeat) return of_repeat(node);
        Contents contents = node.kind == NodeKind::choice ? Contents::impossible() : Contents();
        for (const NodeId child : node.children)
            node.kind == NodeKind::choice ? contents.allow(of(child)) : contents.append(of(child));
        return contents;
    }

    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    std::vector<Contents> of_rules_;  // of those that are inlined or collapsed
};

}  // namespace

NodeTypes find_node_types(const CodegenPlan& plan) {
    return FieldTyper(plan).types();
}

}  // namespace grd
