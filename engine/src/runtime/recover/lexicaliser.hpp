// Follows each reading of the soft tokens for as long as the parser can take it.
//
// With `SOFT('>>')`, the text `A<B<C>> x` has the readings `>>` and `> >`. Each has a scanner state
// and a parser configuration of its own. The one that is furthest behind moves next, and two that
// come to the same states go on as one. A soft token is only tried where the parser could take it,
// so a regex costs nothing where only a division can stand.
//
// Invariant: the readings are kept in order of preference, which is that of their first difference.
// Cost: a step of the parser for each token of each reading that is alive, of which there is
// nearly always one.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/parse/gss_parser.hpp"
#include "runtime/recover/lexicalisations.hpp"
#include "runtime/recover/rescanner.hpp"
#include "support/limit.hpp"

namespace grd {

// All that decides how a parse goes on.
struct Checkpoint {
    Configuration parser;
    ScanState scanner;

    bool operator<(const Checkpoint& other) const {
        return scanner.key() == other.scanner.key() ? parser < other.parser
                                                    : scanner.key() < other.scanner.key();
    }
};

// `readings` bounds those that are alive at once.
[[nodiscard]] Lexicalisations lexicalise(GssParser& parser, Rescanner& scanner,
                                         const Limit& readings);

// The next token of the reading that gets furthest. It looks only so far ahead.
[[nodiscard]] ScannedToken best_next_token(GssParser& parser, Rescanner& scanner,
                                           const Checkpoint& from);

}  // namespace grd
