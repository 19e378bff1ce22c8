#include "compile/scan/scanner.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "compile/scan/line_ends.hpp"
#include "compile/scan/soft_keywords.hpp"
#include "compile/scan/token_copies.hpp"
#include "runtime/scan/open_token.hpp"
#include "runtime/scan/tokeniser.hpp"

namespace grd {
namespace {

class DfaScanner final : public Scanner {
public:
    DfaScanner(const GrammarGraph& graph, const Limits& limits)
        : lexicon_(build_lexicon(graph, limits)),
          nouns_(scan_rule_nouns(graph)),
          reads_cr_as_lf_(reads_cr_as_lf(graph)) {}

    [[nodiscard]] Tokens run(const Source& source, Keep keep, Meter* meter) const override {
        const std::unique_ptr<Source> other = converted(source);
        return tokenise(lexicon_, (other ? *other : source).text(), keep, meter);
    }

    [[nodiscard]] const Lexicon* lexicon() const override { return &lexicon_; }

    [[nodiscard]] std::unique_ptr<Source> converted(const Source& source) const override {
        const std::string_view text = source.text();
        if (!has_cr_for_lf(text)) return nullptr;
        std::string changed(text);
        std::ranges::replace(changed, '\r', '\n');
        return std::make_unique<Source>(source.name(), std::move(changed));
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
    if (has_soft_tokens(graph.terminals)) find_keywords_among_soft_tokens(graph, limits);
    if (!graph.soft_keywords.empty()) soften_keywords(graph, limits);
    add_token_copies(graph);
    return std::make_unique<DfaScanner>(graph, limits);
}

}  // namespace grd
