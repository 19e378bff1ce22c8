// Where something stands in a grammar's text.
#pragma once

#include "support/ids.hpp"
#include "support/span.hpp"

namespace grd {

// A span in one of the grammar's files.
struct Extent {
    FileId file{};
    Span span;

    [[nodiscard]] Extent through(Extent last) const {
        return last.file == file ? Extent{file, {span.begin, last.span.end}} : *this;
    }
};

}  // namespace grd
