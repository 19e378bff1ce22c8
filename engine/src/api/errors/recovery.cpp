#include "api/errors/recovery.hpp"

#include <fmt/format.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/errors/file_hints.hpp"
#include "api/errors/shared_rule.hpp"
#include "api/errors/syntax_error.hpp"
#include "runtime/recover/repaired_tree.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

Note describe_edit(const GrammarGraph& graph, const Source& source, const Tokens& tokens,
                   const Mistake& mistake) {
    constexpr std::size_t longest_shown = 40;
    const Edit& edit = mistake.edit;
    std::vector<std::string> names;
    names.reserve(edit.inserted.size());
    for (const TokenId token : edit.inserted) names.push_back(graph.token_names[token]);
    const std::string inserted = clipped(joined(names, " "), longest_shown);

    Span span = tokens.span_at(edit.at);
    if (edit.deleted > 0) span.end = tokens.spans[edit.at + edit.deleted - 1].end;
    const std::string deleted = in_quotes(clipped(source.text(span), longest_shown));
    std::string message = fmt::format("went on as if {} were {}", deleted, inserted);
    if (edit.deleted == 0)
        message = fmt::format("went on as if {} stood {}", inserted,
                              edit.at == tokens.count() ? "at the end" : "before this");
    if (edit.inserted.empty()) message = "went on without " + deleted;
    return {message, edit.at == mistake.at ? std::nullopt : std::optional(source.locate(span))};
}

// The tokens before a mistake, with the earlier ones mended.
std::vector<TokenId> read_before(const Mistake& mistake, const Repairs& repairs,
                                 const Tokens& tokens) {
    const TokenId* const kinds = tokens.kinds.data();
    std::vector<TokenId> read;
    Position from = 0;
    for (const Mistake* earlier = repairs.mistakes.data(); earlier != &mistake; ++earlier) {
        const Edit& edit = earlier->edit;
        read.insert(read.end(), kinds + from, kinds + edit.at);
        read.insert(read.end(), edit.inserted.begin(), edit.inserted.end());
        from = edit.at + edit.deleted;
    }
    read.insert(read.end(), kinds + from, kinds + mistake.at);
    return read;
}

}  // namespace

Recovery recover(const Parse& parse, bool builds_tree) {
    const Language& language = parse.language();
    const GrammarGraph& graph = language.graph();
    const Limits& limits = language.limits();
    const Source& source = *parse.source();
    const Tokens tokens = language.scanner().scan(source, Keep::everything, parse.meter());
    ParserPool::Loan loan(language.tables(Returns::filtered), parse.meter());
    const Repairs repairs = find_repairs(loan.tables(), tokens.kinds, limits.errors.most);

    Recovery recovery;
    SharedRuleFinder rules(graph, loan.tables());
    for (const Mistake& mistake : repairs.mistakes) {
        Rejection rejection =
            rejection_from(graph, loan.tables(), mistake.at, {mistake.expected, mistake.states});
        rules.narrow(rejection, read_before(mistake, repairs, tokens));
        Diagnostic& error = recovery.errors
                                .emplace_back(describe_rejection(graph, source, tokens, rejection,
                                                                 language.scanner()))
                                .diagnostic;
        if (recovery.errors.size() == 1)
            add_file_hints(language.scanner(), source, tokens, rejection, error);
        std::vector<Note>& notes = error.notes;
        const Span found = tokens.span_at(mistake.at);
        const bool is_last = &mistake == &repairs.mistakes.back();
        if (is_last && repairs.gave_up && repairs.mistakes.size() >= limits.errors.most) {
            notes.push_back(
                {fmt::format("the rest is skipped, after {}; --limit errors=N allows more",
                             counted(repairs.mistakes.size(), "error"))});
        } else if (is_last && !repairs.make_a_sentence) {
            notes.push_back({"found no repair, so there is no tree"});
        } else if (found.begin < found.end || tokens.fault_at(mistake.at).empty()) {
            notes.push_back(describe_edit(graph, source, tokens, mistake));
        }
    }
    // Only forced production mode, or a bracket that is never closed, can reject what has no
    // mistake.
    if (const auto& error = parse.error(); error && recovery.errors.empty()) return {{*error}};
    if (builds_tree && repairs.make_a_sentence) {
        recovery.tree = std::make_shared<SyntaxTree>(
            SyntaxTree{{}, language.shared_graph(), parse.source()}.with_shaped(
                repaired_tree(loan.parser(), tokens, repairs, parse.parser_options(true))));
    }
    return recovery;
}

}  // namespace grd
