// The graph description language of Sander's VCG tool, which the original GRDP wrote.
#include "text/wording.hpp"
#include "traces/picture.hpp"

#include <algorithm>

namespace grd {
namespace {

std::string vcg_string(std::string_view text) {
    std::string safe;
    for (const char byte : printable(text)) {
        if (byte == '"' || byte == '\\') safe += '\\';
        safe += byte;
    }
    return safe;
}

std::string_view colour_of(Picture::Tone tone) {
    switch (tone) {
        case Picture::Tone::rule: return "lightblue";
        case Picture::Tone::token: return "lightgreen";
        case Picture::Tone::failed: return "pink";
        case Picture::Tone::reused: return "lightgrey";
        case Picture::Tone::ambiguous: return "yellow";
        case Picture::Tone::plain: break;
    }
    return "white";
}

}  // namespace

void write_vcg(const Picture& picture, Output& output) {
    const bool shows_edge_labels =
        picture.is_sideways || std::ranges::any_of(picture.edges, [](const Picture::Edge& edge) {
            return !edge.label.empty();
        });
    output << "graph: {\n  title: \"" << vcg_string(picture.title)
           << "\"\n  orientation: " << (picture.is_sideways ? "left_to_right\n" : "top_to_bottom\n")
           << (shows_edge_labels ? "  display_edge_labels: yes\n" : "");
    for (std::size_t id = 0; id < picture.nodes.size(); ++id) {
        const Picture::Node& node = picture.nodes[id];
        output << "  node: { title: \"n" << id << "\" label: \"";
        for (const std::string& line : node.lines) {
            output << (&line == node.lines.data() ? "" : "\\n") << vcg_string(line);
        }
        output << "\" shape: " << (node.shape == Picture::Shape::box ? "box" : "ellipse")
               << (node.shape == Picture::Shape::final_state ? " borderwidth: 4" : "")
               << " color: " << colour_of(node.tone) << " horizontal_order: " << id << " }\n";
    }
    for (const Picture::Edge& edge : picture.edges) {
        output << "  edge: { sourcename: \"n" << edge.from << "\" targetname: \"n" << edge.to
               << (edge.label.empty() ? "" : "\" label: \"") << vcg_string(edge.label)
               << (edge.is_reference ? "\" linestyle: dashed priority: 0 }\n" : "\" }\n");
    }
    output << "}\n";
}

}  // namespace grd
