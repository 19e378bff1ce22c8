// Why an input is rejected, why a piece of it is not some rule, or how a place in it was read.
//
// The answer is plain data in the author's rules. A place in the grammar is an Extent, which
// `GrammarGraph::locate` turns into a line and a column, and a place in the input is a Span.
// The work is bounded by a count of steps, so the answer is the same on every run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/parse.hpp"

namespace grd {

// A place in one of a rule's alternates.
struct MarkedAlternate {
    std::string rule;
    Extent alternate;
    Extent item;  // the one after the mark, or else the empty extent at the alternate's end
    // The alternate as it is written, on one line. A long one is clipped far from the mark.
    std::string before;
    std::string after;
};

struct OpenRule {
    MarkedAlternate at;  // the mark is before the item that it is in, or waits for
    Span read;           // from where it began
    // It began with the next rule in the list, and has read nothing of its own.
    bool only_passes_on = false;
};

struct EndedRule {
    std::string rule;
    Extent where;  // of its name
    Span read;
    std::vector<std::string> could_take;  // the items that could have come next in it, as written
};

// A reading that is not the one shown, or that did not last.
struct RivalReading {
    MarkedAlternate at;
    Span read;                        // from where its rule began
    std::optional<Span> stopped_at;   // the token that it could not take
    std::vector<std::string> wanted;  // in place of that token
};

struct InputRepair {
    enum class Kind : std::uint8_t { insert, remove, replace };

    Kind kind = Kind::insert;
    Span span;                          // what is taken out, or else the token after the insertion
    std::vector<std::string> inserted;  // tokens by name
    std::string text;                   // such as "insert ')' before 'then'"
    bool is_enough = false;             // there is no further error
};

inline constexpr std::size_t most_suspects = 10;

struct Suspect {
    std::string rule;
    Extent where;        // the item to change, or the one that the change is next to
    std::string change;  // such as "add [ else_clause ] after block"
    std::string reason;  // the change, and what comes of it
    bool accepts = false;
    // Otherwise the token at which the input then fails, or at which the trial was ended.
    std::optional<Span> reaches;
    std::size_t further_accepted = 0;  // of the further inputs that are rejected without it
};

struct FurtherInput {
    std::shared_ptr<const Source> source;
    std::optional<SyntaxError> error;
};

struct Explanation {
    std::shared_ptr<const GrammarGraph> graph;
    std::shared_ptr<const Source> source;
    std::string as_rule;  // empty unless a piece was asked about
    Span piece;
    std::optional<SyntaxError> error;
    // The offending token, or the one that was asked about. None for an accepted input as a whole.
    std::optional<Span> place;
    std::string found;  // that token: its text in quotes, or its name if it has none

    std::vector<OpenRule> open;  // outermost first
    // The other readings that were alive at the error, or that also took the token asked about.
    std::vector<RivalReading> rivals;

    // Of an error.
    std::vector<EndedRule> ended;  // innermost first
    std::vector<MarkedAlternate> allowed;
    std::optional<RivalReading> near_miss;
    std::optional<InputRepair> repair;
    std::vector<Suspect> suspects;  // best first; a rule is there once
    std::vector<FurtherInput> further;

    // Of a place in an accepted input: the smallest ambiguity that covers it.
    std::optional<Diagnostic> ambiguity;
    std::vector<std::string> notes;  // what is missing from the answer, and why
};

// For any parse. The further ones are of the same language, and help to rank the suspects.
[[nodiscard]] Explanation explain(Parse& parse, const std::vector<Parse*>& further = {});
// For an accepted input: the first token that ends after the offset, or else the last one.
[[nodiscard]] Explanation explain_place(Parse& parse, std::uint32_t offset,
                                        const std::vector<Parse*>& further = {});
// For the tokens that overlap `piece`. Throws Failure if there are none.
[[nodiscard]] Explanation explain_as(Parse& parse, RuleId rule, Span piece,
                                     const std::vector<Parse*>& further = {});

}  // namespace grd
