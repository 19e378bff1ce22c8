#include "pages/page_data.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "api/forest/readings.hpp"

#include "text/utf8.hpp"
#include "traces/trace_formats.hpp"
#include "traces/tree_formats.hpp"

namespace grd {
namespace {

constexpr std::size_t most_ambiguities = 30;
constexpr std::size_t most_rival_rows = 300;

// Of a long set, only its two ends.
void pack_ends(Position at, std::span<const Position> ends, PackedNumbers& packed) {
    constexpr std::size_t first_few = 4;
    constexpr std::size_t most = 32;
    packed << ends.size();
    for (std::size_t i = 0; i < ends.size(); ++i) {
        if (i == first_few && ends.size() > most) i = ends.size() - (most - first_few);
        packed << ends[i] - std::exchange(at, ends[i]);
    }
}

void pack_outcome(const Trace::Node& node, std::size_t id, PackedNumbers& packed) {
    const bool has_matched = node.kind == Trace::Kind::token && node.ok;
    const bool is_reuse = node.reuses != Trace::none;
    std::size_t flags = 0;
    for (const bool flag : {is_reuse, node.ends || has_matched, node.folded, node.cut, node.ok})
        flags = (2 * flags) + (flag ? 1 : 0);
    packed << flags;
    const Position end = std::max(node.at, node.end);
    if (has_matched) pack_ends(node.at, {&end, 1}, packed);
    if (node.ends) pack_ends(node.at, *node.ends, packed);
    if (is_reuse) packed.add_difference(id, node.reuses);
}

// Nodes share their labels and places in the grammar, as sites.
void write_nodes(const Trace& trace, Output& output) {
    std::map<std::tuple<Trace::Kind, std::string, RuleId, FileId, std::uint32_t, std::uint32_t>,
             std::size_t>
        numbers;
    std::vector<const Trace::Node*> sites;
    PackedNumbers packed;
    for (std::size_t id = 0; id < trace.nodes.size(); ++id) {
        const Trace::Node& node = trace.nodes[id];
        const auto [site, is_new] =
            numbers.try_emplace({node.kind, label_with_chain(node), node.rule, node.where.file,
                                 node.where.span.begin, node.where.span.end},
                                sites.size());
        if (is_new) sites.push_back(&node);
        packed << site->second << (id == 0 ? 0 : trace.nodes[id - 1].depth + 1 - node.depth);
        packed.add_difference(id == 0 ? 0 : trace.nodes[id - 1].at, node.at);
        pack_outcome(node, id, packed);
    }
    packed.write(output << "\"nodes\":");
    write_json_list(sites, output << ",\"sites\":", [&](const Trace::Node* site) {
        (output << "{\"kind\":").json(name_of(site->kind)) << ",\"label\":";
        write_extent_keys(site->where, output.json(label_with_chain(*site)) << ",");
        if (site->rule != no_id<RuleId>) output << ",\"rule\":" << index_of(site->rule);
        output << "}";
    });
}

// Breadth first, so that a tree too large to show loses its lowest levels; then put in preorder.
void write_rival(const SyntaxTree& tree, std::span<const SyntaxTree::Node> top, Output& output) {
    constexpr std::size_t longest_text = 40;
    using Row = std::pair<std::vector<std::size_t>, SyntaxTree::Node>;  // its path first
    std::vector<Row> rows;
    const auto add_children = [&](std::vector<std::size_t> path,
                                  std::span<const SyntaxTree::Node> children) {
        for (path.push_back(0); path.back() < std::min(children.size(), most_rival_rows);
             ++path.back())
            rows.emplace_back(path, children[path.back()]);
    };
    add_children({}, top);
    for (std::size_t i = 0; i < rows.size() && rows.size() < most_rival_rows; ++i)
        add_children(rows[i].first, tree.children(rows[i].second));
    std::ranges::sort(rows, {}, &Row::first);
    write_json_list(rows, output, [&](const Row& row) {
        const SyntaxTree::Node& node = row.second;
        (output << "{\"depth\":" << row.first.size() - 1 << ",\"label\":")
            .json(with_names(tree, node,
                             node.is_token() ? token_caption(tree.name(node),
                                                             clipped(tree.text(node), longest_text))
                                             : tree.name(node)));
        write_json_span(node.span, output << ",\"token\":" << (node.is_token() ? "true" : "false")
                                          << ",\"span\":");
        output << "}";
    });
}

void write_ambiguity(const GrammarGraph& graph, const Forest& forest, const Ambiguity& place,
                     Output& output) {
    const Diagnostic warning = forest.describe_one(place);
    (output << "{\"message\":").json(warning.message)
        << ",\"line\":" << warning.location.line << ",\"column\":" << warning.location.column;
    if (place.choice) {
        const Node& chosen = graph.nodes[place.chosen];
        (output << R"(,"choice":{"rule":)").json(graph.shown_name(chosen.owner)) << ",";
        write_extent_keys(chosen.where, output);
        output << "}";
    }
    Span span = forest.span_of(place);
    output << ",\"rivals\":[";
    if (const std::vector<SyntaxTree> rivals = forest.rivals_at(place); !rivals.empty()) {
        const auto [parent, one, other] = find_divergence(rivals[0], rivals[1]);
        if (!one.empty()) span = {one.front().span.begin, one.back().span.end};
        if (!one.empty() || !other.empty()) {
            write_rival(rivals[0], one, output);
            write_rival(rivals[1], other, output << ",");
        }
    }
    write_json_span(span, output << "],\"span\":");
    output << "}";
}

}  // namespace

PackedNumbers& PackedNumbers::operator<<(std::size_t number) {
    constexpr std::size_t base = 32;
    for (; number >= base; number /= base) digits_ += static_cast<char>('#' + (number % base));
    digits_ += static_cast<char>(']' + number);
    return *this;
}

void write_json_span(Span span, Output& output) {
    output << "[" << span.begin << "," << span.end << "]";
}

void write_extent_keys(Extent extent, Output& output) {
    write_json_span(extent.span, output << "\"file\":" << index_of(extent.file) << ",\"span\":");
}

void write_source_data(const Source& source, Output& output) {
    (output << "{\"name\":").json(source.name()) << ",\"text\":";
    output.json(source.text()) << "}";
}

void write_trace_data(const Trace& trace, Parse& parse, Output& output) {
    PackedNumbers tokens;
    std::size_t offset = 0;
    for (const Span span : parse.tokens_with_spans().spans) {
        tokens.add_difference(std::exchange(offset, span.end), span.begin);
        tokens << span.end - span.begin;
    }
    tokens.write(output << "{\"tokens\":");
    write_nodes(trace, output << ",\"capped\":" << (trace.reached_cap ? "true," : "false,"));
    if (trace.focus) write_focus_as_json(*trace.focus, output << ",\"focus\":");
    if (!parse.accepted()) output << ",\"errorAt\":" << parse.error_position();
    output << "}";
}

void write_finding_keys(Parse& parse, Output& output) {
    output << "\"error\":";
    if (const auto& error = parse.error()) {
        const Location& location = error->diagnostic.location;
        (output << "{\"message\":").json(error->diagnostic.message)
            << ",\"line\":" << location.line << ",\"column\":" << location.column << ",\"span\":";
        write_json_span(parse.tokens_with_spans().span_at(parse.error_position()), output);
    }
    output << (parse.error() ? "}" : "null");
    std::vector<Ambiguity> places;
    if (parse.accepted()) places = parse.ambiguous_places();
    std::ranges::sort(places, {}, &Ambiguity::from);
    output << ",\"ambiguousPlaces\":" << places.size() << ",\"ambiguities\":";
    places.resize(std::min(places.size(), most_ambiguities));
    write_json_list(places, output, [&](const Ambiguity& place) {
        write_ambiguity(parse.language().graph(), parse.forest(), place, output);
    });
}

}  // namespace grd
