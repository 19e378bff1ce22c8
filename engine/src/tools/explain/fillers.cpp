#include "tools/explain/fillers.hpp"

#include <algorithm>
#include <cctype>
#include <string>
#include <utility>

namespace grd::explaining {
namespace {

bool is_made_of_letters(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, [](char byte) {
        return byte == '_' || std::isalpha(static_cast<unsigned char>(byte)) != 0;
    });
}

// As an operator is.
bool is_made_of_signs(std::string_view text) {
    return !text.empty() && text.find_first_not_of("!#$%&*+-./:<=>?@\\^|~") == std::string::npos;
}

}  // namespace

FillerFinder::FillerFinder(const PointGraph& graph, Stepper& stepper, const Replay& replay,
                           const Plausibility& plausibility)
    : graph_(graph),
      stepper_(stepper),
      line_(replay.line()),
      error_(replay.stop()),
      plausibility_(plausibility) {}

std::map<Position, std::vector<RuleId>> FillerFinder::rules_at(Position at) {
    constexpr Position longest_match = 400;
    constexpr std::uint64_t most_steps = 200'000;
    Threads threads;
    for (const RuleId rule : graph_.graph.rules.ids()) {
        const Part& part = graph_.parts[part_of(rule)];
        if (!graph_.graph.rules[rule].variant_of &&
            graph_.points[part.start].first.contains(line_[at].kind))
            threads.push_back({part.asked});
    }
    const Stepper::Mark mark = stepper_.mark();
    const std::uint64_t last_step = stepper_.steps + most_steps;
    std::map<PartId, Position> longest;
    Threads next;
    for (Position end = at; end <= std::min(line_.last(), at + longest_match); ++end) {
        stepper_.step(threads, end, line_.lookahead(line_[end]), next);
        for (const PartId part : stepper_.reports()) longest[part] = end;
        if (next.empty() || stepper_.steps > last_step) break;
        threads.swap(next);
    }
    stepper_.forget_since(mark);
    std::map<Position, std::vector<RuleId>> found;
    for (const auto& [part, end] : longest) {
        const auto rule = static_cast<RuleId>(part);
        // The first rule of a terminal spells all of it, and the others only its ending.
        const auto terminal = graph_.graph.rules[rule].spells;
        const bool is_ending =
            terminal &&
            graph_.graph.rules[static_cast<RuleId>(index_of(rule) - 1)].spells == terminal;
        if (end > at && !is_ending) found[end].push_back(rule);
    }
    return found;
}

// A dozen rules may match one name. The two cheapest stand for them.
void FillerFinder::add_rules(Position at, std::vector<Piece>& pieces) {
    constexpr std::size_t most_for_an_end = 2;
    // Each change looks through the others, which along a chain of rules would be quadratic.
    constexpr std::size_t most_alike = 100;
    for (auto& [end, rules] : rules_[at] = rules_at(at)) {
        std::ranges::stable_sort(
            rules, {}, [&](RuleId rule) { return plausibility_.cost_of({.rule = rule}); });
        rules.resize(std::min(rules.size(), most_alike));
        for (std::size_t i = 0; i < std::min(rules.size(), most_for_an_end); ++i)
            pieces.push_back({{.rule = rules[i]}, end, &rules});
    }
}

bool FillerFinder::is_new_literal(const std::string& text) const {
    return std::ranges::none_of(graph_.graph.terminals, [&](const Terminal& terminal) {
        return terminal.kind == TerminalKind::literal && terminal.spelling == text;
    });
}

// A keyword that the grammar lacks is scanned as a name, and an operator as its characters.
void FillerFinder::add_new_literals(Position at, std::vector<Piece>& pieces) const {
    constexpr std::size_t longest_literal = 20;
    const GrammarGraph& graph = graph_.graph;
    const std::string_view first = line_.text(at);
    const bool is_word = is_made_of_letters(first);
    const bool is_unknown = line_[at].kind == no_token(graph) && !first.empty();
    NewItem item{.pieces = {std::string(first)}, .is_keyword = is_word && !graph.scannerless};
    const auto offer = [&](Position end) {
        if (item.text().size() <= longest_literal && is_new_literal(item.text()))
            pieces.push_back({item, end, &no_rules_});
    };
    const auto is_joined = [&](Position next) {
        return next < line_.last() && line_[next].span.begin == line_[next - 1].span.end &&
               item.pieces.size() <= longest_literal;
    };
    if (is_unknown || (graph.scannerless && !is_word)) offer(at + 1);
    // Later words are names far more often than keywords.
    if (at > error_ || (is_word && is_unknown && !graph.scannerless)) return;
    Position end = at + 1;
    if (is_word) {
        for (; graph.scannerless && is_joined(end) && is_made_of_letters(line_.text(end)); ++end)
            item.pieces.emplace_back(line_.text(end));
        offer(end);
    }
    while (is_made_of_signs(first) && is_joined(end) && is_made_of_signs(line_.text(end))) {
        item.pieces.emplace_back(line_.text(end));
        if (++end >= error_) offer(end);
    }
}

const std::vector<FillerFinder::Piece>& FillerFinder::pieces_at(Position at) {
    if (const auto known = pieces_.find(at); known != pieces_.end()) return known->second;
    std::vector<Piece> pieces;
    const GrammarGraph& graph = graph_.graph;
    for (const TerminalId terminal : graph.terminals.ids()) {
        const NewItem item{.terminal = terminal};
        // Without a scanner, most terminals are classes of characters that the author never wrote.
        if (std::ranges::binary_search(graph.terminals[terminal].tokens, line_[at].kind) &&
            (!graph.scannerless || plausibility_.mentions(item) > 0))
            pieces.push_back({item, at + 1, &no_rules_});
    }
    add_new_literals(at, pieces);
    add_rules(at, pieces);
    return pieces_[at] = std::move(pieces);
}

std::map<Position, std::vector<Filler>> FillerFinder::from(Position start) {
    constexpr std::size_t most_items = 7;
    constexpr std::size_t most_for_an_end = 4;
    constexpr std::size_t most_ends = 40;
    std::map<Position, std::vector<Filler>> found{{start, {Filler()}}};
    std::size_t ends = 0;
    for (auto& [at, fillers] : found) {
        std::ranges::stable_sort(fillers, {}, &Filler::cost);
        fillers.resize(std::min(fillers.size(), most_for_an_end));
        if (at >= line_.last() || ++ends > most_ends) continue;
        for (const Filler& filler : fillers) {
            if (filler.items.size() == most_items) continue;
            for (const Piece& piece : pieces_at(at)) {
                // Only a change's first item is kept from being a name as well.
                if (piece.item.is_keyword && at != start && at < error_) continue;
                Filler& longer = found[piece.end].emplace_back(filler);
                longer.cost += plausibility_.cost_of(piece.item);
                if (at != start)
                    longer.cost += plausibility_.cost_of_pair(filler.items.back(), piece.item);
                longer.items.push_back(piece.item);
                longer.alike.push_back(piece.alike);
            }
        }
    }
    return found;
}

}  // namespace grd::explaining
