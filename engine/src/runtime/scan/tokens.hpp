// A scanned input.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "support/buffer.hpp"
#include "support/ids.hpp"
#include "support/span.hpp"

namespace grd {

struct ScanError {
    Span span;
    std::string message{};  // empty for a character that starts no token
};

struct Tokens {
    // One more than there are tokens: the last is `end_of_input`, or `no_token` after an error.
    Buffer<TokenId> kinds{};
    Buffer<Span> spans{};  // empty unless asked for, as recognition needs none
    std::optional<ScanError> error{};

    [[nodiscard]] Position count() const { return size32(kinds) - 1; }

    // The token's span; past the last token, where the scan failed or else just after that token.
    [[nodiscard]] Span span_at(Position at) const {
        if (at < count()) return spans[at];
        if (error) return error->span;
        const std::uint32_t end = at == 0 ? 0 : spans.back().end;
        return {end, end};
    }
    // What is wrong with the text at a position, if more is known than that it is no token.
    [[nodiscard]] std::string fault_at(Position at) const {
        return at == count() && error ? error->message : "";
    }
};

enum class Keep { kinds, kinds_and_spans };
}  // namespace grd
