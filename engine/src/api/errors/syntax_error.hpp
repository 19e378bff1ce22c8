// Why an input is no sentence.
#pragma once

#include <grd/grammar.hpp>

#include "analysis/sets/token_set.hpp"
#include "compile/scan/scanner.hpp"
#include "runtime/parse/expected.hpp"
#include "runtime/scan/tokens.hpp"

namespace grd {

struct Rejection {
    Position at = 0;               // of the first token with which no sentence can continue
    TokenSet expected;             // exactly the tokens that could
    std::optional<RuleId> inside;  // a rule that all the readings are in
    // Without a scanner, what is expected, with the name of a terminal for its long classes.
    std::vector<std::string> by_terminals{};
    // The texts of DESCRIBE for what could come, and the tokens that they leave unsaid.
    std::vector<std::string> descriptions{};
    std::optional<TokenSet> undescribed{};
};

// Where the readings are in several rules, `inside` is the start rule, for a SharedRuleFinder to
// narrow.
[[nodiscard]] Rejection rejection_from(const GrammarGraph& graph, const Tables& tables, Position at,
                                       const Continuations& found);

// Each needs the spans of the tokens.
[[nodiscard]] SyntaxError describe_rejection(const GrammarGraph& graph, const Source& source,
                                             const Tokens& tokens, const Rejection& rejection,
                                             const Scanner& scanner);
[[nodiscard]] SyntaxError describe_scan_error(const GrammarGraph& graph, const Source& source,
                                              const Tokens& tokens, const Scanner& scanner);
// Points at the innermost bracket that is open at the error, if nothing later closes it.
void note_unclosed_bracket(const GrammarGraph& graph, const Source& source, const Tokens& tokens,
                           Position at, Diagnostic& error);

// The token at a position as JSON names it: a character that starts no token is written as a
// literal.
[[nodiscard]] std::string found_name(const GrammarGraph& graph, const Source& source,
                                     const Tokens& tokens, Position at);

}  // namespace grd
