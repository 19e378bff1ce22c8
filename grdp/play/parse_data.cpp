#include "play/parse_data.hpp"

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "pages/page_data.hpp"
#include "play/alternate_finder.hpp"

namespace grdp::play {
namespace {

using TreeNode = grd::CellTree::Node;

// Finds a shown node's alternate; through the derivation, if the tree has been reshaped.
class ShownAlternates {
public:
    ShownAlternates(grd::Parse& parse, const grd::SyntaxTree& shown)
        : shown_(shown), finder_(parse.language().written_graph()) {
        const grd::GrammarGraph& graph = *shown.graph;
        if (graph.tree_form == grd::TreeForm::derivation && graph.node_forms().empty()) return;
        const grd::CellTree derivation =
            parse.table_parser().preferred_tree(parse.tokens_with_spans().spans, nullptr);
        // A tree operator can put a token above its siblings. It then stands for its own alternate.
        std::vector<std::optional<grd::NodeId>> open;
        derivation.walk(
            [&](const TreeNode& node, std::uint32_t, bool) {
                if (node.sort() == TreeNode::Sort::rule)
                    open.push_back(finder_.find(derivation, node));
                if (node.sort() != TreeNode::Sort::mark && !open.empty())
                    by_span_.push_back({node.span, node.symbol, open.back()});
            },
            [&](const TreeNode& node) {
                if (node.sort() == TreeNode::Sort::rule) open.pop_back();
            });
        std::ranges::stable_sort(by_span_, {}, &Derived::key);
    }

    // Then every node with the same `place` and names has the same alternate.
    [[nodiscard]] bool follows_from_place(const TreeNode& node) const {
        return (node.is_token() && node.child_count == 0) ||
               (by_span_.empty() && node.place != node.symbol);
    }

    // A node that a tree operator has renamed is of the innermost rule with its text.
    std::optional<grd::NodeId> of(const TreeNode& node) {
        if (node.is_token() && node.child_count == 0) return std::nullopt;
        if (by_span_.empty()) return finder_.find(shown_, node);
        const auto key = Derived{node.span}.key();
        const auto first = std::ranges::lower_bound(by_span_, key, {}, &Derived::key);
        const auto last = std::ranges::upper_bound(by_span_, key, {}, &Derived::key);
        const auto same = std::ranges::find(first, last, node.symbol, &Derived::symbol);
        if (same != last) return same->alternate;
        return first == last ? std::nullopt : (last - 1)->alternate;
    }

private:
    struct Derived {
        grd::Span span;
        std::uint32_t symbol = 0;
        std::optional<grd::NodeId> alternate;

        [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> key() const {
            return {span.begin, span.end};
        }
    };

    const grd::SyntaxTree& shown_;
    AlternateFinder finder_;
    std::vector<Derived> by_span_;
};

// Nodes share their names and alternates, as kinds.
class NodeKinds {
public:
    using Kind = std::pair<TreeNode, std::optional<grd::NodeId>>;

    NodeKinds(grd::Parse& parse, const grd::SyntaxTree& tree) : alternates_(parse, tree) {}

    // Nearly all nodes are tokens or links of a chain, and those take one look in a table.
    std::size_t number_of(const TreeNode& node) {
        if (!alternates_.follows_from_place(node)) return look_up(node);
        const std::uint64_t key = (std::uint64_t{node.place} << 32U) |
                                  (grd::index_of(node.naming.field) << 16U) |
                                  grd::index_of(node.naming.label);
        const auto known = by_place_.find(key);
        return known != by_place_.end() ? known->second : by_place_[key] = look_up(node);
    }
    [[nodiscard]] const std::vector<Kind>& all() const { return all_; }

private:
    std::size_t look_up(const TreeNode& node) {
        const auto alternate = alternates_.of(node);
        const auto [entry, is_new] =
            numbers_.try_emplace({node.symbol, node.naming.field, node.naming.label,
                                  alternate.value_or(grd::no_id<grd::NodeId>)},
                                 all_.size());
        if (is_new) all_.emplace_back(node, alternate);
        return entry->second;
    }

    ShownAlternates alternates_;
    std::vector<Kind> all_;
    std::map<std::tuple<std::uint32_t, grd::FieldId, grd::LabelId, grd::NodeId>, std::size_t>
        numbers_;
    std::unordered_map<std::uint64_t, std::size_t> by_place_;
};

enum class TextStyle : std::uint8_t { plain, keyword, punctuation, number, string, comment };

TextStyle style_of(bool is_literal, std::string_view text) {
    const auto first = static_cast<unsigned char>(text.front());
    if (is_literal) return std::isalpha(first) != 0 ? TextStyle::keyword : TextStyle::punctuation;
    if (std::isdigit(first) != 0) return TextStyle::number;
    const bool is_quoted = text.find_first_of("\"'`") != std::string_view::npos;
    return is_quoted ? TextStyle::string : TextStyle::plain;
}

}  // namespace

void write_tree_data(grd::Parse& parse, grd::Output& output) {
    const grd::SyntaxTree& tree = *parse.preferred_tree();
    NodeKinds kinds(parse, tree);
    grd::PackedNumbers packed;
    std::size_t count = 0;
    std::size_t closed = 0;
    std::size_t offset = 0;
    tree.walk(
        [&](const TreeNode& node, std::uint32_t, bool) {
            packed << kinds.number_of(node) << std::exchange(closed, 0)
                   << node.span.end - node.span.begin;
            packed.add_difference(std::exchange(offset, node.span.begin), node.span.begin);
            ++count;
        },
        [&](const TreeNode&) { ++closed; });
    packed.write(output << "{\"size\":" << count << ",\"nodes\":");
    grd::write_json_list(kinds.all(), output << ",\"kinds\":", [&](const auto& kind) {
        const auto& [node, alternate] = kind;
        (output << "{\"name\":").json(tree.name(node)) << ",\"field\":";
        output.json(tree.field(node)) << ",\"label\":";
        output.json(tree.label(node)) << ",\"token\":" << (node.is_token() ? "true" : "false");
        if (alternate) {
            grd::write_extent_keys(parse.language().written_graph().nodes[*alternate].where,
                                   output << ",\"alternate\":{");
            output << "}";
        }
        output << "}";
    });
    output << "}";
}

void write_highlights(grd::Parse& parse, grd::Output& output) {
    const grd::GrammarGraph& graph = parse.language().graph();
    std::vector<std::pair<grd::Span, TextStyle>> pieces;
    const auto add = [&](grd::Span span, bool is_literal) {
        if (span.end > span.begin)
            pieces.emplace_back(span, style_of(is_literal, parse.source()->text(span)));
    };
    if (!graph.scannerless) {
        std::vector<bool> is_literal(graph.token_names.size());
        for (const grd::Terminal& terminal : graph.terminals) {
            if (terminal.kind == grd::TerminalKind::literal && !terminal.skipped)
                is_literal[index_of(terminal.own_token)] = true;
        }
        const grd::Tokens& tokens = parse.tokens_with_spans();
        const grd::Spacing spacing = grd::spacing_of(graph.terminals);
        for (grd::Position at = 0; at < tokens.count(); ++at)
            add(tokens.spans[at], is_literal[index_of(spacing.plain(tokens.kinds[at]))]);
        for (const grd::Span span : parse.comments()) pieces.emplace_back(span, TextStyle::comment);
        std::ranges::sort(pieces, {}, [](const auto& piece) { return piece.first.begin; });
    } else if (parse.accepted()) {
        parse.preferred_tree()->walk(
            [&](const TreeNode& node, std::uint32_t, bool) {
                if (node.sort() != TreeNode::Sort::token || node.child_count > 0) return;
                add(node.span, graph.terminals[static_cast<grd::TerminalId>(node.number())].kind ==
                                   grd::TerminalKind::literal);
            },
            [](const TreeNode&) {});
    }
    grd::PackedNumbers packed;
    std::size_t offset = 0;
    for (const auto& [span, style] : pieces) {
        if (style == TextStyle::plain) continue;
        packed.add_difference(std::exchange(offset, span.end), span.begin);
        packed << span.end - span.begin << grd::index_of(style);
    }
    packed.write(output);
}

}  // namespace grdp::play
