// The one place where bytes become text.
#pragma once

#include <memory>
#include <string>

#include "text/diagnostics.hpp"
#include "text/source.hpp"

namespace grd {

struct Encoding {
    std::string name;  // any name that ICU knows; empty to detect
    // Use `name` only for bytes that are not Unicode, as a UTF-8 grammar beside legacy inputs
    // needs.
    bool only_as_fallback = false;
};

// Detects UTF-8 and UTF-16, with or without a byte-order mark, and falls back to Windows-1252 with
// a warning. Throws Failure for bytes that a named or marked encoding does not allow.
[[nodiscard]] std::shared_ptr<const Source> decode(const std::string& name, std::string bytes,
                                                   const Encoding& encoding, Diagnostics& warnings);

}  // namespace grd
