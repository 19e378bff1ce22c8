// The files of examples that `grdp test` runs. docs/workbench.md has the format.
#pragma once

#include <optional>

#include "text/diagnostics.hpp"
#include "text/source.hpp"

namespace grd {

struct Expectation {
    enum class Kind : std::uint8_t { accepted, rejected, count, tree };

    Kind kind{};
    std::string value;  // a count, a tree, or for a rejection LINE:COLUMN or nothing
    Span heading;
    Span whole;  // with its last line end, and without comments or empty lines after it
};

struct NamedExample {
    std::string name;
    Span heading;
    std::size_t fence = 0;  // how many = begin its heading, and how many - its expectations
    std::string input;
    std::uint32_t input_end = 0;  // where the first expectation is or would be
    std::vector<Expectation> expectations;
};

// Throws Failure with all the file's faults.
[[nodiscard]] std::vector<NamedExample> read_examples(const Source& file);
// With a line end of LF.
[[nodiscard]] std::string write_expectation(const Expectation& expectation, std::size_t fence);

}  // namespace grd
