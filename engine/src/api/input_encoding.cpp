#include "api/input_encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "api/language.hpp"
#include "api/parse_meter.hpp"

namespace grd {
namespace {

// Recurses for each level of the pattern's brackets, which are limited.
template <class Test>
bool has_character_set(const Pattern& pattern, const Test& test) {
    return test(pattern.characters) || std::ranges::any_of(pattern.parts, [&](const Pattern& part) {
               return has_character_set(part, test);
           });
}

// A NUL that a token names is meant. One that a class such as [^"] takes is meant unless the scan
// stops at a NUL, or before it has passed any.
bool takes_nuls_of(const Language& language, const Source& source) {
    const auto names_nul = [](const Terminal& terminal) {
        return has_character_set(terminal.pattern,
                                 [](const CodePointSet& set) { return set == CodePointSet(0, 0); });
    };
    if (std::ranges::any_of(language.graph().terminals, names_nul)) return true;
    ParseMeter meter(language.graph(), language.limits(), source.text().size());
    const Tokens tokens = language.scanner().scan(source, Keep::kinds, &meter);
    if (!tokens.error) return true;
    const std::size_t stop = tokens.error->span.begin;
    return source.text().find('\0') < stop && !source.text().substr(stop).starts_with('\0');
}

}  // namespace

void settle_bytes(GrammarGraph& graph, const std::string& load_encoding) {
    if (!graph.has_directive("BYTES")) {
        if (is_bytes(load_encoding)) graph.directives.push_back({.name = "BYTES"});
        return;
    }
    const auto has_no_byte = [](const CodePointSet& set) {
        return !set.ranges().empty() && set.ranges()[0].first > 0xFF && !set.contains(end_of_text);
    };
    for (const Terminal& terminal : graph.terminals) {
        if (!has_character_set(terminal.pattern, has_no_byte)) continue;
        throw Failure("not-a-byte",
                      fmt::format("with BYTES no character is above \\xFF, but {} asks for one; "
                                  "write its bytes, as in '\\xE2\\x82\\xAC'",
                                  terminal.name),
                      graph.locate(terminal.where));
    }
}

bool asks_for_byte_order_mark(const Analysis& analysis) {
    const GrammarGraph& graph = analysis.graph;
    const TokenSet& first = analysis.sets.first(graph.rules[graph.start].body);
    const CodePointSet mark(0xFEFF, 0xFEFF);
    if (graph.scannerless) {
        return std::ranges::any_of(
            first.members(), [&](TokenId token) { return graph.token_characters[token] == mark; });
    }
    return std::ranges::any_of(graph.terminals, [&](const Terminal& terminal) {
        return !terminal.skipped && first.contains(terminal.own_token) &&
               first_characters(terminal.pattern, graph.fragments) == mark;
    });
}

Encoding input_encoding(const Language& language, const std::string& name) {
    return {.name = name.empty() && language.graph().has_directive("BYTES") ? bytes_encoding : name,
            .keeps_mark = language.keeps_byte_order_mark(),
            .means_its_nuls = [&language](const Source& source) {
                return takes_nuls_of(language, source);
            }};
}

}  // namespace grd
