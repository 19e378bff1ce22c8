#include "compile/scan/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "compile/scan/automaton.hpp"
#include "compile/scan/line_ends.hpp"
#include "runtime/scan/open_token.hpp"
#include "runtime/scan/tokeniser.hpp"
#include "support/sorted.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

class DfaScanner final : public Scanner {
public:
    DfaScanner(const GrammarGraph& graph, const Limits& limits)
        : lexicon_(build_lexicon(graph, limits)),
          nouns_(scan_rule_nouns(graph)),
          reads_cr_as_lf_(reads_cr_as_lf(graph)) {}

    [[nodiscard]] Tokens run(const Source& source, Keep keep, Meter* meter) const override {
        const std::string_view text = source.text();
        if (has_cr_for_lf(text)) {
            std::string converted(text);
            std::ranges::replace(converted, '\r', '\n');
            return scan(Source(source.name(), std::move(converted)), keep, meter);
        }
        return tokenise(lexicon_, text, keep, meter);
    }

    [[nodiscard]] std::optional<OpenToken> open_token(
        const Source& source, Span matched,
        const std::function<bool(TokenId)>& is_expected) const override {
        std::string_view rest = source.text().substr(matched.begin);
        std::string converted;
        if (has_cr_for_lf(source.text())) {
            converted = rest;
            std::ranges::replace(converted, '\r', '\n');
            rest = converted;
        }
        const auto open = open_match(lexicon_, rest, matched.end - matched.begin, is_expected);
        if (!open) return std::nullopt;
        return OpenToken{nouns_[open->rule], matched.begin + open->length};
    }

private:
    [[nodiscard]] bool has_cr_for_lf(std::string_view text) const {
        return reads_cr_as_lf_ && text.find('\n') == std::string_view::npos &&
               text.find('\r') != std::string_view::npos;
    }

    Lexicon lexicon_;
    std::vector<std::string> nouns_;
    bool reads_cr_as_lf_;
};

// What the word would be scanned as if it were no keyword, in each mode that has it.
std::vector<TerminalId> runners_up(const Automaton& automaton, TerminalId keyword,
                                   std::string_view word) {
    std::vector<TerminalId> found;
    for (Dfa::State state : automaton.dfa.starts) {
        for (const char32_t code : to_code_points(word))
            state = automaton.dfa.next(state, automaton.alphabet.class_of(code));
        const std::vector<std::uint32_t>& matches = automaton.matches[state];
        if (matches.size() < 2 || automaton.rules[matches[0]]->terminal != keyword) continue;
        if (const auto other = automaton.rules[matches[1]]->emits) found.push_back(*other);
    }
    return found;
}

// A soft keyword keeps its own token, and the identifier matches that token too.
void soften_keywords(GrammarGraph& graph, const Limits& limits) {
    const Automaton automaton(graph, limits);
    for (const auto& [id, where] : graph.soft_keywords) {
        const Terminal& keyword = graph.terminals[id];
        if (keyword.skipped) {
            throw Failure("bad-soft-keyword",
                          fmt::format("{} is never a token: it is skipped, or scanned as another",
                                      keyword.name),
                          graph.locate(where));
        }
        const std::vector<TerminalId> identifiers = runners_up(automaton, id, keyword.spelling);
        if (identifiers.empty()) {
            throw Failure(
                "bad-soft-keyword",
                fmt::format("{} can only be a keyword: no other token, such as ID, matches it",
                            keyword.name),
                graph.locate(where));
        }
        for (const TerminalId identifier : identifiers) {
            graph.terminals[identifier].tokens.push_back(keyword.own_token);
            sort_and_deduplicate(graph.terminals[identifier].tokens);
        }
    }
}

}  // namespace

std::vector<std::string> scan_rule_nouns(const GrammarGraph& graph) {
    std::vector<std::string> nouns;
    for (const ScanMode& mode : graph.modes) {
        for (const ScanRule& rule : mode.rules) {
            const std::string& name = graph.terminals[rule.emits.value_or(rule.terminal)].name;
            const bool is_nameless = name.starts_with('/') || name.starts_with('\'');
            const char* const sort = rule.emits || rule.is_prefix ? "token" : "comment";
            nouns.push_back(is_nameless ? sort : name);
        }
    }
    return nouns;
}

std::unique_ptr<Scanner> make_scanner(GrammarGraph& graph, const Limits& limits) {
    if (graph.scannerless) return spell_out_terminals(graph, limits);
    if (!graph.soft_keywords.empty()) soften_keywords(graph, limits);
    return std::make_unique<DfaScanner>(graph, limits);
}

}  // namespace grd
