#include "tools/explain/piece.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "text/utf8.hpp"
#include "text/wording.hpp"
#include "tools/explain/quoting.hpp"

namespace grd::explaining {

std::vector<Tokens> cuts_of_piece(Parse& parse, Span piece) {
    const GrammarGraph& graph = parse.language().graph();
    const TokenLine line(parse);
    const auto is_layout = [&](TokenId kind, TerminalId LayoutTerminals::* role) {
        return graph.layout &&
               std::ranges::binary_search(graph.terminals[(*graph.layout).*role].tokens, kind);
    };
    std::vector<TokenLine::Token> taken;
    std::size_t depth = 0;
    for (Position at = 0; at <= line.last() && line[at].span.begin < piece.end; ++at) {
        const TokenLine::Token& token = line[at];
        const bool opens = is_layout(token.kind, &LayoutTerminals::indent);
        const bool closes = is_layout(token.kind, &LayoutTerminals::dedent);
        if (token.kind == end_of_input || token.span.end <= piece.begin ||
            (taken.empty() && (opens || closes)))
            continue;
        depth = opens ? depth + 1 : depth - (closes && depth > 0 ? 1 : 0);
        taken.push_back(token);
    }
    const auto cut = [&] {
        Tokens tokens;
        for (const TokenLine::Token& token : taken) {
            tokens.kinds.push_back(token.kind);
            tokens.spans.push_back(token.span);
        }
        tokens.kinds.push_back(end_of_input);
        return tokens;
    };
    if (taken.empty()) {
        throw Failure("usage", "the span holds no token", parse.source()->locate(piece));
    }
    std::vector<Tokens> cuts;
    cuts.push_back(cut());
    if (!graph.layout) return cuts;
    const Span end{taken.back().span.end, taken.back().span.end};
    if (!is_layout(taken.back().kind, &LayoutTerminals::newline))
        taken.push_back({graph.terminals[graph.layout->newline].own_token, end});
    taken.insert(taken.end(), depth, {graph.terminals[graph.layout->dedent].own_token, end});
    cuts.push_back(cut());
    return cuts;
}

InputRepair describe_repair(const GrammarGraph& graph, const Source& source, const Edit& edit,
                            bool is_enough) {
    constexpr std::size_t longest_shown = 40;
    InputRepair repair{.span = edit.span, .is_enough = is_enough};
    for (const TokenId token : edit.inserted) repair.inserted.push_back(graph.token_names[token]);
    const std::string inserted = clipped(joined(repair.inserted, " "), longest_shown);
    const std::string_view text = source.text(edit.span);
    if (!edit.first_skipped) {
        const bool is_blank = text.find_first_not_of(" \t\r\n") == std::string_view::npos;
        repair.text =
            fmt::format("insert {}{}", inserted,
                        is_blank ? "" : " before " + in_quotes(clipped(text, longest_shown)));
        return repair;
    }
    const std::string skipped = quoted_token(graph, *edit.first_skipped, text);
    repair.kind = edit.inserted.empty() ? InputRepair::Kind::remove : InputRepair::Kind::replace;
    repair.text = edit.inserted.empty() ? "remove " + skipped
                                        : fmt::format("replace {} with {}", skipped, inserted);
    // The copies of a token for each gap have one name.
    const Spacing spacing = spacing_of(graph.terminals);
    if (edit.inserted.size() == 1 && edit.skips_one_token &&
        *edit.first_skipped != no_token(graph) &&
        spacing.plain(edit.inserted[0]) == spacing.plain(*edit.first_skipped)) {
        const Gap gap = spacing.gap_before(edit.inserted[0]);
        const char* const other = gap == Gap::none ? "no space" : "a line break";
        repair.text =
            fmt::format("put {} before {}", gap == Gap::space ? "just a space" : other, skipped);
    }
    return repair;
}

std::optional<InputRepair> repair_of_piece(const PointGraph& graph, Stepper& stepper,
                                           Replay& replay, const Source& source) {
    constexpr Position most_followed = 2'000;
    constexpr std::size_t most_tokens_tried = 200;
    const Position at = replay.stop();
    const TokenLine::Token found = replay.line()[at];
    std::optional<Edit> best;
    Progress furthest{at + 1};
    const auto attempt = [&](const Threads& threads, std::vector<TokenId> inserted, bool skips) {
        if (threads.empty() || (skips && found.kind == end_of_input)) return;
        Progress outcome = replay.run(threads, skips ? at + 1 : at, at + most_followed);
        if (outcome.end == Progress::End::accepted) outcome.reached = unbounded;
        if (outcome <= furthest) return;
        furthest = outcome;
        best = {at, found.span, skips ? std::optional(found.kind) : std::nullopt,
                std::move(inserted), skips};
    };
    TokenSet expected(graph.graph);
    for (const Thread& thread : replay.all_at(at)) expected |= graph.points[thread.point].first;
    std::vector<TokenId> tokens = expected.members();
    tokens.resize(std::min(tokens.size(), most_tokens_tried));
    for (const bool skips : {false, true}) {
        if (skips) attempt(replay.arrivals(at), {}, true);
        for (const TokenId token : tokens) {
            Threads after;
            stepper.step(replay.arrivals(at), at, {token}, after);
            attempt(after, {token}, skips);
        }
    }
    if (!best) return std::nullopt;
    return describe_repair(graph.graph, source, *best, furthest.end == Progress::End::accepted);
}

}  // namespace grd::explaining
