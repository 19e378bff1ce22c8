// The one model behind every picture, and its writers. Labels are plain text in every format.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "traces/output.hpp"

namespace grd {

struct Picture {
    enum class Shape : std::uint8_t { box, ellipse, point, state, final_state };
    enum class Tone : std::uint8_t { plain, rule, token, failed, reused, ambiguous };

    struct Node {
        std::vector<std::string> lines;
        Shape shape = Shape::box;
        Tone tone = Tone::plain;
    };
    struct Edge {
        std::size_t from = 0;
        std::size_t to = 0;
        bool is_reference = false;  // dashed, and no part of the layout
        std::string label;
    };

    std::string title;
    std::vector<Node> nodes;
    std::vector<Edge> edges;  // those out of one node are drawn from left to right

    bool is_sideways = false;  // edges run from left to right, and not down

    std::size_t add(Node node) {
        nodes.push_back(std::move(node));
        return nodes.size() - 1;
    }
};

void write_dot(const Picture& picture, Output& output);
void write_vcg(const Picture& picture, Output& output);
// Runs Graphviz. Throws Failure, saying what to install, if it is missing.
void write_svg(const Picture& picture, Output& output);

}  // namespace grd
