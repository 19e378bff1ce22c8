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
#include "runtime/scan/tokeniser.hpp"
#include "support/sorted.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

class DfaScanner final : public Scanner {
public:
    DfaScanner(const GrammarGraph& graph, const Limits& limits)
        : lexicon_(build_lexicon(graph, limits)), reads_cr_as_lf_(reads_cr_as_lf(graph)) {}

    [[nodiscard]] Tokens run(const Source& source, Keep keep, Meter* meter) const override {
        const std::unique_ptr<Source> other = converted(source);
        return tokenise(lexicon_, (other ? *other : source).text(), keep, meter);
    }

    [[nodiscard]] const Lexicon* lexicon() const override { return &lexicon_; }

    [[nodiscard]] std::unique_ptr<Source> converted(const Source& source) const override {
        const std::string_view text = source.text();
        if (!reads_cr_as_lf_ || text.find('\n') != std::string_view::npos ||
            text.find('\r') == std::string_view::npos)
            return nullptr;
        std::string changed(text);
        std::ranges::replace(changed, '\r', '\n');
        return std::make_unique<Source>(source.name(), std::move(changed));
    }

private:
    Lexicon lexicon_;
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

std::unique_ptr<Scanner> make_scanner(GrammarGraph& graph, const Limits& limits) {
    if (graph.scannerless) return spell_out_terminals(graph, limits);
    if (!graph.soft_keywords.empty()) soften_keywords(graph, limits);
    return std::make_unique<DfaScanner>(graph, limits);
}

}  // namespace grd
