#include "tools/generate/codegen_plan.hpp"

#include "tools/check/ambiguity.hpp"

namespace grd {
namespace {

// Attributes alone do nothing that anyone could see.
bool has_semantics(const GrammarGraph& graph) {
    const auto is_hook = [](const Directive& d) {
        return d.name == "PRE_PARSE" || d.name == "POST_PARSE";
    };
    return !graph.rules[graph.start].result_type.empty() ||
           std::ranges::any_of(graph.directives, is_hook) ||
           std::ranges::any_of(graph.nodes, [](const Node& node) {
               return annotations_of(node).action.has_value();
           });
}

// The items that can end the rule, in or out of brackets that match once at most.
void add_last_calls(const CodegenPlan& plan, NodeId bracket, bool for_actions,
                    std::vector<NodeId>& calls) {
    const GrammarGraph& graph = plan.graph;
    for (const NodeId alternate : plan.alternates(bracket)) {
        const NodeList& items = graph.nodes[alternate].children;
        const auto last = std::find_if(items.rbegin(), items.rend(), [&](NodeId item) {
            return for_actions || graph.nodes[item].kind != NodeKind::action;
        });
        if (last == items.rend()) continue;
        const Node& node = graph.nodes[*last];
        if (node.kind == NodeKind::call && node.terminal == no_id<TerminalId>)
            calls.push_back(*last);
        if (node.is_bracket() && node.max == 1) add_last_calls(plan, *last, for_actions, calls);
    }
}

// The callee takes over the caller's variables, so it must give the caller's result, and a
// parameter that changes must be a value that can be assigned.
bool can_take_over(const CodegenPlan& plan, NodeId id) {
    const GrammarGraph& graph = plan.graph;
    const Node& call = graph.nodes[id];
    const Rule& caller = graph.rules[call.owner];
    const Rule& callee = graph.rules[call.callee];
    const Annotations& annotations = annotations_of(call);
    if (caller.result_type != callee.result_type ||
        plan.bindings.variable(id) != (caller.result_type.empty() ? "" : "result"))
        return false;
    if (call.owner != call.callee) return caller.parameters.empty() && callee.parameters.empty();
    for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
        const auto& [name, type] = callee.parameters[i];
        const bool is_value = !type.ends_with('&') && !type.ends_with('*') &&
                              !type.starts_with("const") && !type.ends_with("const");
        if (annotations.arguments[i] != name && !is_value) return false;
    }
    return true;
}

}  // namespace

CodegenPlan::CodegenPlan(const Analysis& examined, bool with_actions)
    : analysis(examined),
      graph(examined.graph),
      has_actions(with_actions && has_semantics(graph)),
      bindings(graph) {
    find_left_classes();
    for (const Conflict& conflict : analysis.conflicts) guided_.insert(conflict.phrase);
    std::map<std::size_t, std::uint32_t> numbered;  // so far, in each left class
    for (const PhraseId id : analysis.phrases.ids()) {
        const Phrase& phrase = analysis.phrases[id];
        if (!phrase.reachable) continue;
        phrases_[phrase.node] = id;
        std::uint32_t own_count = 0;
        const bool is_in_loop = phrase.rule && !left_class(*phrase.rule).empty();
        std::uint32_t& count =
            is_in_loop ? numbered[analysis.recursion.left_component(*phrase.rule)] : own_count;
        for (const NodeId alternate : alternates(phrase.node)) numbers_[alternate] = ++count;
        if (phrase.rule && analysis.recursion.left_recursive(*phrase.rule) &&
            (!is_in_loop || analysis.recursion.beyond_direct(*phrase.rule))) {
            guided_.insert(id);
        }
    }
}

NodeList CodegenPlan::alternates(NodeId bracket) const {
    NodeList used;
    for (const NodeId alternate : graph.alternates(bracket)) {
        if (analysis.sets.productive(alternate)) used.push_back(alternate);
    }
    return used;
}

std::optional<NodeId> CodegenPlan::leading_call_within_component(NodeId alternate) const {
    const Node& sequence = graph.nodes[alternate];
    if (sequence.parent != graph.rules[sequence.owner].body) return std::nullopt;
    for (const NodeId item : sequence.children) {
        const Node& node = graph.nodes[item];
        if (node.kind == NodeKind::action) continue;
        const Recursion& recursion = analysis.recursion;
        if (node.kind == NodeKind::call &&
            recursion.left_component(node.callee) == recursion.left_component(node.owner))
            return item;
        break;
    }
    return std::nullopt;
}

// A loop matches the corner before it knows the alternate. So nothing of the alternate may have to
// come first, and one set of variables must serve every level.
bool CodegenPlan::can_loop(const RuleClass& members) const {
    if (!has_actions) return true;
    for (const RuleId id : members) {
        const Rule& rule = graph.rules[id];
        if (rule.result_type != graph.rules[members[0]].result_type ||
            (members.size() > 1 && !rule.parameters.empty()))
            return false;
        for (const NodeId alternate : alternates(rule.body)) {
            const auto call = leading_call_within_component(alternate);
            if (!call) continue;
            const bool passes_own = std::ranges::equal(annotations_of(graph.nodes[*call]).arguments,
                                                       rule.parameters, {}, {}, &Parameter::name);
            if (graph.nodes[alternate].children.front() != *call || !passes_own) return false;
        }
    }
    return true;
}

void CodegenPlan::find_left_classes() {
    for (const RuleId rule : graph.rules.ids()) {
        if (analysis.recursion.left_recursive(rule) &&
            analysis.sets.reachable(graph.rules[rule].body)) {
            left_classes_[analysis.recursion.left_component(rule)].push_back(rule);
        }
    }
    std::erase_if(left_classes_, [&](const auto& entry) { return !can_loop(entry.second); });
}

const RuleClass& CodegenPlan::left_class(RuleId rule) const {
    const auto found = left_classes_.find(analysis.recursion.left_component(rule));
    return found == left_classes_.end() ? no_class_ : found->second;
}

std::optional<NodeId> CodegenPlan::corner_of(NodeId alternate) const {
    return left_class(graph.nodes[alternate].owner).empty()
               ? std::nullopt
               : leading_call_within_component(alternate);
}

bool CodegenPlan::loops_all_left_recursion() const {
    return analysis.beyond_production.empty() &&
           std::ranges::none_of(analysis.phrases, [&](const Phrase& phrase) {
               return phrase.reachable && phrase.rule && !phrase.extensions.empty() &&
                      left_class(*phrase.rule).empty();
           });
}

bool CodegenPlan::production_finds_preferred() const {
    return !graph.bison_table && std::ranges::none_of(graph.nodes, &Node::is_lazy) &&
           std::ranges::none_of(analysis.conflicts, [&](const Conflict& conflict) {
               const Phrase& phrase = analysis.phrases[conflict.phrase];
               return (phrase.rule && !phrase.extensions.empty()) ||
                      std::ranges::any_of(phrase.extensions, &Round::nullable);
           });
}

Guidance CodegenPlan::guidance() const {
    Guidance guidance;
    for (const PhraseId id : guided_) {
        const Phrase& phrase = analysis.phrases[id];
        guidance.decisions[phrase.node] = Decision::stop;
        if (phrase.rule && !left_class(*phrase.rule).empty())
            guidance.rules_with_corners.insert(*phrase.rule);
        for (const NodeId alternate : alternates(phrase.node)) {
            guidance.decisions[alternate] = static_cast<Decision>(number_of(alternate));
            if (const auto corner = corner_of(alternate)) guidance.corners.insert(*corner);
        }
    }
    return guidance;
}

bool is_proved_unambiguous(const GrammarGraph& graph, Limits limits) {
    limits.search_steps.most = 0;
    return !look_for_ambiguity(graph, limits, {}).proof.empty();
}

Machine choose_machine(const CodegenPlan& plan, Mode mode, const Limits& limits) {
    const Analysis& analysis = plan.analysis;
    const bool is_forced = mode == Mode::production && !analysis.selects_production();
    if (is_forced && !plan.loops_all_left_recursion()) {
        throw Failure("left-recursion",
                      "production mode runs left recursion as a loop, so a left-recursive call can "
                      "have no action before "
                      "it, and must pass on the rule's own parameters; use prototype mode");
    }
    if (is_forced) return Machine::backtracking;
    if (mode == Mode::prototype || !analysis.needs_no_folding() || !plan.loops_all_left_recursion())
        return Machine::general;
    if (analysis.deterministic()) return Machine::predictive;
    return plan.production_finds_preferred() || is_proved_unambiguous(plan.graph, limits)
               ? Machine::backtracking
               : Machine::general;
}

RightClasses::RightClasses(const CodegenPlan& plan, bool for_actions) {
    const GrammarGraph& graph = plan.graph;
    std::vector<NodeId> calls;
    for (const RuleId rule : graph.rules.ids()) {
        const NodeId body = graph.rules[rule].body;
        if (plan.analysis.sets.reachable(body) && plan.left_class(rule).empty()) {
            add_last_calls(plan, body, for_actions, calls);
        }
    }
    std::erase_if(calls, [&](NodeId call) { return for_actions && !can_take_over(plan, call); });
    Edges edges;
    for (const NodeId call : calls)
        edges.emplace_back(index_of(graph.nodes[call].owner), index_of(graph.nodes[call].callee));
    const Components components(graph.rules.size(), edges);
    for (std::size_t i = 0; i < calls.size(); ++i) {
        if (components.of(edges[i].first) == components.of(edges[i].second))
            jumps_.insert(calls[i]);
    }
    classes_.resize(components.count());
    for (const RuleId rule : graph.rules.ids()) {
        component_.add(components.of(index_of(rule)));
        if (components.on_cycle(index_of(rule))) classes_[component_[rule]].push_back(rule);
    }
}

}  // namespace grd
