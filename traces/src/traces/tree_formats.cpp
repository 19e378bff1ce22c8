#include "traces/tree_formats.hpp"

#include <fmt/core.h>

#include "api/forest/readings.hpp"
#include "notation/bnf/printer.hpp"
#include "text/shown_offsets.hpp"
#include "text/wording.hpp"
#include "traces/outline.hpp"

namespace grd {
namespace {

using Vertex = SyntaxTree::Node;

// A token that has been promoted has children.
bool is_bare(const Vertex& node) {
    return node.is_token() && node.child_count == 0;
}

std::string caption(const SyntaxTree& tree, const Vertex& node) {
    return node.is_token() ? token_caption(tree.name(node), tree.text(node)) : tree.name(node);
}

// All the keys of a node but `children`.
void write_node_keys(const SyntaxTree& tree, const Vertex& node, const ShownOffsets& offsets,
                     Output& output) {
    (output << (node.is_token() ? "\"token\":" : "\"rule\":")).json(tree.name(node));
    if (!tree.label(node).empty()) (output << ",\"label\":").json(tree.label(node));
    if (!tree.field(node).empty()) (output << ",\"field\":").json(tree.field(node));
    if (node.is_token()) (output << ",\"text\":").json(tree.text(node));
    const Span span = offsets.of(node.span);
    output << ",\"span\":[" << span.begin << "," << span.end << "]";
}

class ForestPainter {
public:
    ForestPainter(const GrammarGraph& graph, const Network& network, const Source& source,
                  const Tokens& tokens)
        : graph_(graph), network_(network), source_(source), tokens_(tokens) {}

    Picture paint(const SharedForest& forest) {
        match_node(forest.root);
        for (const auto& [match, families] : forest.families) {
            const std::size_t node = match_node(match);
            for (const PackedNode& family : families) {
                std::size_t parent = node;
                if (families.size() > 1) {
                    picture_.nodes[node].tone = Picture::Tone::ambiguous;
                    parent = picture_.add({{}, Picture::Shape::point, Picture::Tone::ambiguous});
                    picture_.edges.push_back({node, parent});
                }
                add_family(parent, family);
            }
        }
        return std::move(picture_);
    }

private:
    void add_family(std::size_t parent, const PackedNode& family) {
        for (const Piece& piece : family) {
            if (piece.kind != Piece::Kind::naming) {
                picture_.edges.push_back({parent, piece.kind == Piece::Kind::token
                                                      ? token_node(piece)
                                                      : match_node(piece.match)});
                continue;
            }
            if (piece.naming.field != FieldId::none)
                picture_.edges.back().label = graph_.field_names[index_of(piece.naming.field)];
            if (piece.naming.label == LabelId::none) continue;
            Picture::Node& node = picture_.nodes[parent];
            node.lines.push_back("-> " + graph_.label_names[index_of(piece.naming.label)]);
            if (node.shape == Picture::Shape::point) node.shape = Picture::Shape::ellipse;
        }
    }

    std::size_t match_node(const Match& match) {
        const auto [entry, is_new] = matches_.try_emplace(match, picture_.nodes.size());
        if (!is_new) return entry->second;
        const Routine& routine = network_.routines[match.routine];
        return picture_.add({{routine.is_rule ? graph_.rules[routine.owner].name
                                              : bnf::write_node(graph_, routine.node),
                              fmt::format("{}..{}", match.from, match.to)},
                             routine.is_rule ? Picture::Shape::box : Picture::Shape::ellipse,
                             routine.is_rule ? Picture::Tone::rule : Picture::Tone::plain});
    }

    std::size_t token_node(const Piece& piece) {
        const auto [from, to] = std::pair(piece.match.from, piece.match.to);
        const auto [entry, is_new] =
            leaves_.try_emplace({piece.terminal, from, to}, picture_.nodes.size());
        if (!is_new) return entry->second;
        const Span span =
            from == to ? Span{} : Span{tokens_.spans[from].begin, tokens_.spans[to - 1].end};
        return picture_.add(
            {{token_caption(graph_.terminals[piece.terminal].name, source_.text(span))},
             Picture::Shape::box,
             Picture::Tone::token});
    }

    const GrammarGraph& graph_;
    const Network& network_;
    const Source& source_;
    const Tokens& tokens_;
    Picture picture_{"forest"};
    std::map<Match, std::size_t> matches_;
    std::map<std::tuple<TerminalId, Position, Position>, std::size_t> leaves_;
};

}  // namespace

std::string token_caption(const std::string& name, std::string_view text) {
    std::string literal = in_quotes(text);
    return name.starts_with('\'') ? literal : name + " " + literal;
}

void write_tree_as_text(const SyntaxTree& tree, Output& output) {
    Outline outline(output);
    std::size_t depth = 0;
    tree.walk(
        [&](const Vertex& node, std::size_t, bool is_last) {
            outline.line(depth++, is_last) << with_names(tree, node, caption(tree, node)) << "\n";
        },
        [&](const Vertex&) { --depth; });
}

void write_tree_as_sexp(const SyntaxTree& tree, Output& output, SexpForm form) {
    const bool is_labelled = form == SexpForm::labelled;
    bool is_root = true;
    tree.walk(
        [&](const Vertex& node, std::size_t, bool) {
            if (!std::exchange(is_root, false)) output << " ";
            if (is_labelled && !tree.field(node).empty()) output << tree.field(node) << ":";
            if (node.is_token()) {
                (output << (is_bare(node) ? "" : "(")).json(tree.text(node));
            } else {
                output << "("
                       << (is_labelled && !tree.label(node).empty() ? tree.label(node)
                                                                    : tree.name(node));
            }
        },
        [&](const Vertex& node) { output << (is_bare(node) ? "" : ")"); });
}

void write_tree_as_json(const SyntaxTree& tree, Output& output) {
    const ShownOffsets offsets(*tree.source);
    tree.walk(
        [&](const Vertex& node, std::size_t index, bool) {
            write_node_keys(tree, node, offsets, output << (index == 0 ? "{" : ",{"));
            if (!is_bare(node)) output << ",\"children\":[";
        },
        [&](const Vertex& node) { output << (is_bare(node) ? "}" : "]}"); });
}

void write_tree_as_nodes(const SyntaxTree& tree, std::string_view keys, Output& output) {
    const ShownOffsets offsets(*tree.source);
    std::vector<std::size_t> path;
    std::size_t id = 0;
    tree.walk(
        [&](const Vertex& node, std::size_t, bool) {
            output << "{" << keys << "\"id\":" << id << ",\"parent\":";
            path.empty() ? output << "null" : output << path.back();
            write_node_keys(tree, node, offsets, output << ",");
            output << "}\n";
            path.push_back(id++);
        },
        [&](const Vertex&) { path.pop_back(); });
}

Picture picture_of(const SyntaxTree& tree) {
    Picture picture{"tree"};
    std::vector<std::size_t> path;
    tree.walk(
        [&](const Vertex& node, std::size_t, bool) {
            const std::size_t id =
                picture.add({{caption(tree, node)},
                             Picture::Shape::box,
                             node.is_token() ? Picture::Tone::token : Picture::Tone::rule});
            if (!tree.label(node).empty())
                picture.nodes[id].lines.push_back("-> " + tree.label(node));
            if (!path.empty()) picture.edges.push_back({path.back(), id, false, tree.field(node)});
            path.push_back(id);
        },
        [&](const Vertex&) { path.pop_back(); });
    return picture;
}

Picture picture_of(const SharedForest& forest, const GrammarGraph& graph, const Network& network,
                   const Source& source, const Tokens& tokens) {
    return ForestPainter(graph, network, source, tokens).paint(forest);
}

}  // namespace grd
