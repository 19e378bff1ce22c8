#include "traces/trace_formats.hpp"

#include <fmt/core.h>

#include <array>

#include "text/utf8.hpp"
#include "traces/outline.hpp"
#include "traces/tree_formats.hpp"

namespace grd {
namespace {

using Kind = Trace::Kind;

constexpr std::array<std::string_view, 5> kind_names{"rule", "token", "alternate", "continuation",
                                                     "reuse"};

std::string title_of(const Trace::Node& node) {
    constexpr std::size_t longest_text = 40;
    if (!node.ok) return "(" + node.label + ")";
    return node.kind == Kind::token ? token_caption(node.label, clipped(node.text, longest_text))
                                    : node.label;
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
    if (node.kind == Kind::reuse) return Picture::Tone::reused;
    if (node.kind == Kind::rule) return Picture::Tone::rule;
    return node.kind == Kind::token ? Picture::Tone::token : Picture::Tone::plain;
}

}  // namespace

std::string_view name_of(Kind kind) {
    return kind_names[index_of(kind)];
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
            << (node.kind == Kind::reuse ? "  [reused]" : "") << (node.cut ? "  [cut]" : "")
            << "\n";
    }
}

void write_trace_as_json(const Trace& trace, Output& output) {
    std::size_t open = 0;
    for (std::size_t id = 0; id < trace.nodes.size(); ++id) {
        const Trace::Node& node = trace.nodes[id];
        const bool follows_sibling = open > node.depth;
        for (; open > node.depth; --open) output << "]}";
        output << (follows_sibling ? "," : "") << R"({"kind":")" << name_of(node.kind)
               << R"(","label":)";
        output.json(node.label) << ",\"at\":" << node.at
                                << ",\"ok\":" << (node.ok ? "true" : "false");
        if (node.ends || node.kind == Kind::rule) {
            write_set_as_json(node.ends.value_or(std::vector<Position>{}), output << ",\"ends\":");
        }
        if (node.kind == Kind::rule) output << ",\"id\":" << id;
        if (node.kind == Kind::token && node.ok) (output << ",\"text\":").json(node.text);
        if (node.reuses != Trace::none && trace.nodes[node.reuses].kind == Kind::rule) {
            output << ",\"reuses\":" << node.reuses;
        }
        output << (node.cut ? ",\"cut\":true" : "") << ",\"children\":[";
        ++open;
    }
    for (; open > 0; --open) output << "]}";
}

Picture picture_of(const Trace& trace) {
    Picture picture{"trace"};
    for (const Trace::Node& node : trace.nodes) {
        const bool is_ellipse = node.kind == Kind::alternate || node.kind == Kind::continuation;
        Picture::Node drawn{{title_of(node)},
                            is_ellipse ? Picture::Shape::ellipse : Picture::Shape::box,
                            tone_of(node)};
        if (const std::string place = place_of(trace, node); !place.empty())
            drawn.lines.push_back(place);
        if (node.cut) drawn.lines.emplace_back("[cut]");
        const std::size_t id = picture.add(std::move(drawn));
        if (node.parent != Trace::none) picture.edges.push_back({node.parent, id});
        if (node.reuses != Trace::none) picture.edges.push_back({id, node.reuses, true});
    }
    return picture;
}

}  // namespace grd
