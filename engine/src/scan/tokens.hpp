// A scanned input.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/ids.hpp"
#include "text/source.hpp"

namespace grd {

struct ScanError {
    Span span;
    std::string unclosed;  // "string" or "comment" if the span opens one that never ends
};

struct Tokens {
    // One more than there are tokens: the last is `end_of_input`, or `no_token` after an error.
    std::vector<TokenId> kinds;
    std::vector<Span> spans;  // empty unless asked for, as recognition needs none
    std::optional<ScanError> error;

    [[nodiscard]] Position count() const { return size32(kinds) - 1; }
};

enum class Keep { kinds, kinds_and_spans };

}  // namespace grd
