#include "forest/syntax_tree.hpp"

#include <algorithm>

namespace grd {

void TreeAssembler::nest(RuleId rule, Position to) {
    const Open open = open_.back();
    const SyntaxTree::Node node{static_cast<std::uint32_t>(rule),
                                {open.from, to},
                                size32(nodes_),
                                size32(unattached_) - open.first_child};
    limit_.check(nodes_.size() + node.child_count);
    for (std::size_t i = open.first_child; i < unattached_.size(); ++i)
        nodes_.push_back(unattached_[i]);
    unattached_.resize(open.first_child);
    unattached_.push_back(node);
}

void TreeAssembler::close(RuleId rule, Position to) {
    nest(rule, to);
    open_.pop_back();
}

std::vector<SyntaxTree::Node> TreeAssembler::finish(std::span<const Span> tokens) {
    // An empty node lies just after the token before it, but never outside its parent.
    const auto convert = [&](Span& span, Span parent) {
        if (span.begin < span.end) {
            span = {tokens[span.begin].begin, tokens[span.end - 1].end};
        } else {
            const std::uint32_t after = span.begin == 0 ? 0 : tokens[span.begin - 1].end;
            span.begin = span.end = std::clamp(after, parent.begin, parent.end);
        }
    };
    nodes_.push_back(unattached_.back());
    convert(nodes_.back().span, {0, SyntaxTree::leaf});
    for (auto parent = nodes_.rbegin(); parent != nodes_.rend(); ++parent) {
        for (std::uint32_t i = 0; i < parent->child_count; ++i) {
            convert(nodes_[parent->first_child + i].span, parent->span);
        }
    }
    return std::move(nodes_);
}

}  // namespace grd
