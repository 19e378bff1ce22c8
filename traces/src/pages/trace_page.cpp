#include "pages/trace_page.hpp"

#include "api/forest/readings.hpp"
#include "pages/page.hpp"
#include "text/utf8.hpp"
#include "traces/trace_formats.hpp"
#include "traces/tree_formats.hpp"

namespace grd {
namespace {

constexpr std::size_t most_ambiguities = 30;
constexpr std::size_t most_rival_rows = 300;

template <class Values, class Write>
void write_list(const Values& values, Output& output, const Write& write) {
    std::string_view separator;
    output << "[";
    for (const auto& value : values) {
        output << std::exchange(separator, ",");
        write(value);
    }
    output << "]";
}

void write_span(Span span, Output& output) {
    output << "[" << span.begin << "," << span.end << "]";
}

// Nodes share their labels and places in the grammar, as sites.
void write_nodes(const Trace& trace, Output& output) {
    std::map<std::tuple<Trace::Kind, std::string_view, FileId, std::uint32_t, std::uint32_t>,
             std::size_t>
        numbers;
    std::vector<const Trace::Node*> sites;
    write_list(trace.nodes, output << "\"nodes\":", [&](const Trace::Node& node) {
        const auto [site, is_new] = numbers.try_emplace(
            {node.kind, node.label, node.where.file, node.where.span.begin, node.where.span.end},
            sites.size());
        if (is_new) sites.push_back(&node);
        output << "[" << site->second << "," << node.depth << "," << node.at << ","
               << ((node.ok ? 1U : 0U) | (node.cut ? 2U : 0U));
        if (node.ends) write_set_as_json(*node.ends, output << ",");
        if (node.kind == Trace::Kind::token && node.ok)
            output << ",[" << std::max(node.at, node.end) << "]";
        if (node.reuses != Trace::none && node.ends) output << "," << node.reuses;
        output << "]";
    });
    write_list(sites, output << ",\"sites\":", [&](const Trace::Node* site) {
        (output << "{\"kind\":").json(name_of(site->kind)) << ",\"label\":";
        output.json(site->label) << ",\"file\":" << index_of(site->where.file) << ",\"span\":";
        write_span(site->where.span, output);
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
    write_list(rows, output, [&](const Row& row) {
        const SyntaxTree::Node& node = row.second;
        (output << "{\"depth\":" << row.first.size() - 1 << ",\"label\":")
            .json(with_names(tree, node,
                             node.is_token() ? token_caption(tree.name(node),
                                                             clipped(tree.text(node), longest_text))
                                             : tree.name(node)));
        write_span(node.span,
                   output << ",\"token\":" << (node.is_token() ? "true" : "false") << ",\"span\":");
        output << "}";
    });
}

void write_ambiguity(const Forest& forest, const Ambiguity& place, Output& output) {
    const Diagnostic warning = forest.describe_one(place);
    (output << "{\"message\":").json(warning.message)
        << ",\"line\":" << warning.location.line << ",\"column\":" << warning.location.column;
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
    write_span(span, output << "],\"span\":");
    output << "}";
}

void write_data(const Trace& trace, const GrammarGraph& graph, const Source& source, Parse& parse,
                Output& output) {
    const auto write_source = [&](const Source& file) {
        (output << "{\"name\":").json(file.name()) << ",\"text\":";
        output.json(file.text()) << "}";
    };
    write_list(graph.files,
               output << "{\"grammar\":", [&](const auto& file) { write_source(*file); });
    output << ",\"input\":";
    write_source(source);
    const Tokens& tokens = parse.tokens_with_spans();
    write_list(tokens.spans, output << ",\"tokens\":", [&](Span span) {
        output << span.begin << "," << span.end;
    });
    write_nodes(trace, output << ",\"capped\":" << (trace.reached_cap ? "true" : "false") << ",");
    output << ",\"error\":";
    if (const auto& error = parse.error()) {
        const Location& location = error->diagnostic.location;
        (output << "{\"message\":").json(error->diagnostic.message)
            << ",\"line\":" << location.line << ",\"column\":" << location.column
            << ",\"at\":" << parse.error_position() << ",\"span\":";
        write_span(tokens.span_at(parse.error_position()), output);
    }
    output << (parse.error() ? "}" : "null");
    std::vector<Ambiguity> places;
    if (parse.accepted()) places = parse.ambiguous_places();
    std::ranges::sort(places, {}, &Ambiguity::from);
    output << ",\"ambiguousPlaces\":" << places.size() << ",\"ambiguities\":";
    places.resize(std::min(places.size(), most_ambiguities));
    write_list(places, output,
               [&](const Ambiguity& place) { write_ambiguity(parse.forest(), place, output); });
    output << "}";
}

}  // namespace

void write_trace_as_page(const Trace& trace, const GrammarGraph& graph, const Source& source,
                         Parse& parse, Output& output) {
    // JSON has < only in strings. Without it, no text can end the script element that holds the
    // data.
    std::string data;
    for (const char byte :
         captured([&](Output& json) { write_data(trace, graph, source, parse, json); })) {
        if (byte == '<') {
            data += "\\u003c";
        } else {
            data += byte;
        }
    }
    write_page("trace.html", {{"title", as_markup(source.name())}, {"data", std::move(data)}},
               output);
}

}  // namespace grd
