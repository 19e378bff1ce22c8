// Text to tokens.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grammar/graph.hpp"
#include "runtime/scan/tokens.hpp"
#include "support/meter.hpp"
#include "text/limits.hpp"

namespace grd {

// A token that begins and does not end.
struct OpenToken {
    std::string noun;
    std::size_t stop = 0;  // the offset of what it cannot take
};

class Scanner {
public:
    Scanner() = default;
    Scanner(const Scanner&) = delete;
    Scanner& operator=(const Scanner&) = delete;
    virtual ~Scanner() = default;

    // Reads as far as the text scans.
    [[nodiscard]] Tokens scan(const Source& source, Keep keep, Meter* meter = nullptr) const {
        return run(source, keep, meter);
    }

    // Null without a scanner, where the characters are the tokens.
    [[nodiscard]] virtual const Lexicon* lexicon() const { return nullptr; }
    // What is scanned in the source's place, if anything. Its offsets are the same.
    [[nodiscard]] virtual std::unique_ptr<Source> converted(const Source& /*source*/) const {
        return nullptr;
    }

    // The one that begins with a token's span, or with the empty span where no token was found.
    [[nodiscard]] virtual std::optional<OpenToken> open_token(
        const Source& /*source*/, Span /*matched*/,
        const std::function<bool(TokenId)>& /*is_expected*/) const {
        return std::nullopt;
    }

private:
    [[nodiscard]] virtual Tokens run(const Source& source, Keep keep, Meter* meter) const = 0;
};

// Settles which tokens each of the graph's terminals matches. Throws Failure for a soft keyword
// that no other token matches.
[[nodiscard]] std::unique_ptr<Scanner> make_scanner(GrammarGraph& graph, const Limits& limits);

// For a graph that has been through `make_scanner`.
[[nodiscard]] Lexicon build_lexicon(const GrammarGraph& graph, const Limits& limits);

// What a message calls the token of each of that lexicon's rules.
[[nodiscard]] std::vector<std::string> scan_rule_nouns(const GrammarGraph& graph);

// Whether a class of characters is too long to be shown as its ranges.
[[nodiscard]] bool goes_by_name(const CodePointSet& characters);

// For a SCANNERLESS grammar. Makes the graph's tokens the classes of characters that its terminals
// tell apart, and gives each terminal that is not a single character a hidden rule that spells it.
// The rules are deterministic, so a terminal has one derivation for each length that it can match.
[[nodiscard]] std::unique_ptr<Scanner> spell_out_terminals(GrammarGraph& graph,
                                                           const Limits& limits);

}  // namespace grd
