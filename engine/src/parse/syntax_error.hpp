// Why an input is no sentence.
#pragma once

#include "analysis/token_set.hpp"
#include "core/tables.hpp"
#include "scan/tokens.hpp"

namespace grd {

struct Rejection {
    Position at = 0;               // of the first token with which no sentence can continue
    TokenSet expected;             // exactly the tokens that could
    std::optional<RuleId> inside;  // the innermost rule that is begun and cannot end here
};

// Runs the input again up to `at`, so that parses that succeed pay nothing for error messages.
[[nodiscard]] Rejection explain_rejection(const GrammarGraph& graph, Tables& tables,
                                          const Tokens& tokens, Position at);

// `tokens` must have its spans.
[[nodiscard]] Diagnostic describe_rejection(const GrammarGraph& graph, const Source& source,
                                            const Tokens& tokens, const Rejection& rejection);

// The token at a position as JSON names it: a character that starts no token is written as a
// literal.
[[nodiscard]] std::string found_name(const GrammarGraph& graph, const Source& source,
                                     const Tokens& tokens, Position at);

// The token's span; past the last token, where the scan failed or else just after that token.
[[nodiscard]] Span span_at(const Tokens& tokens, Position at);

}  // namespace grd
