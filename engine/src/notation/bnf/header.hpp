// Recognises `name(parameters): type ^ ::=`. A rule needs no full stop, and `t (u)` is a call only
// if t has parameters, so the reader finds every header before it reads any body.
#pragma once

#include "notation/bnf/cursor.hpp"

namespace grd::bnf {

struct Header {
    std::optional<std::vector<Parameter>> parameters;
    std::string result_type;
    Promotion promotion = Promotion::none;
    std::size_t body = 0;  // the index after `::=`
};

// The header that starts at the cursor, if one does. Reports nothing and leaves the cursor alone.
[[nodiscard]] std::optional<Header> header_at(Cursor& cursor);

}  // namespace grd::bnf
