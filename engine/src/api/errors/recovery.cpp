#include "api/errors/recovery.hpp"

#include <fmt/format.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/errors/descriptions.hpp"
#include "api/errors/permutation_notes.hpp"
#include "api/errors/shared_rule.hpp"
#include "api/errors/syntax_error.hpp"
#include "runtime/recover/repaired_tree.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

// An inserted token brings its own gap, which is worth a word where it is all that changes, or is
// a line break that the text does not have.
std::string describe_replacement(const GrammarGraph& graph, TokenId first_skipped, const Edit& edit,
                                 const std::string& skipped, const std::string& inserted) {
    const Spacing spacing = spacing_of(graph.terminals);
    const Gap gap = spacing.gap_before(edit.inserted[0]);
    const bool is_new =
        first_skipped != no_token(graph) && gap != spacing.gap_before(first_skipped);
    if (is_new && edit.inserted.size() == 1 && edit.skips_one_token &&
        spacing.plain(edit.inserted[0]) == spacing.plain(first_skipped)) {
        const char* const usual =
            spacing.gap_before(first_skipped) == Gap::none ? "a space" : "no line break";
        const char* const other = gap == Gap::none ? "no space" : "a line break";
        return fmt::format("went on as if {} stood before {}", gap == Gap::space ? usual : other,
                           skipped);
    }
    return fmt::format("went on as if {} were {}{}", skipped,
                       is_new && gap == Gap::line_break ? "a line break and " : "", inserted);
}

Note describe_edit(const GrammarGraph& graph, const Source& source, const Mistake& mistake) {
    constexpr std::size_t longest_shown = 40;
    const Edit& edit = mistake.edit;
    std::vector<std::string> names;
    names.reserve(edit.inserted.size());
    for (const TokenId token : edit.inserted) names.push_back(graph.token_names[token]);
    // A run of descriptions would not read as a run of tokens.
    if (names.size() == 1) names[0] = token_in_words(graph, names[0]);
    const std::string inserted = clipped(joined(names, " "), longest_shown);

    const bool is_at_end =
        mistake.undone.empty() && mistake.context.kinds[mistake.at] == end_of_input;
    std::string message = fmt::format("went on as if {} stood {}", inserted,
                                      is_at_end ? "at the end" : "before this");
    if (edit.first_skipped) {
        const std::string_view text = source.text(edit.span);
        std::string skipped = in_quotes(clipped(text, longest_shown));
        if (text.empty())
            skipped = *edit.first_skipped == no_token(graph)
                          ? "this indentation"
                          : token_in_words(graph, graph.token_names[*edit.first_skipped]);
        message = edit.inserted.empty()
                      ? "went on without " + skipped
                      : describe_replacement(graph, *edit.first_skipped, edit, skipped, inserted);
    }
    return {message,
            mistake.undone.empty() ? std::nullopt : std::optional(source.locate(edit.span))};
}

// The tokens before a mistake, with the earlier ones mended.
std::vector<TokenId> read_before(const Mistake& mistake, const Repairs& repairs) {
    const TokenId* const kinds = repairs.kept.kinds.data();
    std::vector<TokenId> read;
    Position from = 0;
    for (const Mistake* earlier = repairs.mistakes.data(); earlier != &mistake; ++earlier) {
        const Edit& edit = earlier->edit;
        read.insert(read.end(), kinds + from, kinds + edit.at);
        read.insert(read.end(), edit.inserted.begin(), edit.inserted.end());
        from = edit.at;
    }
    read.insert(read.end(), kinds + from, kinds + mistake.edit.at);
    read.insert(read.end(), mistake.undone.begin(), mistake.undone.end());
    return read;
}

}  // namespace

Repairs repairs_of(const Language& language, const Source& source, Tables& tables,
                   std::size_t most) {
    const Lexicon* const lexicon = language.scanner().lexicon();
    const Lexicon characters =
        lexicon == nullptr ? build_lexicon(language.graph(), language.limits()) : Lexicon();
    const std::unique_ptr<Source> converted = language.scanner().converted(source);
    Rescanner scanner(lexicon == nullptr ? characters : *lexicon,
                      (converted ? *converted : source).text(), tables.meter());
    return find_repairs(tables, scanner, most);
}

std::optional<FirstRepair> first_repair(const Parse& parse, Meter& meter) {
    ParserPool::Loan loan(parse.language().tables(Returns::filtered), &meter);
    const Repairs repairs = repairs_of(parse.language(), *parse.source(), loan.tables(), 2);
    const bool is_only = repairs.mistakes.size() == 1;
    if (repairs.mistakes.empty() || (is_only && !repairs.make_a_sentence)) return std::nullopt;
    return FirstRepair{repairs.mistakes.front().edit, is_only};
}

Recovery recover(const Parse& parse, bool builds_tree) {
    const Language& language = parse.language();
    const GrammarGraph& graph = language.graph();
    const Limits& limits = language.limits();
    const Source& source = *parse.source();
    ParserPool::Loan loan(language.tables(Returns::filtered), parse.meter());
    const Repairs repairs = repairs_of(language, source, loan.tables(), limits.errors.most);

    // Forced production mode can reject an input before its first mistake, or without one.
    Recovery recovery;
    const std::optional<SyntaxError>& plain = parse.error();
    if (!plain) return recovery;
    recovery.errors.push_back(*plain);
    if (repairs.mistakes.empty()) return recovery;
    SharedRuleFinder rules(graph, loan.tables());
    for (const Mistake& mistake : repairs.mistakes) {
        Rejection rejection =
            rejection_from(graph, loan.tables(), mistake.at, {mistake.expected, mistake.states});
        rules.narrow(rejection, read_before(mistake, repairs));
        SyntaxError error =
            describe_rejection(graph, source, mistake.context, rejection, language.scanner());
        note_members(language.analysis(), loan.tables(), mistake.states, mistake.context,
                     mistake.at, error.diagnostic);
        const Location& place = error.diagnostic.location;
        const Location& first = recovery.errors.front().diagnostic.location;
        if (&mistake != repairs.mistakes.data() || place.line != first.line ||
            place.column != first.column)
            recovery.errors.push_back(std::move(error));
        std::vector<Note>& notes = recovery.errors.back().diagnostic.notes;
        const bool is_last = &mistake == &repairs.mistakes.back();
        if (is_last && repairs.gave_up && repairs.mistakes.size() >= limits.errors.most) {
            notes.push_back(
                {fmt::format("the rest is skipped, after {}; --limit errors=N allows more",
                             counted(repairs.mistakes.size(), "error"))});
        } else if (is_last && !repairs.make_a_sentence) {
            notes.push_back({"found no repair, so there is no tree"});
        } else {
            notes.push_back(describe_edit(graph, source, mistake));
        }
    }
    if (builds_tree && repairs.make_a_sentence) {
        recovery.tree = std::make_shared<SyntaxTree>(
            SyntaxTree{{}, language.shared_graph(), parse.source()}.with_shaped(
                repaired_tree(loan.parser(), repairs, parse.parser_options(true))));
    }
    return recovery;
}

}  // namespace grd
