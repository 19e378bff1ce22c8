// What a grammar has to say of how its inputs are decoded.
#pragma once

#include <string>

#include "analysis/analysis.hpp"
#include "text/encoding.hpp"

namespace grd {

class Language;

// For a graph that has just been read. Loading it with the encoding "bytes" is as good as the
// directive BYTES. Throws Failure if the directive leaves a token with a character that is no byte.
void settle_bytes(GrammarGraph& graph, const std::string& load_encoding);

// Whether a sentence can begin with a token that must begin with U+FEFF.
[[nodiscard]] bool asks_for_byte_order_mark(const Analysis& analysis);

// `name` is the user's choice, if there is one. The result refers to `language`.
[[nodiscard]] Encoding input_encoding(const Language& language, const std::string& name);

}  // namespace grd
