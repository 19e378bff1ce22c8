// The JSON of the Language Server Protocol 3.17 that several requests share.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <stdexcept>
#include <string>
#include <string_view>

#include "lsp/positions.hpp"

namespace grdp::lsp {

// Its objects are maps, so a message with many keys is not quadratic.
using Value = nlohmann::json;

// Copying and writing a value recurse, so this bounds what is read.
inline constexpr std::size_t max_message_nesting = 100;
// Once read, a value can take twenty times the memory of its text.
inline constexpr std::size_t max_message_values = 2'000'000;

enum class ErrorCode : int {
    parse_error = -32700,
    invalid_request = -32600,
    method_not_found = -32601,
    invalid_params = -32602,
    server_not_initialized = -32002,
    request_failed = -32803,
};

// Becomes the answer to the request at hand.
struct Refusal : std::runtime_error {
    Refusal(ErrorCode why, const std::string& message) : std::runtime_error(message), code(why) {}

    ErrorCode code;
};

// Throws Refusal if it is not JSON. What is nested too deeply is left out, and sets `is_too_deep`.
[[nodiscard]] Value read_message(std::string_view content, bool& is_too_deep);

// `path` is keys with a slash between them. Null if there is nothing there.
[[nodiscard]] const Value& member(const Value& value, std::string_view path);
// These throw Refusal if what is there is of another type.
[[nodiscard]] const std::string& string_at(const Value& value, std::string_view path);
[[nodiscard]] const Value& array_at(const Value& value, std::string_view path);
[[nodiscard]] std::uint32_t offset_at(const Value& position, const LineMap& lines);
[[nodiscard]] grd::Span span_at(const Value& range, const LineMap& lines);

[[nodiscard]] Value range_of(grd::Span span, const LineMap& lines);

}  // namespace grdp::lsp
