// Between the scanner's tokens and those of the public API, which go by their terminals' kinds.
#pragma once

#include <grd/grammar.hpp>

#include <span>

#include "api/language.hpp"

namespace grd {

// Both throw Failure for a grammar without a scanner.

[[nodiscard]] ScanResult scan_for_client(const Language& language, const Source& source,
                                         Meter& meter);
// Throws Failure too for a token that is of no kind, or out of place.
[[nodiscard]] Tokens tokens_from_client(const Language& language, const Source& source,
                                        std::span<const Token> given);

}  // namespace grd
