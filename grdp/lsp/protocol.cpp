#include "lsp/protocol.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace grdp::lsp {
namespace {

// `halves` are the second digits of the high surrogates or of the low ones.
bool begins_with_surrogate(std::string_view text, std::string_view halves) {
    return text.size() >= 6 && (text.starts_with("\\ud") || text.starts_with("\\uD")) &&
           halves.find(text[3]) != std::string_view::npos;
}

// Returns the size of the string that `text` begins with. An editor's buffer can hold half of a
// surrogate pair, which UTF-8 cannot. U+FFFD is as wide, so the positions stay right.
std::size_t append_json_string(std::string_view text, std::string& kept) {
    std::size_t copied = 0;
    std::size_t at = 1;
    while (at < text.size() && text[at] != '"') {
        if (text[at] != '\\') {
            ++at;
        } else if (!begins_with_surrogate(text.substr(at), "89abABcdefCDEF")) {
            at += 2;
        } else if (begins_with_surrogate(text.substr(at), "89abAB") &&
                   begins_with_surrogate(text.substr(at + 6), "cdefCDEF")) {
            at += 12;
        } else {
            kept.append(text.substr(copied, at - copied)).append("\\uFFFD");
            at += 6;
            copied = at;
        }
    }
    const std::size_t size = std::min(at + 1, text.size());
    kept += text.substr(copied, size - copied);
    return size;
}

[[noreturn]] void refuse_member(std::string_view path, std::string_view wanted) {
    throw Refusal(ErrorCode::invalid_params, fmt::format("{} must be {}", path, wanted));
}

}  // namespace

Value read_message(std::string_view content, bool& is_too_deep) {
    std::string kept;
    std::string dropped;
    kept.reserve(content.size());
    for (std::size_t at = 0, depth = 0, values = 0; at < content.size();) {
        const char byte = content[at];
        if (byte == '"') {
            at += append_json_string(content.substr(at),
                                     depth > max_message_nesting ? dropped : kept);
            continue;
        }
        if ((byte == ']' || byte == '}') && depth > 0) --depth;
        if (depth <= max_message_nesting) kept += byte;
        if (byte == '[' || byte == '{') ++depth;
        if (depth <= max_message_nesting && (byte == ',' || byte == '[' || byte == '{') &&
            ++values > max_message_values)
            throw Refusal(ErrorCode::parse_error,
                          fmt::format("a message may have at most {} values", max_message_values));
        is_too_deep |= depth > max_message_nesting;
        ++at;
    }
    Value message = Value::parse(kept, nullptr, false);
    if (message.is_discarded()) throw Refusal(ErrorCode::parse_error, "the message is not JSON");
    return message;
}

const Value& member(const Value& value, std::string_view path) {
    static const Value none;
    const Value* inner = &value;
    while (!path.empty()) {
        const std::string key(path.substr(0, path.find('/')));
        const auto found = inner->find(key);
        if (found == inner->end()) return none;
        inner = &*found;
        path.remove_prefix(std::min(key.size() + 1, path.size()));
    }
    return *inner;
}

const std::string& string_at(const Value& value, std::string_view path) {
    if (!member(value, path).is_string()) refuse_member(path, "a string");
    return member(value, path).get_ref<const std::string&>();
}

const Value& array_at(const Value& value, std::string_view path) {
    if (!member(value, path).is_array()) refuse_member(path, "an array");
    return member(value, path);
}

std::uint32_t offset_at(const Value& position, const LineMap& lines) {
    const auto count = [&](std::string_view key) {
        if (!member(position, key).is_number_unsigned())
            refuse_member(key, "a whole number from 0");
        return member(position, key).get<std::size_t>();
    };
    return lines.offset_of({count("line"), count("character")});
}

grd::Span span_at(const Value& range, const LineMap& lines) {
    const std::uint32_t begin = offset_at(member(range, "start"), lines);
    const std::uint32_t end = offset_at(member(range, "end"), lines);
    return {std::min(begin, end), std::max(begin, end)};
}

Value range_of(grd::Span span, const LineMap& lines) {
    const auto position = [&](std::uint32_t offset) {
        const TextPosition found = lines.position_of(offset);
        return Value{{"line", found.line}, {"character", found.character}};
    };
    return {{"start", position(span.begin)}, {"end", position(span.end)}};
}

}  // namespace grdp::lsp
