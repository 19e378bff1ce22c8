#include "lsp/keywords.hpp"

#include <algorithm>
#include <memory>

#include "api/errors/recovery.hpp"
#include "api/parse_meter.hpp"
#include "lsp/input_file.hpp"
#include "runtime/parse/expected.hpp"
#include "runtime/recover/repairer.hpp"
#include "text/utf8.hpp"

namespace grdp::lsp {
namespace {

// It recurses as deep as the pattern's brackets, which `max_nesting` bounds.
bool append_only_text(const grd::Pattern& pattern, std::string& text) {
    if (const auto characters = pattern.single_characters()) {
        constexpr char32_t most_cases = 4;
        std::vector<std::string> folded;
        for (const auto& [first, last] : characters->ranges()) {
            if (last - first >= most_cases || !grd::is_scalar_value(first) ||
                !grd::is_scalar_value(last))
                return false;
            for (char32_t code = first; code <= last; ++code) folded.push_back(grd::to_utf8(code));
        }
        if (folded.size() > 1) std::ranges::transform(folded, folded.begin(), grd::fold_case);
        if (folded.empty() || std::ranges::count(folded, folded[0]) != std::ssize(folded))
            return false;
        text += folded[0];
        return true;
    }
    using Sort = grd::Pattern::Kind;
    const bool is_run = pattern.kind == Sort::sequence ||
                        (pattern.kind == Sort::choice && pattern.parts.size() == 1) ||
                        (pattern.kind == Sort::repeat && pattern.min == 1 && pattern.max == 1);
    return is_run && std::ranges::all_of(pattern.parts, [&](const grd::Pattern& part) {
               return append_only_text(part, text);
           });
}

// The parser is asked in the way that finds the texts of DESCRIBE, with each keyword as its own
// description. That goes by terminals and not by tokens, so it tells a soft keyword from a name,
// and works without a scanner.
std::vector<std::string> keywords_after(const grd::GrammarGraph& graph, const grd::Tables& tables,
                                        const grd::Continuations& found, bool is_at_start) {
    std::vector<std::string> texts;
    for (const grd::Terminal& terminal : graph.terminals) {
        const std::string text = only_text_of(terminal).value_or("");
        const bool is_letter = graph.scannerless && grd::count_code_points(text) == 1;
        texts.push_back(is_word_like(text) && !is_letter ? text : "");
    }
    const std::vector<std::string_view> of_terminals(texts.begin(), texts.end());
    std::vector<std::string_view> of_rules;
    for (const grd::Rule& rule : graph.rules)
        of_rules.push_back(rule.spells ? of_terminals[index_of(*rule.spells)] : "");
    const auto words =
        grd::expected_in_words(tables, found, is_at_start, {of_rules, of_terminals}).descriptions;
    return {words.begin(), words.end()};
}

std::vector<grd::TokenId> repaired_before(const grd::Repairs& repairs, std::size_t offset) {
    std::vector<grd::TokenId> tokens;
    auto mistake = repairs.mistakes.begin();
    for (grd::Position at = 0; at <= repairs.kept.count(); ++at) {
        for (; mistake != repairs.mistakes.end() && mistake->edit.at == at; ++mistake) {
            const grd::Edit& edit = mistake->edit;
            if (edit.span.begin < offset && edit.span.begin < edit.span.end)
                tokens.insert(tokens.end(), edit.inserted.begin(), edit.inserted.end());
        }
        if (at == repairs.kept.count() || repairs.kept.spans[at].begin >= offset) break;
        tokens.push_back(repairs.kept.kinds[at]);
    }
    return tokens;
}

}  // namespace

std::optional<std::string> only_text_of(const grd::Terminal& terminal) {
    std::string text;
    if (terminal.delimiters || !append_only_text(terminal.pattern, text) || text.empty())
        return std::nullopt;
    // In any case, a literal is best spelled as its author did.
    return grd::fold_case(terminal.spelling) == grd::fold_case(text) ? terminal.spelling : text;
}

bool is_word_like(std::string_view text) {
    const std::u32string codes = grd::to_code_points(text);
    const auto is_letter = [&](std::size_t at) {
        return at < codes.size() && codes[at] != '_' && grd::is_name_start(codes[at]);
    };
    return is_letter(0) || (codes.size() > 2 && (is_letter(1) || is_letter(2)));
}

// A character that begins no token is put in the word's place. Recovery then stops there, with the
// scanner's modes and blocks as they would be for any token.
std::vector<std::string> keywords_at(InputFile& input, grd::Span word) {
    const grd::Language& language = input.language();
    const std::string before(input.shown().lines.text().substr(0, word.begin));
    const std::string after(input.shown().lines.text().substr(word.end));
    const std::size_t offset = source_for(language, before)->text().size();
    grd::ParseMeter meter(language.graph(), language.limits(), before.size() + after.size());
    grd::Parse parse(language, source_for(language, before + '\x01' + after), grd::Mode::prototype,
                     grd::Keep::kinds, &meter);
    if (parse.accepted()) return {};
    const grd::Span first_error = parse.tokens().span_at(parse.error_position());
    if (first_error.begin > offset) return {};
    grd::ParserPool::Loan loan(language.tables(grd::Returns::filtered), &meter);
    grd::Tables& tables = loan.tables();
    const auto after_tokens = [&](const std::vector<grd::TokenId>& prefix) {
        return keywords_after(language.graph(), tables, grd::continuations_after(tables, prefix),
                              prefix.empty());
    };
    // With no error before the word, nothing needs repair. With INDENTATION, recovery is asked all
    // the same, for the block tokens of a line that does not scan.
    if (first_error.begin == offset && !language.graph().layout) {
        const grd::TokenId* const kinds = parse.tokens().kinds.data();
        return after_tokens({kinds, kinds + parse.error_position()});
    }

    const grd::Repairs probed =
        grd::repairs_of(language, *parse.source(), tables, language.limits().errors.most);
    bool follows_error = false;
    for (const grd::Mistake& mistake : probed.mistakes) {
        const grd::Span at = mistake.context.span_at(mistake.at);
        if (at.begin == offset && at.end > at.begin) {
            auto words =
                keywords_after(language.graph(), tables, {mistake.expected, mistake.states},
                               mistake.at == 0 && !follows_error);
            if (!words.empty()) return words;
        }
        follows_error |= at.begin < offset;
    }
    // Just after another error, that character can mislead its repair, or be skipped with it.
    const auto holds_word = [&](const Leaf& leaf) {
        // A comment's span lacks the blanks at its end.
        const std::size_t end =
            leaf.terminal
                ? leaf.span.end
                : std::min(before.find_first_not_of(" \t", leaf.span.end), before.size() + 1);
        return leaf.span.begin < word.begin && word.begin < end;
    };
    if (!follows_error || std::ranges::any_of(input.leaves(), holds_word)) return {};
    const auto plain = source_for(language, before + after);
    return after_tokens(repaired_before(
        grd::repairs_of(language, *plain, tables, language.limits().errors.most), offset));
}

}  // namespace grdp::lsp
