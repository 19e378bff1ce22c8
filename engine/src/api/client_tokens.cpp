#include "api/client_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>

#include "api/forest/syntax_tree.hpp"
#include "text/encoding.hpp"
#include "text/shown_offsets.hpp"
#include "text/utf8.hpp"

#include "api/errors/syntax_error.hpp"
#include "runtime/scan/tokeniser.hpp"

namespace grd {
namespace {

void require_scanner(const Language& language, const Source& source) {
    if (language.graph().scannerless)
        throw Failure("needs-scanner", "a grammar without a scanner has no tokens to give or take",
                      {.file = source.name()});
}

std::uint32_t kind_of_terminal(const GrammarGraph& graph, TerminalId terminal) {
    return kind_of_symbol(graph, TreeCell::symbol_of(TreeCell::Sort::token, terminal));
}

// Turns a client's offsets, which come in order, into those of the scanned text.
class OffsetReader {
public:
    explicit OffsetReader(const Source& source)
        : text_(source.text()), counts_characters_(is_bytes(source.encoding().name)) {}

    // Nothing for one that goes back, lies past the end, or splits a character.
    std::optional<std::size_t> move_to(std::size_t offset) {
        if (offset < given_) return std::nullopt;
        if (!counts_characters_) given_ = own_ = offset;
        for (; given_ < offset && own_ < text_.size(); ++given_)
            static_cast<void>(next_code_point(text_, own_));
        const bool is_inside =
            given_ == offset &&
            (own_ == text_.size() || (own_ < text_.size() && !is_continuation_byte(text_[own_])));
        return is_inside ? std::optional(own_) : std::nullopt;
    }

private:
    std::string_view text_;
    bool counts_characters_;
    std::size_t given_ = 0;
    std::size_t own_ = 0;
};

}  // namespace

ScanResult scan_for_client(const Language& language, const Source& source, Meter& meter) {
    require_scanner(language, source);
    const GrammarGraph& graph = language.graph();
    IdVector<TokenId, std::uint32_t> kinds(graph.token_names.size());
    for (const TerminalId id : graph.terminals.ids()) {
        if (!graph.terminals[id].skipped)
            kinds[graph.terminals[id].own_token] = kind_of_terminal(graph, id);
    }
    const Tokens tokens = language.scan(source, Keep::kinds_and_spans, &meter);
    const Spacing spacing = spacing_of(graph.terminals);
    const ShownOffsets offsets(source);
    ScanResult result;
    result.tokens.reserve(tokens.count());
    for (Position at = 0; at < tokens.count(); ++at) {
        const Span span = offsets.of(tokens.spans[at]);
        result.tokens.push_back({kinds[spacing.plain(tokens.kinds[at])], span.begin, span.end});
    }
    if (tokens.error)
        result.errors.push_back(
            describe_scan_error(graph, source, tokens, language.scanner()).diagnostic);
    return result;
}

Tokens tokens_from_client(const Language& language, const Source& source,
                          std::span<const Token> given) {
    require_scanner(language, source);
    const GrammarGraph& graph = language.graph();
    const auto refuse = [&](const Token& token, std::string_view fault) {
        return Failure("bad-token",
                       fmt::format("the token at index {} {}", &token - given.data(), fault),
                       {.file = source.name()});
    };
    Tokens tokens;
    OffsetReader offsets(source);
    for (const Token& token : given) {
        const auto terminal =
            static_cast<TerminalId>(token.kind - kind_of_terminal(graph, TerminalId{}));
        if (index_of(terminal) >= graph.terminals.size() || graph.terminals[terminal].skipped)
            throw refuse(token, "has a kind that is no token's");
        const auto begin = offsets.move_to(token.begin_offset);
        const auto end = offsets.move_to(token.end_offset);
        if (!begin || !end)
            throw refuse(token, "is out of order, lies outside the input or splits a character");
        tokens.kinds.push_back(graph.terminals[terminal].own_token);
        tokens.spans.push_back(Span::between(*begin, *end));
    }
    tokens.kinds.push_back(end_of_input);
    mark_gaps(tokens, spacing_of(graph.terminals), source.text());
    return tokens;
}

}  // namespace grd
