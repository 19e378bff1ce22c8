// Each pass's text is read again for the next, so every pass starts from a true analysis, and what
// is printed is known to load.
#include "tools/transform/transform.hpp"

#include <fmt/core.h>

#include "compile/lower/lower.hpp"
#include "compile/lower/tree_marks.hpp"
#include "compile/scan/scanner.hpp"
#include "grammar/permutations.hpp"
#include "notation/bnf/reader.hpp"
#include "text/wording.hpp"
#include "tools/transform/edit_writer.hpp"
#include "tools/transform/rewrites.hpp"
#include "tools/transform/translate/translate.hpp"

namespace grd {
namespace {

enum class Pass : std::uint8_t { copy, order, reduce, remove_left_recursion, left_factor, to_bnf };

// Brackets go before left recursion too, because a loop of something nullable turns into some.
std::vector<Pass> passes_for(const Rewrites& rewrites) {
    std::vector<Pass> passes;
    if (rewrites.order_by) passes.push_back(Pass::order);
    if (rewrites.reduce) passes.push_back(Pass::reduce);
    if (rewrites.remove_left_recursion) {
        if (rewrites.to_bnf) passes.push_back(Pass::to_bnf);
        passes.push_back(Pass::remove_left_recursion);
        if (rewrites.reduce) passes.push_back(Pass::reduce);
    }
    if (rewrites.left_factor) passes.push_back(Pass::left_factor);
    if (rewrites.to_bnf) passes.push_back(Pass::to_bnf);
    return passes;
}

// The rule's labels, and the fields that are no attributes.
std::multiset<std::string> names_in(const Expression& body) {
    std::multiset<std::string> names;
    body.for_each([&](const Expression& part) {
        const Annotations& own = annotations_of(part);
        if (!own.label.empty()) names.insert("-> " + own.label);
        if (!own.field.empty() && own.attribute.empty()) names.insert(own.field);
    });
    return names;
}

// Notes the rules that have lost a field or a label, if only to a new rule.
void note_moved_names(const GrammarEdit& edit, Losses& losses) {
    for (const RuleId rule : edit.graph.rules.ids()) {
        if (edit.rules[rule].fate != EditedRule::Fate::rewritten) continue;
        const auto before = names_in(expression_of(edit.graph, edit.graph.rules[rule].body));
        if (!std::ranges::includes(names_in(edit.rules[rule].body), before))
            losses.names.insert(rule);
    }
}

// Whether anything could read an attribute.
bool has_code(const GrammarGraph& graph) {
    const auto has_values = [](const Rule& rule) {
        return !rule.parameters.empty() || !rule.result_type.empty();
    };
    const auto has_action = [](const Node& node) {
        return annotations_of(node).action.has_value();
    };
    return std::ranges::any_of(graph.rules, has_values) ||
           std::ranges::any_of(graph.nodes, has_action);
}

// Without code, `item:name` is only a field, which does not hold a rewrite back.
GrammarGraph with_idle_attributes_as_fields(GrammarGraph graph) {
    if (has_code(graph)) return graph;
    for (Node& node : graph.nodes) {
        if (!annotations_of(node).attribute.empty())
            annotate(node, [](Annotations& own) { own.attribute.clear(); });
    }
    return graph;
}

std::string run_pass(Pass pass, const Rewrites& rewrites, const GrammarGraph& graph,
                     const Limits& limits, Losses& losses) {
    const GrammarSets sets(graph);
    GrammarEdit edit(graph, sets, pass == Pass::reduce || pass == Pass::remove_left_recursion);
    switch (pass) {
        case Pass::reduce: remove_useless_rules(edit, Remove::unproductive_and_unreachable); break;
        case Pass::remove_left_recursion:
            remove_left_recursion(edit, losses, limits.rewritten_items);
            break;
        case Pass::left_factor: left_factor(edit, losses); break;
        case Pass::to_bnf: replace_brackets(edit, losses); break;
        case Pass::order: order_by_use(edit, rewrites.order_by.value_or(AlternateUses{})); break;
        case Pass::copy: break;
    }
    if (pass == Pass::remove_left_recursion || pass == Pass::to_bnf) note_moved_names(edit, losses);
    return write_edited(edit, limits);
}

// Declarations are about the shapes of alternates, so before a pass changes those they are applied.
std::optional<GrammarGraph> lowered_for(Pass pass, const GrammarGraph& graph,
                                        const Limits& limits) {
    if (pass < Pass::remove_left_recursion) return std::nullopt;
    auto lowered = lower_declarations(graph, Guards::allowed, limits).graph;
    // A PREC that settles nothing must go too, as it cannot move into a bracket.
    const auto borrows = [](const Node& node) { return !annotations_of(node).borrowed.empty(); };
    if (!lowered && pass == Pass::left_factor && std::ranges::any_of(graph.nodes, borrows))
        return graph;
    const auto is_in_the_way = [&](const Node& node) {
        return node.is_bracket() && node.parent != no_id<NodeId> && node.guard() == nullptr &&
               lowered->rules[node.owner].is_lowered;
    };
    return lowered && (pass != Pass::to_bnf || graph.has_longest() ||
                       std::ranges::any_of(graph.nodes, is_in_the_way))
               ? lowered
               : std::nullopt;
}

GrammarGraph read_again(const std::string& text, const Limits& limits) {
    Diagnostics diagnostics;
    auto graph =
        bnf::read_grammar(std::make_shared<Source>("<transformed grammar>", text), {}, diagnostics);
    if (!graph) throw Failure(std::move(diagnostics));
    if (graph->scannerless || !graph->soft_keywords.empty())
        static_cast<void>(make_scanner(*graph, limits));
    mark_tree_operators(*graph);
    return with_idle_attributes_as_fields(std::move(*graph));
}

// The losses of all passes, by name, since each pass numbers the rules anew.
class LossReport {
public:
    explicit LossReport(const GrammarGraph& original) : original_(original) {}

    void add(const GrammarGraph& graph, const Losses& losses) {
        for (const RuleId rule : losses.trees) trees_.insert(graph.rules[rule].name);
        for (const RuleId rule : losses.preference) preference_.insert(graph.rules[rule].name);
        for (const RuleId rule : losses.actions) actions_.insert(graph.rules[rule].name);
        for (const RuleId rule : losses.names) names_.insert(graph.rules[rule].name);
    }

    void report(Diagnostics& notes) const {
        std::set<std::string> preference;
        std::ranges::set_difference(preference_, trees_,
                                    std::inserter(preference, preference.end()));
        add_note(notes, Severity::warning, "actions-not-kept", actions_,
                 "the actions and attributes of {} could not be kept as they were: they are "
                 "dropped where left "
                 "recursion is removed, and otherwise moved into new rules");
        add_note(notes, Severity::warning, "names-not-kept", names_,
                 "some fields or labels of {} are dropped, or moved into new rules");
        add_note(notes, Severity::note, "trees-not-kept", trees_, "the trees of {} change shape");
        add_note(notes, Severity::note, "preference-not-kept", preference,
                 "the trees of {} keep their shape, but for an ambiguous input another may be "
                 "preferred");
    }

private:
    void add_note(Diagnostics& notes, Severity severity, const char* name,
                  const std::set<std::string>& rules, const char* message) const {
        constexpr std::size_t most_shown = 8;
        std::vector<std::string> names;
        for (const Rule& rule : original_.rules) {
            if (rules.contains(rule.name) && !rule.first_instance) names.push_back(rule.name);
        }
        if (names.empty()) return;
        notes.push_back({severity,
                         name,
                         fmt::format(fmt::runtime(message), listed(names, "and", most_shown)),
                         {.file = original_.files[FileId{}]->name()}});
    }

    const GrammarGraph& original_;
    std::set<std::string> trees_;
    std::set<std::string> preference_;
    std::set<std::string> actions_;
    std::set<std::string> names_;
};

GrammarGraph without_templates(const GrammarGraph& graph, const Limits& limits,
                               LossReport& report) {
    const GrammarSets sets(graph);
    GrammarEdit edit(graph, sets, false);
    Losses losses;
    write_out_templates(edit, losses);
    report.add(graph, losses);
    return read_again(write_edited(edit, limits), limits);
}

// Levels do not look into a permutation, but would into its brackets, so they are applied first.
GrammarGraph without_permutations(const GrammarGraph& graph, const Limits& limits,
                                  LossReport& report) {
    const GrammarGraph lowered =
        lower_declarations(graph, Guards::allowed, limits).graph.value_or(graph);
    const GrammarSets sets(lowered);
    GrammarEdit edit(lowered, sets, false);
    Losses losses;
    write_out_declarations(edit, losses);
    write_out_permutations(edit, limits.rewritten_items);
    report.add(lowered, losses);
    return read_again(write_edited(edit, limits), limits);
}

}  // namespace

std::string transform(const GrammarGraph& graph, const Rewrites& rewrites, const Limits& limits,
                      Diagnostics& notes) {
    std::vector<Pass> passes = passes_for(rewrites);
    const bool is_foreign = graph.notation != Notation::bnf;
    const bool is_exported = rewrites.to != Notation::bnf;
    if (passes.empty() && (is_foreign || (is_exported && !graph.has_permutations())))
        return translate(graph, rewrites.to, rewrites.name, limits, notes);
    if (passes.empty()) passes.push_back(Pass::copy);

    if (passes.back() >= Pass::remove_left_recursion || is_exported)
        require_small_permutations(graph, "this rewrite");

    // The passes edit text in the .bnf notation.
    LossReport all_losses(graph);
    GrammarGraph current =
        is_foreign ? read_again(translate(graph, Notation::bnf, {}, limits, notes), limits)
                   : with_idle_attributes_as_fields(graph);
    std::string text;
    for (const Pass pass : passes) {
        const bool needs_brackets = pass >= Pass::remove_left_recursion || is_exported;
        if ((pass != Pass::copy || needs_brackets) && current.has_templates())
            current = without_templates(current, limits, all_losses);
        if (needs_brackets && current.has_permutations())
            current = without_permutations(current, limits, all_losses);
        Losses losses;
        if (const auto lowered = lowered_for(pass, current, limits)) {
            const GrammarSets sets(*lowered);
            GrammarEdit edit(*lowered, sets, false);
            write_out_declarations(edit, losses);
            all_losses.add(*lowered, std::exchange(losses, {}));
            current = read_again(write_edited(edit, limits), limits);
        }
        text = run_pass(pass, rewrites, current, limits, losses);
        all_losses.add(current, losses);
        current = read_again(text, limits);
    }
    all_losses.report(notes);
    if (!is_exported) return text;
    if (!current.scannerless) static_cast<void>(make_scanner(current, limits));
    current.files[FileId{}] = std::make_shared<Source>(graph.files[FileId{}]->name(), text);
    return translate(current, rewrites.to, rewrites.name, limits, notes);
}

}  // namespace grd
