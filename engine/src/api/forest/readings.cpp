#include "api/forest/readings.hpp"

#include <algorithm>
#include <span>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

using Vertex = SyntaxTree::Node;
using Siblings = std::span<const Vertex>;

constexpr std::size_t most_lines = 14;
constexpr std::size_t column_width = 50;
constexpr std::size_t longest_chain = 30;

bool same_head(const Vertex& a, const Vertex& b) {
    return a.symbol == b.symbol && a.span == b.span && a.naming.field == b.naming.field &&
           a.naming.label == b.naming.label;
}

// The input that a node covers, on one line.
std::string covered_text(const SyntaxTree& tree, const Vertex& node) {
    std::string text;
    for (const char byte : clipped(tree.text(node), 4 * column_width)) {
        const bool is_space = byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
        if (!is_space || !text.ends_with(' ')) text += is_space ? ' ' : byte;
    }
    return text.empty() ? "(empty)" : printable(text);
}

// A rule is shown with the text it covers, and a chain of rules over one text shares a line.
void add_lines(const SyntaxTree& tree, Siblings siblings, std::size_t levels,
               const std::string& indent, std::vector<std::string>& lines) {
    for (const Vertex& sibling : siblings) {
        if (lines.size() > most_lines) return;
        if (sibling.is_token()) {
            lines.push_back(indent + with_names(tree, sibling, covered_text(tree, sibling)));
            continue;
        }
        Vertex node = sibling;
        std::vector<std::string> chain{with_names(tree, node, tree.name(node))};
        while (node.child_count == 1 && !tree.child(node, 0).is_token()) {
            node = tree.child(node, 0);
            chain.push_back(with_names(tree, node, tree.name(node)));
        }
        if (chain.size() > 2) chain = {chain.front(), "...", chain.back()};
        if (joined(chain, " > ").size() > longest_chain) chain.resize(1);
        lines.push_back(indent + joined(chain, " > ") + ":  " + covered_text(tree, node));
        if (levels > 1 && node.child_count > 1) {
            add_lines(tree, tree.children(node), levels - 1, indent + "  ", lines);
        }
    }
}

std::vector<std::string> column_for(const SyntaxTree& tree, Siblings siblings,
                                    const std::string& title) {
    std::vector<std::string> lines{title};
    add_lines(tree, siblings, siblings.size() == 1 ? 2 : 1, "  ", lines);
    if (siblings.empty()) lines.emplace_back("  (nothing)");
    if (lines.size() > most_lines) {
        lines.resize(most_lines);
        lines.back() = "  ...";
    }
    for (std::string& line : lines) line = clipped(line, column_width);
    return lines;
}

std::string side_by_side(const std::vector<std::string>& left,
                         const std::vector<std::string>& right) {
    std::string text = tabulated({{left, right}}, 4);
    text.pop_back();
    return text;
}

}  // namespace

std::string with_names(const SyntaxTree& tree, const SyntaxTree::Node& node, std::string caption) {
    if (!tree.field(node).empty()) caption.insert(0, tree.field(node) + ": ");
    if (!tree.label(node).empty()) caption += " -> " + tree.label(node);
    return caption;
}

Divergence find_divergence(const SyntaxTree& one, const SyntaxTree& other) {
    if (one.root().naming.label != other.root().naming.label)
        return {one.root(), {one.root()}, {other.root()}};
    std::vector<std::pair<Vertex, Vertex>> pending{{one.root(), other.root()}};
    while (!pending.empty()) {
        const auto [parent, other_parent] = pending.back();
        pending.pop_back();
        const std::vector<Vertex> children = one.children(parent);
        const std::vector<Vertex> other_children = other.children(other_parent);
        Siblings left = children;
        Siblings right = other_children;
        if (std::ranges::equal(left, right, same_head)) {
            for (std::size_t i = left.size(); i-- > 0;) pending.emplace_back(left[i], right[i]);
            continue;
        }
        // A short rule is shown whole; in a long list, only what differs.
        const bool is_long = std::max(left.size(), right.size()) > most_lines / 2;
        while (is_long && !left.empty() && !right.empty() &&
               same_head(left.front(), right.front())) {
            left = left.subspan(1);
            right = right.subspan(1);
        }
        while (is_long && !left.empty() && !right.empty() && same_head(left.back(), right.back())) {
            left = left.first(left.size() - 1);
            right = right.first(right.size() - 1);
        }
        return {parent, {left.begin(), left.end()}, {right.begin(), right.end()}};
    }
    return {one.root()};
}

Readings compare_readings(const SyntaxTree& one, const SyntaxTree& other,
                          const std::string& one_title, const std::string& other_title) {
    const auto [parent, left, right] = find_divergence(one, other);
    const Siblings shown = left.empty() ? right : left;
    if (shown.empty()) return {one.name(parent), parent.span};
    return {one.name(parent),
            {shown.front().span.begin, shown.back().span.end},
            side_by_side(column_for(one, left, one_title), column_for(other, right, other_title))};
}

}  // namespace grd
