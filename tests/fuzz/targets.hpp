// What the fuzzers run. Each target takes any bytes, and throws Broken if a promise fails on them.
#pragma once

#include <stdexcept>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "text/limits.hpp"

namespace grd::test {

struct Broken : std::logic_error {
    using std::logic_error::logic_error;
};

inline void promise(bool holds, const std::string& what) {
    if (!holds) throw Broken(what);
}

// A fuzzer puts each grammar to one use, which keeps it fast. A replay puts it to all.
enum class Uses : std::uint8_t { one, all };

// A notation's name, "regex", "parse" or "examples".
void fuzz(const std::string& target, std::string_view bytes, Uses uses);

// The bytes are a grammar in the notation.
void fuzz_grammar(const std::string& notation, std::string_view bytes, Uses uses);
// The first line is a regex without its first slash, and the rest a text to scan.
void fuzz_regex(std::string_view bytes);
// The bytes are the throws that make a random grammar and its inputs.
void fuzz_parse(std::string_view bytes);

// So low that reaching one takes milliseconds.
[[nodiscard]] Limits low_limits();

// A well-formed error or limit is an answer like any other.
void tolerating_refusals(const std::function<void()>& work);

}  // namespace grd::test
