#include "tools/explain/explain.hpp"

#include <algorithm>
#include <string>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"
#include "tools/explain/candidates.hpp"

namespace grd::test {
namespace {

// An input on the points of a grammar.
struct OnPoints {
    OnPoints(const Language& language, const std::string& text)
        : parse(language, source_of(text), Mode::prototype, Keep::kinds),
          points(language.graph()),
          stepper(points, nullptr),
          line(parse) {
        stepper.allow(unbounded);
    }

    [[nodiscard]] explaining::Replay replay_to(Position place) {
        return {stepper, points, line, {points.graph.start}, place};
    }

    Parse parse;
    explaining::PointGraph points;
    explaining::Stepper stepper;
    explaining::TokenLine line;
};

bool reads_to_the_end(explaining::Replay& replay, Position from) {
    return replay.run(replay.arrivals(from), from, unbounded).end ==
           explaining::Progress::End::accepted;
}

// The change as an author would make it.
std::string with_change_written(std::string text, const GrammarGraph& graph,
                                const explaining::Site& site,
                                const explaining::GrammarChange& change) {
    using Kind = explaining::Site::Kind;
    std::string items = " ";
    for (const explaining::NewItem& item : change.items) {
        if (item.rule != no_id<RuleId>) {
            items += graph.rules[item.rule].name + " ";
        } else {
            items += (item.pieces.empty() ? graph.terminals[item.terminal].name
                                          : "'" + item.text() + "'") +
                     " ";
        }
    }
    const auto around = [&](NodeId first, const std::string& before, const std::string& after) {
        text.insert(graph.nodes[site.last].where.span.end, after);
        return text.insert(graph.nodes[first].where.span.begin, before);
    };
    const Span run = graph.nodes[site.node].where.through(graph.nodes[site.last].where).span;
    switch (site.kind) {
        case Kind::optional: return around(site.node, " [ ", " ] ");
        case Kind::replace: return around(site.node, " ( ", " |" + items + ") ");
        case Kind::add_before: return around(site.last, " [" + items + "] ", "");
        case Kind::add_after: return around(site.last, "", " [" + items + "] ");
        case Kind::repeat:
            return around(site.node, "",
                          " {" + items + text.substr(run.begin, run.end - run.begin) + " } ");
        case Kind::extension: items = " " + graph.rules[site.rule].name + items; break;
        case Kind::alternate: break;
    }
    return text.insert(graph.nodes[graph.nodes[site.node].children[0]].where.span.begin,
                       items + "| ");
}

}  // namespace

TEST_CASE("the points accept what the interpreter does, and every input has an explanation") {
    std::size_t rejected = 0;
    for (unsigned seed = 0; seed < scaled(360); ++seed) {
        RandomGrammar grammar(seed, {.guards = seed % 3 == 0,
                                     .preferences = seed % 4 == 0,
                                     .permutations = seed % 5 == 0,
                                     .templates = seed % 7 == 0});
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        for (const std::string& text : grammar.inputs(4, 6)) {
            INFO(grammar.text << text);
            OnPoints on(*language, text);
            explaining::Replay replay = on.replay_to(0);
            REQUIRE(reads_to_the_end(replay, 0) == on.parse.accepted());
            const Explanation answer =
                on.parse.accepted() ? explain_place(on.parse, size32(text) / 2) : explain(on.parse);
            if (on.parse.accepted() && !text.empty()) {
                REQUIRE(answer.open.front().at.rule == language->graph().rules[RuleId{}].name);
                // A counted repeat that several calls share is put down to the first of them.
                const bool has_counts =
                    grammar.text.find('@') != std::string::npos || seed % 5 == 0;
                for (const OpenRule& rule : answer.open)
                    REQUIRE((has_counts || !rule.at.after.empty()));
            }
            rejected += answer.error ? 1U : 0U;
        }
    }
    CHECK(rejected > scaled(300));
}

TEST_CASE("a change that is spliced in does what it does when it is written") {
    std::size_t accepted = 0;
    std::size_t tried = 0;
    for (unsigned seed = 0; seed < scaled(120); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text);
        for (const std::string& text : grammar.inputs(3, 6)) {
            OnPoints on(*language, text);
            if (on.parse.accepted()) continue;
            explaining::Replay replay = on.replay_to(on.line.last());
            const explaining::Sites sites(on.points, false);
            const auto candidates =
                find_candidates(on.points, on.stepper, replay, sites, unbounded);
            for (std::size_t i = 0; i < std::min<std::size_t>(candidates.size(), 8); ++i) {
                const auto& change = candidates[grammar.random.below(candidates.size())].change;
                const explaining::Site& site = sites.all[change.site];
                // An empty alternate has no place in the text to write before.
                const Node& node = on.points.graph.nodes[site.node];
                if (node.kind == NodeKind::choice &&
                    on.points.graph.nodes[node.children[0]].children.empty())
                    continue;
                const std::string changed =
                    with_change_written(grammar.text, language->graph(), site, change);
                INFO(grammar.text << changed << text);
                const explaining::Splice splice(on.points, on.stepper, site, change);
                const bool is_accepted = reads_to_the_end(replay, 0);
                REQUIRE(is_accepted == accepts(changed, text));
                accepted += is_accepted ? 1U : 0U;
                ++tried;
            }
        }
    }
    CHECK(accepted > scaled(100));
    CHECK(tried - accepted > scaled(100));
}

TEST_CASE("a long input is explained in steps that are linear, however it recurses") {
    for (const std::string grammar : {"s ::= 'a' s | 'a' .", "s ::= s t | t . t ::= 'a' ."}) {
        constexpr Position length = 150'000;
        const auto language = load(grammar);
        OnPoints on(*language, std::string(length, 'a'));
        explaining::Replay replay = on.replay_to(length);
        CHECK(replay.stop() == length);
        CHECK(reads_to_the_end(replay, replay.first_kept()));
        CHECK(on.stepper.steps < std::size_t{40} * length);
    }
}

}  // namespace grd::test
