#include "runtime/scan/tokeniser.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "runtime/scan/layout.hpp"
#include "runtime/scan/matcher.hpp"

namespace grd {
namespace {

class Tokeniser {
public:
    Tokeniser(const Lexicon& lexicon, std::string_view text, Meter* meter, Stride stride)
        : lexicon_(lexicon), text_(text), matcher_(lexicon, text, meter, stride) {}

    template <bool KeepsSpans>
    Tokens run() {
        constexpr std::size_t bytes_for_a_token = 4;  // a guess
        Tokens tokens;
        tokens.kinds.make_room((text_.size() / bytes_for_a_token) + 1);
        if constexpr (KeepsSpans) tokens.spans.make_room(text_.size() / bytes_for_a_token);
        const std::size_t size = text_.size();
        const std::size_t careful_end = lexicon_.end_cell == 0 ? size + 1 : size;
        const Lexicon::Mode* mode = lexicon_.modes.data();
        for (std::size_t begin = 0;;) {
            begin = matcher_.after_blanks(*mode, begin);
            if (begin == size) break;
            Lexeme found{Lexicon::careful, begin};
            if (begin >= matcher_.failed_until() && !mode->may_be_nested(text_.data() + begin))
                found.yields = matcher_.run_to_the_end(mode->start, found.end)[Lexicon::quick_cell];
            if (found.yields > Lexicon::skipped || found.end == begin || found.end == careful_end) {
                found = matcher_.match(begin, modes_, tokens.error);
                if (tokens.error) break;
                mode = &lexicon_.modes[modes_.current()];
            }
            if (found.yields != Lexicon::skipped) {
                tokens.kinds.push_back(static_cast<TokenId>(found.yields));
                if constexpr (KeepsSpans) tokens.spans.push_back(Span::between(begin, found.end));
            }
            begin = found.end;
        }
        tokens.kinds.push_back(tokens.error ? lexicon_.no_token : end_of_input);
        return tokens;
    }

private:
    using Lexeme = Matcher::Lexeme;

    const Lexicon& lexicon_;
    std::string_view text_;

    Matcher matcher_;
    ModeStack modes_;
};

}  // namespace

// An empty token, such as INDENT, shares its gap with the token after it.
void mark_gaps(Tokens& tokens, Spacing spacing, std::string_view text) {
    Gap gap = Gap::none;
    std::size_t from = 0;
    for (Position at = 0; at < tokens.count(); ++at) {
        const Span span = tokens.spans[at];
        gap = std::max(gap, gap_in(text.substr(from, span.begin - from)));
        tokens.kinds[at] = spacing.copy_of(tokens.kinds[at], gap);
        if (span.begin < span.end) gap = Gap::none;
        from = span.end;
    }
}

Tokens tokenise(const Lexicon& lexicon, std::string_view text, Keep keep, Meter* meter,
                Stride stride) {
    Tokeniser tokeniser(lexicon, text, meter, stride);
    if (lexicon.spacing.matters()) {
        Tokens tokens = tokeniser.run<true>();
        if (!lexicon.layout.roles.empty())
            tokens = with_layout(tokens, lexicon, text, Keep::kinds_and_spans);
        mark_gaps(tokens, lexicon.spacing, text);
        if (keep == Keep::kinds) tokens.spans = {};
        return tokens;
    }
    if (!lexicon.layout.roles.empty())
        return with_layout(tokeniser.run<true>(), lexicon, text, keep);
    return keep == Keep::kinds ? tokeniser.run<false>() : tokeniser.run<true>();
}

}  // namespace grd
