#include "text/utf8.hpp"
#include "text/wording.hpp"
#include "traces/picture.hpp"

namespace grd {
namespace {

// Graphviz reads backslash escapes and HTML entities in labels, and has a limit on their length.
std::string dot_string(std::string_view text) {
    constexpr std::size_t longest = 200;
    std::string safe;
    for (const char byte : printable(clipped(text, longest))) {
        if (byte == '"' || byte == '\\') safe += '\\';
        safe += byte;
        if (byte == '&') safe += "amp;";
    }
    return safe;
}

std::string_view attributes_of(Picture::Tone tone) {
    switch (tone) {
        case Picture::Tone::rule: return R"(, fillcolor="#dbeafe")";
        case Picture::Tone::token: return R"(, fillcolor="#dcfce7")";
        case Picture::Tone::failed:
            return R"(, fillcolor="#fef2f2", color="#dc2626", fontcolor="#b91c1c")";
        case Picture::Tone::reused: return R"(, fillcolor="#f1f5f9", style="filled,dashed")";
        case Picture::Tone::ambiguous: return R"(, fillcolor="#fde68a")";
        case Picture::Tone::plain: break;
    }
    return "";
}

std::string_view attributes_of(Picture::Shape shape) {
    if (shape == Picture::Shape::point) return ", shape=point, width=0.1";
    if (shape == Picture::Shape::state) return ", shape=circle, margin=0.02";
    if (shape == Picture::Shape::final_state) return ", shape=doublecircle, margin=0.02";
    return shape == Picture::Shape::ellipse ? ", shape=ellipse, margin=0.02" : "";
}

}  // namespace

void write_dot(const Picture& picture, Output& output) {
    output
        << "digraph \"" << dot_string(picture.title) << "\" {\n"
        << (picture.is_sideways ? "  graph [rankdir=LR, nodesep=0.25, ranksep=0.3];\n"
                                : "  graph [ordering=out, nodesep=0.15, ranksep=0.3];\n")
        << R"(  node [shape=box, style=filled, fillcolor=white, color="#475569", fontname=Helvetica, )"
        << "fontsize=11, width=0.3, height=0.3, margin=\"0.08,0.04\"];\n"
        << "  edge [color=\"#64748b\", arrowsize=0.5];\n";
    for (std::size_t id = 0; id < picture.nodes.size(); ++id) {
        const Picture::Node& node = picture.nodes[id];
        output << "  n" << id << " [label=\"";
        for (const std::string& line : node.lines) {
            output << (&line == node.lines.data() ? "" : "\\n") << dot_string(line);
        }
        output << "\"" << attributes_of(node.shape) << attributes_of(node.tone) << "];\n";
    }
    for (const Picture::Edge& edge : picture.edges) {
        output << "  n" << edge.from << " -> n" << edge.to;
        if (!edge.label.empty())
            output << " [fontname=Helvetica, fontsize=11, label=\"" << dot_string(edge.label)
                   << "\"]";
        output << (edge.is_reference ? " [style=dashed, constraint=false];\n" : ";\n");
    }
    output << "}\n";
}

}  // namespace grd
