#include "compile/scan/line_ends.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace grd {
namespace {

// A class such as [^\n] has CR only by chance, which its other control characters show.
bool singles_out_cr(const Pattern& pattern) {
    const CodePointSet& set = pattern.characters;
    return (set.contains('\r') != set.contains('\n') &&
            set.contains('\r') != set.contains('\x0E')) ||
           std::ranges::any_of(pattern.parts, singles_out_cr);
}

bool names_carriage_return(const Terminal& terminal) {
    if (terminal.kind == TerminalKind::literal)
        return terminal.spelling.find('\r') != std::string::npos;
    return terminal.kind == TerminalKind::regex &&
           (terminal.spelling.find("\\r") != std::string::npos || singles_out_cr(terminal.pattern));
}

}  // namespace

bool reads_cr_as_lf(const GrammarGraph& graph) {
    return !graph.scannerless && graph.notation != Notation::antlr &&
           graph.notation != Notation::w3c && !graph.has_directive("BYTES") &&
           std::ranges::none_of(graph.terminals, names_carriage_return);
}

Pattern with_crlf_as_lf(Pattern pattern) {
    for (Pattern& part : pattern.parts) part = with_crlf_as_lf(std::move(part));
    if (pattern.characters.contains('\n'))
        return {.kind = Pattern::Kind::choice,
                .parts = {std::move(pattern), Pattern::literal("\r\n", false)}};
    if (pattern.characters.contains('\r'))
        pattern.characters = pattern.characters.without({'\r', '\r'});
    return pattern;
}

}  // namespace grd
