#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>

#include "diagrams/diagrams.hpp"
#include "diagrams/levels.hpp"
#include "diagrams/track.hpp"
#include "notation/bnf/printer.hpp"
#include "pages/page.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

constexpr int diagram_margin = 12;

std::string anchor_of(const GrammarGraph& graph, RuleId rule) {
    const Rule& own = graph.rules[rule];
    return as_markup("rule-" + own.name +
                     (own.first_instance ? fmt::format("-{}", index_of(rule)) : ""));
}

std::string count_in_words(const Node& repeat) {
    if (repeat.is_permutation) return "in any order";
    if (repeat.max == unbounded)
        return repeat.min > 1 ? fmt::format("at least {} times", repeat.min) : "";
    if (repeat.min == repeat.max) return fmt::format("{} times", repeat.min);
    return fmt::format("{} to {} times", std::max(repeat.min, 1U), repeat.max);
}

bool is_member(const GrammarGraph& graph, const Node& node) {
    if (node.kind != NodeKind::sequence) return false;
    const NodeId bracket = graph.nodes[node.parent].parent;
    return bracket != no_id<NodeId> && graph.nodes[bracket].is_permutation;
}

const char* occurrence_in_words(Occurs occurs) {
    constexpr std::array words{"once", "at most once", "any number", "at least once"};
    return words[static_cast<std::size_t>(occurs)];
}

// Recurses for each level of brackets, which are limited.
Track track_of(const GrammarGraph& graph, NodeId id, bool with_links) {
    const Node& node = graph.nodes[id];
    if (node.guard() != nullptr) return Track::box(node.guard()->text, true, "");
    if (node.terminal != no_id<TerminalId>)
        return Track::box(graph.terminals[node.terminal].name, true, "");
    if (node.kind == NodeKind::call)
        return Track::box(graph.rules[node.callee].full_name(), false,
                          with_links ? anchor_of(graph, node.callee) : "");
    std::vector<Track> parts;
    for (const NodeId part : syntax_of(graph, id))
        parts.push_back(track_of(graph, part, with_links));
    if (is_member(graph, node)) parts.push_back(Track::remark(occurrence_in_words(node.occurs)));
    if (const std::string levels = levels_in_words(graph, id); !levels.empty())
        parts.push_back(Track::remark(levels));
    if (node.kind == NodeKind::sequence) return Track::row(parts);
    if (node.kind == NodeKind::choice) return Track::fork(parts);
    if (node.max == 0) return {};
    parts.resize(2);
    const Track rounds =
        node.max == 1 ? parts[0] : Track::loop(parts[0], parts[1], count_in_words(node));
    return node.min == 0 ? Track::fork({{}, rounds}) : rounds;
}

// Between a bar at each end.
Track diagram_of(const GrammarGraph& graph, RuleId rule, bool with_links) {
    constexpr int lead = 14;
    constexpr int half_bar = 8;
    const Track body = track_of(graph, graph.rules[rule].body, with_links);
    Track whole{body.width + (2 * lead), half_bar, body.drop + half_bar, body.drop,
                fmt::format(R"(<path d="M0 {0}v{1}M0 0h{2}M{3} {4}h{2}m0 {0}v{1}"/>)", -half_bar,
                            2 * half_bar, lead, lead + body.width, body.drop)};
    whole.place(body, lead, 0);
    return whole;
}

std::string as_svg(const Track& track, std::string_view head) {
    const int width = track.width + (2 * diagram_margin);
    const int height = track.up + track.down + (2 * diagram_margin);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" class="railroad" width="{0}" height="{1}" viewBox="{2} {3} {0} {1}">{4}{5}</svg>)",
        width, height, -diagram_margin, -diagram_margin - track.up, head, track.svg);
}

}  // namespace

std::string railroad_of(const GrammarGraph& graph, RuleId rule) {
    return as_svg(diagram_of(graph, rule, true), "");
}

void write_railroad_as_svg(const GrammarGraph& graph, OnlyRule only, Output& output) {
    constexpr int heading = 14;
    constexpr int heading_character = 9;
    Track sheet;
    for (const RuleId rule : rules_to_draw(graph, only)) {
        const std::string& name = graph.rules[rule].full_name();
        const int top = sheet.svg.empty() ? 0 : sheet.down + (2 * diagram_margin);
        sheet.svg += fmt::format(R"(<text class="name" id="{}" y="{}">{}</text>)",
                                 anchor_of(graph, rule), top + heading, as_markup(name));
        sheet.width =
            std::max(sheet.width, heading_character * static_cast<int>(display_width(name)));
        const Track diagram = diagram_of(graph, rule, !only);
        sheet.place(diagram, 0, top + heading + diagram_margin + diagram.up);
        sheet.svg += '\n';
    }
    const std::string head = fmt::format(
        R"(<style>{0}{1}</style><rect class="paper" x="{2}" y="{2}" width="100%" height="100%"/>)",
        page_file("colors.css"), page_file("railroad.css"), -diagram_margin);
    output << as_svg(sheet, head) << "\n";
}

void write_railroad_as_page(const GrammarGraph& graph, OnlyRule only, Output& output) {
    const auto link_to = [&](RuleId rule) {
        const std::string name = as_markup(graph.rules[rule].full_name());
        return only ? name : fmt::format(R"(<a href="#{}">{}</a>)", anchor_of(graph, rule), name);
    };
    std::map<RuleId, std::set<RuleId>> callers;
    for (const Node& node : graph.nodes) {
        if (node.kind == NodeKind::call) callers[node.callee].insert(node.owner);
    }
    std::vector<std::pair<std::string, std::string>> entries;  // by their names in small letters
    std::string sections;
    for (const RuleId rule : rules_to_draw(graph, only)) {
        std::vector<std::string> users;
        for (const RuleId caller : callers[rule]) users.push_back(link_to(caller));
        std::string key = graph.rules[rule].full_name();
        for (char& letter : key)
            letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
        entries.emplace_back(std::move(key), link_to(rule));
        sections += fmt::format("<section id=\"{}\"><h2>{}</h2>{}<p>{}</p></section>\n",
                                anchor_of(graph, rule), as_markup(graph.rules[rule].full_name()),
                                as_svg(diagram_of(graph, rule, !only), ""),
                                users.empty() ? "" : "Used in " + joined(users, ", "));
    }
    std::ranges::sort(entries);
    std::string index;
    for (const auto& entry : entries) index += entry.second + "\n";
    std::string tokens;
    for (const Terminal& terminal : graph.terminals) {
        if (!terminal.names.empty())
            tokens += fmt::format("<dt>{}</dt><dd>{}</dd>\n", as_markup(terminal.names[0]),
                                  as_markup(terminal.spelling));
    }
    write_page("railroad.html",
               {{"title", as_markup(graph.files[FileId{}]->name())},
                {"index", index},
                {"levels", levels_as_table(graph)},
                {"rules", sections},
                {"tokens", tokens}},
               output);
}

}  // namespace grd
