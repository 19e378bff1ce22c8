#include "output/selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "text/wording.hpp"

namespace grdp {
namespace {

bool makes_nodes(const grd::GrammarGraph& graph, grd::RuleId rule) {
    return graph.rules[rule].form != grd::NodeForm::inlined || graph.original(rule) == graph.start;
}

std::vector<std::string> names_of_nodes(const grd::GrammarGraph& graph, bool recovers) {
    std::vector<std::string> names = graph.empty_labels;
    for (const grd::RuleId rule : graph.rules.ids()) {
        if (!graph.rules[rule].is_hidden() && makes_nodes(graph, rule))
            names.push_back(graph.rules[rule].name);
    }
    for (const grd::Node& node : graph.nodes) {
        if (node.naming.label != grd::LabelId::none && makes_nodes(graph, node.owner))
            names.push_back(graph.label_names[grd::index_of(node.naming.label)]);
    }
    for (const grd::Terminal& terminal : graph.terminals) {
        if (!terminal.skipped) names.push_back(terminal.name);
    }
    if (recovers) {
        for (const auto extra : {grd::TreeCell::error, grd::TreeCell::skipped_text})
            names.push_back(grd::extra_name(graph, extra));
    }
    return names;
}

}  // namespace

Selection::Selection(const grd::GrammarGraph& graph, std::string name, bool recovers)
    : name_(std::move(name)) {
    const std::vector<std::string> names = names_of_nodes(graph, recovers);
    const auto is_in = [&](const std::vector<std::string>& list) {
        return std::ranges::find(list, name_) != list.end();
    };
    if (is_in(names)) return;
    const auto rule = graph.find_rule(name_);
    if (rule) name_ = graph.rules[*rule].name;
    if (is_in(names)) return;
    std::string message = fmt::format("the grammar has no rule, label or token '{}'", name_);
    if ((rule && !makes_nodes(graph, *rule)) || is_in(graph.label_names)) {
        message = fmt::format("no node is named '{}', since INLINE takes those nodes away", name_);
    } else if (is_in(graph.field_names)) {
        message += "; that is a field, which --format nodes shows";
    } else if (const auto near = grd::near_spelling(name_, names)) {
        message += fmt::format("; did you mean '{}'?", *near);
    }
    throw grd::Failure("undefined-name", std::move(message),
                       {.file = graph.files[grd::FileId{}]->name()});
}

void Selection::write(const grd::SyntaxTree& tree, grd::Output& output) const {
    using Node = grd::SyntaxTree::Node;
    std::vector<grd::Span> spans;
    tree.walk(
        [&](const Node& node, std::size_t, bool) {
            if (tree.name(node) == name_ || tree.label(node) == name_) spans.push_back(node.span);
        },
        [](const Node&) {});
    // A promoted token comes before its children in the tree, but not in the text.
    std::ranges::stable_sort(spans, {}, &grd::Span::begin);
    const std::string file = grd::printable(tree.source->name());
    for (const grd::Span span : spans) {
        const grd::Location place = tree.source->locate(span);
        output << file << ":" << place.line << ":" << place.column << ": "
               << grd::printable(tree.source->text(span)) << "\n";
    }
}

}  // namespace grdp
