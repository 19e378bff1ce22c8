#include "lsp/nesting.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string_view>

namespace grdp::lsp {
namespace {

using TreeNode = grd::CellTree::Node;

constexpr std::string_view blanks = " \t\r\n\f\v";

class FoldFinder {
public:
    explicit FoldFinder(InputFile& input) : input_(input), lines_(input.shown().lines) {
        const std::string_view text = lines_.text();
        for (const Leaf& leaf : input.leaves()) {
            const std::string_view own =
                text.substr(leaf.span.begin, leaf.span.end - leaf.span.begin);
            const std::size_t first = own.find_first_not_of(blanks);
            if (first == std::string_view::npos) continue;
            (leaf.terminal ? tokens_ : comments_)
                .push_back(grd::Span::between(leaf.span.begin + first,
                                              leaf.span.begin + own.find_last_not_of(blanks) + 1));
        }
    }

    std::vector<LineFold> find() {
        add_comments();
        // A node comes after those round it, so the innermost of a line is the one that stays.
        if (const grd::SyntaxTree* tree = input_.tree()) {
            tree->walk([&](const TreeNode& node, std::uint32_t /*index*/,
                           bool /*is_last*/) { add_node(*tree, node); },
                       [](const TreeNode& /*node*/) {});
        }
        std::vector<LineFold> all;
        for (auto [first, fold] : folds_) {
            // In `} else {` the line must stay in sight, as the heading of the next fold.
            if (folds_.contains(fold.last)) --fold.last;
            if (fold.last > first) all.push_back(fold);
        }
        return all;
    }

private:
    [[nodiscard]] std::size_t indentation_of(std::size_t line) const {
        const std::uint32_t begin = lines_.line(line).begin;
        return lines_.text().find_first_not_of(" \t", begin) - begin;
    }

    void add_comments() {
        std::optional<LineFold> run;
        for (const grd::Span comment : comments_) {
            const std::size_t first = lines_.line_of(comment.begin);
            const bool starts_line =
                lines_.line(first).begin + indentation_of(first) == comment.begin;
            if (!run || !starts_line || first != run->last + 1) run = {first, first, true};
            run->last = lines_.line_of(comment.end - 1);
            if (run->last > run->first) folds_[run->first] = *run;
            if (!starts_line) run.reset();
        }
    }

    // It is measured by its tokens that have a text, which a DEDENT has not.
    void add_node(const grd::SyntaxTree& tree, const TreeNode& node) {
        const grd::Span span = input_.span_of(node);
        if (node.child_count == 1 || lines_.line(lines_.line_of(span.begin)).end >= span.end)
            return;
        const auto first = std::ranges::lower_bound(tokens_, span.begin, {}, &grd::Span::begin);
        const auto after = std::ranges::lower_bound(tokens_, span.end, {}, &grd::Span::begin);
        if (first == after) return;
        const LineFold fold{lines_.line_of(first->begin),
                            lines_.line_of(std::prev(after)->end - 1)};
        if (fold.last == fold.first) return;
        const auto is_token_at = [&](std::uint32_t index, grd::Span token) {
            const TreeNode child = tree.child(node, index);
            return child.is_token() && input_.span_of(child) == token;
        };
        const auto second =
            std::ranges::upper_bound(tokens_, lines_.line(fold.first).end, {}, &grd::Span::begin);
        if (node.child_count == 0 ||
            (is_token_at(0, *first) && is_token_at(node.child_count - 1, *std::prev(after))) ||
            (second < after &&
             indentation_of(lines_.line_of(second->begin)) > indentation_of(fold.first)))
            folds_[fold.first] = fold;
    }

    InputFile& input_;
    const LineMap& lines_;
    std::vector<grd::Span> tokens_;
    std::vector<grd::Span> comments_;
    std::map<std::size_t, LineFold> folds_;
};

}  // namespace

std::vector<LineFold> folds_of(InputFile& input) {
    return FoldFinder(input).find();
}

std::vector<grd::Span> spans_around(InputFile& input, std::uint32_t offset) {
    const grd::SyntaxTree* const tree = input.tree();
    std::vector<grd::Span> spans{grd::Span::between(0, input.shown().lines.text().size())};
    const auto holds = [&](const TreeNode& node) {
        const grd::Span span = input.span_of(node);
        return span.begin < span.end && span.begin <= offset && offset <= span.end;
    };
    std::optional<TreeNode> inner;
    if (tree != nullptr) inner = tree->root();
    while (inner) {
        const TreeNode node = *inner;
        const grd::Span span = input.span_of(node);
        // In a shaped tree a child can lie outside its parent.
        if (holds(node) && span.begin >= spans.back().begin && span.end <= spans.back().end &&
            !(span == spans.back()))
            spans.push_back(span);
        inner.reset();
        // Between two children, the later one has the offset.
        for (std::uint32_t index = 0; index < node.child_count; ++index) {
            if (const TreeNode child = tree->child(node, index); holds(child)) inner = child;
        }
    }
    if (spans.size() > max_selection_ranges)
        spans.erase(spans.begin() + 1, spans.end() - (max_selection_ranges - 1));
    return spans;
}

}  // namespace grdp::lsp
