#include "traces/trace_formats.hpp"

#include <fmt/core.h>

#include <array>

#include "text/utf8.hpp"
#include "traces/outline.hpp"
#include "traces/tree_formats.hpp"

namespace grd {
namespace {

using Kind = Trace::Kind;

constexpr std::array<std::string_view, 6> kind_names{"rule",         "token", "alternate",
                                                     "continuation", "reuse", "gap"};

std::string title_of(const Trace::Node& node) {
    constexpr std::size_t longest_text = 40;
    if (!node.ok) return "(" + label_with_chain(node) + ")";
    return node.kind == Kind::token ? token_caption(node.label, clipped(node.text, longest_text))
                                    : label_with_chain(node);
}

// Only calls and tokens say their line and column.
std::string line_and_column_of(const Trace::Node& node) {
    if (!node.place || node.kind == Kind::alternate || node.kind == Kind::continuation) return "";
    return fmt::format("{}:{}", node.place->line, node.place->column);
}

// The first and the last rule of a chain have a line each.
std::vector<std::string> title_lines_of(const Trace::Node& node) {
    std::vector<std::string> lines{title_of(node)};
    if (!node.chain.empty()) {
        lines = {node.ok ? node.label : "(" + node.label + ")",
                 (node.chain.size() > 1 ? "> ... > " : "> ") + node.chain.back()};
    }
    if (node.place && node.rule != no_id<RuleId>) lines[0] += "  " + line_and_column_of(node);
    return lines;
}

void write_keys(const Trace& trace, std::size_t id, Output& output) {
    const Trace::Node& node = trace.nodes[id];
    output << R"("kind":")" << name_of(node.kind) << R"(","label":)";
    output.json(node.label) << ",\"at\":" << node.at << ",\"ok\":" << (node.ok ? "true" : "false");
    if (node.place)
        output << ",\"line\":" << node.place->line << ",\"column\":" << node.place->column;
    if (node.ends || node.kind == Kind::rule)
        write_set_as_json(node.ends.value_or(std::vector<Position>{}), output << ",\"ends\":");
    if (node.kind == Kind::rule) output << ",\"id\":" << id;
    if (node.kind == Kind::token && node.ok) (output << ",\"text\":").json(node.text);
    if (node.kind == Kind::gap) output << ",\"calls\":" << node.calls;
    if (node.reuses != Trace::none && trace.nodes[node.reuses].kind == Kind::rule)
        output << ",\"reuses\":" << node.reuses;
    for (const std::string& rule : node.chain)
        (output << (&rule == node.chain.data() ? ",\"chain\":[" : ",")).json(rule);
    output << (node.chain.empty() ? "" : "]") << (node.cut ? ",\"cut\":true" : "")
           << (node.folded ? ",\"folded\":true" : "");
}

std::string_view mark_for(const Trace::Node& node) {
    if (!node.cut || node.kind == Kind::gap) return "";
    return node.folded ? "[folded]" : "[cut]";
}

// An alternate starts where its parent does, unless it is a later round of a loop.
std::string place_of(const Trace& trace, const Trace::Node& node) {
    constexpr std::size_t most_ends = 12;
    if (node.kind == Kind::alternate && !node.ends && trace.nodes[node.parent].at == node.at)
        return "";
    std::string place = fmt::format("@{}", node.at);
    if (node.ends) place += " -> " + set_as_text(*node.ends, most_ends);
    return place;
}

Picture::Tone tone_of(const Trace::Node& node) {
    if (!node.ok) return Picture::Tone::failed;
    if (node.kind == Kind::reuse || node.kind == Kind::gap) return Picture::Tone::reused;
    if (node.kind == Kind::rule) return Picture::Tone::rule;
    return node.kind == Kind::token ? Picture::Tone::token : Picture::Tone::plain;
}

}  // namespace

std::string_view name_of(Kind kind) {
    return kind_names[index_of(kind)];
}

std::string_view name_of(TraceFocus::Reason reason) {
    constexpr std::array<std::string_view, 4> names{"asked", "error", "ambiguity", "top"};
    return names[index_of(reason)];
}

std::string label_with_chain(const Trace::Node& node) {
    constexpr std::size_t longest_chain = 4;
    if (node.chain.size() > longest_chain)
        return fmt::format("{} > {} more > {}", node.label, node.chain.size() - 1,
                           node.chain.back());
    std::string label = node.label;
    for (const std::string& rule : node.chain) label.append(" > ").append(rule);
    return label;
}

void write_focus_as_json(const TraceFocus& focus, Output& output) {
    (output << "{\"reason\":").json(name_of(focus.reason));
    if (focus.reason != TraceFocus::Reason::top_levels) {
        output << ",\"at\":" << focus.at << ",\"line\":" << focus.place.line
               << ",\"column\":" << focus.place.column << ",\"from\":" << focus.from
               << ",\"to\":" << focus.to;
    }
    output << "}";
}

void write_set_as_json(std::span<const Position> positions, Output& output) {
    output << "[";
    for (std::size_t i = 0; i < positions.size(); ++i)
        output << (i == 0 ? "" : ",") << positions[i];
    output << "]";
}

std::string set_as_text(std::span<const Position> positions, std::size_t most) {
    std::string text = "{";
    for (std::size_t i = 0; i < positions.size(); ++i) {
        if (i > 0) text += ", ";
        if (positions.size() > most && i + 2 == most) {
            text += "..., ";
            i = positions.size() - 1;
        }
        text += std::to_string(positions[i]);
    }
    return text + "}";
}

void write_trace_as_text(const Trace& trace, Output& output) {
    Outline outline(output);
    for (const Trace::Node& node : trace.nodes) {
        const std::string place = place_of(trace, node);
        outline.line(node.depth, node.is_last_child)
            << title_of(node) << (place.empty() ? "" : " ") << place
            << (node.kind == Kind::reuse ? "  [reused]" : "");
        for (const std::string& remark : {std::string(mark_for(node)), line_and_column_of(node)})
            output << (remark.empty() ? "" : "  ") << remark;
        output << "\n";
    }
}

void write_trace_as_json(const Trace& trace, Output& output) {
    std::size_t open = 0;
    for (std::size_t id = 0; id < trace.nodes.size(); ++id) {
        const Trace::Node& node = trace.nodes[id];
        const bool follows_sibling = open > node.depth;
        for (; open > node.depth; --open) output << "]}";
        write_keys(trace, id, output << (follows_sibling ? ",{" : "{"));
        output << ",\"children\":[";
        ++open;
    }
    for (; open > 0; --open) output << "]}";
}

// The arrows of reuses make a trace much slower to lay out than a tree of its size.
void check_svg_size(const Trace& trace, const Limits& limits) {
    constexpr std::size_t weight = 4;
    const Limit& limit = limits.picture_nodes;
    if (trace.nodes.size() <= limit.most / weight) return;
    throw LimitError(fmt::format(
        "the trace has {} nodes, and Graphviz is given at most {}, since it takes minutes over a "
        "large one; draw one place with --around LINE --hide-failures, explore it all with -o "
        "trace.html, or wait with --limit {}={}",
        trace.nodes.size(), limit.most / weight, limit.name, trace.nodes.size() * weight));
}

Picture picture_of(const Trace& trace) {
    Picture picture{"trace"};
    for (const Trace::Node& node : trace.nodes) {
        const bool is_ellipse = node.kind == Kind::alternate || node.kind == Kind::continuation;
        Picture::Node drawn{title_lines_of(node),
                            is_ellipse ? Picture::Shape::ellipse : Picture::Shape::box,
                            tone_of(node)};
        if (const std::string place = place_of(trace, node); !place.empty())
            drawn.lines.push_back(place);

        if (!mark_for(node).empty()) drawn.lines.emplace_back(mark_for(node));
        const std::size_t id = picture.add(std::move(drawn));
        if (node.parent != Trace::none) picture.edges.push_back({node.parent, id});
        if (node.reuses != Trace::none) picture.edges.push_back({id, node.reuses, true});
    }
    return picture;
}

}  // namespace grd
