#include "runtime/scan/skipped.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/scan/matcher.hpp"

namespace grd {

std::vector<SkippedPiece> skipped_between(const Lexicon& lexicon, std::string_view text,
                                          Slice<Span> tokens) {
    std::vector<SkippedPiece> pieces;
    Matcher matcher(lexicon, text, nullptr);
    ModeStack modes;
    std::size_t at = 0;
    const auto match = [&] {
        std::optional<ScanError> error;
        const std::size_t end = matcher.match(at, modes, error).end;
        return error ? text.size() : end;
    };
    // In a repaired input the modes can be wrong, and so a match can be too long.
    const auto skip_to = [&](std::size_t until) {
        while (at < until) {
            const std::size_t end = std::min(match(), until);
            add_skipped_match(text, Span::between(at, end), pieces);
            at = end;
        }
    };
    for (const Span token : tokens) {
        if (token.begin == token.end) continue;
        skip_to(token.begin);
        if (lexicon.modes.size() > 1) match();
        at = token.end;
    }
    skip_to(text.size());
    return pieces;
}

}  // namespace grd
