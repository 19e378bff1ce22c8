// The JSON that the trace page and the playground both show. traces/web has the readers: see
// trace-model.js and ambiguities.js.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "traces/output.hpp"
#include "traces/trace.hpp"

namespace grd {

// Many small numbers as one JSON string, at about a byte each. Digits are in base 32, the lowest
// first; the last digit of a number counts from ']', and the others from '#'.
class PackedNumbers {
public:
    PackedNumbers& operator<<(std::size_t number);
    // Of either sign.
    void add_difference(std::size_t from, std::size_t to) {
        *this << (to >= from ? 2 * (to - from) : (2 * (from - to)) - 1);
    }
    void write(Output& output) const { output << "\"" << digits_ << "\""; }

private:
    std::string digits_;
};

template <class Values, class Write>
void write_json_list(const Values& values, Output& output, const Write& write) {
    std::string_view separator;
    output << "[";
    for (const auto& value : values) {
        output << std::exchange(separator, ",");
        write(value);
    }
    output << "]";
}

void write_json_span(Span span, Output& output);
// The keys `file` and `span`, without braces.
void write_extent_keys(Extent extent, Output& output);
void write_source_data(const Source& source, Output& output);
void write_trace_data(const Trace& trace, Parse& parse, Output& output);
// The keys `error`, `ambiguousPlaces` and `ambiguities`, without braces.
void write_finding_keys(Parse& parse, Output& output);

}  // namespace grd
