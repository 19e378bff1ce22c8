#include "lsp/workspace.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <filesystem>
#include <utility>

#include "text/encoding.hpp"
#include "text/file.hpp"

namespace grdp::lsp {
namespace {

std::string percent_encoded(std::string_view text, std::string_view spared) {
    std::string encoded;
    for (const char byte : text) {
        const auto code = static_cast<unsigned char>(byte);
        const bool is_plain =
            std::isalnum(code) != 0 || spared.find(byte) != std::string_view::npos;
        encoded += is_plain ? std::string(1, byte) : fmt::format("%{:02X}", code);
    }
    return encoded;
}

std::string percent_decoded(std::string_view text) {
    std::string decoded;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view digits = text.substr(at + 1, 2);
        unsigned char code = 0;
        const bool is_escape =
            text[at] == '%' && digits.size() == 2 &&
            std::from_chars(digits.begin(), digits.end(), code, 16).ptr == digits.end();
        decoded += is_escape ? static_cast<char>(code) : text[at];
        if (is_escape) at += 2;
    }
    return decoded;
}

}  // namespace

std::string_view without_mark(std::string_view text) {
    return text.substr(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
}

std::string path_of_uri(std::string_view uri) {
    for (const std::string_view prefix : {"file://localhost/", "file:///", "file:/"}) {
        if (!uri.starts_with(prefix)) continue;
        std::string path = "/" + percent_decoded(uri.substr(prefix.size()));
        if (path.find('\0') == std::string::npos) return path;
    }
    return percent_encoded(uri, ".-_:");
}

std::string uri_of_path(const std::string& path) {
    std::error_code ignored;
    const std::string plain = std::filesystem::absolute(path, ignored).lexically_normal();
    // After a link to a folder, `..` does not lead where it seems to.
    const std::string identity = identity_of(path);
    return "file://" + percent_encoded(identity_of(plain) == identity ? plain : identity, "/.-_~");
}

std::string identity_of(const std::string& path) {
    std::error_code problem;
    const std::filesystem::path whole = std::filesystem::absolute(path, problem);
    const std::string real = std::filesystem::weakly_canonical(whole, problem);
    return problem ? path : real;
}

const OpenBuffer* Workspace::buffer_at(const std::string& path) const {
    const auto found = buffers.find(identity_of(path));
    return found == buffers.end() ? nullptr : &found->second;
}

std::string Workspace::grammar_bytes(const std::string& path) const {
    if (const OpenBuffer* buffer = buffer_at(path)) {
        grd::check_file_size(buffer->text.size(), settings.limits.grammar_megabytes);
        return std::string(byte_order_mark).append(without_mark(buffer->text));
    }
    // A pipe could be read for ever, and standard input is the editor's.
    if (std::error_code missing; std::filesystem::is_other(path, missing))
        throw grd::Failure("unreadable-file",
                           fmt::format("cannot read '{}': it is not a file", path));
    return grd::read_file(path, settings.limits.grammar_megabytes);
}

std::shared_ptr<const grd::Source> Workspace::decode_grammar(const std::string& path,
                                                             std::string bytes,
                                                             grd::Diagnostics& warnings) const {
    return grd::decode(path, std::move(bytes), {settings.options.encoding, true}, warnings);
}

// An editor drops the mark of a file that it opens.
ShownFile Workspace::show(const grd::Source& source) const {
    const OpenBuffer* buffer = buffer_at(source.name());
    if (buffer == nullptr)
        return {uri_of_path(source.name()), std::nullopt, {source.text(), abilities.units}};
    return {buffer->uri,
            buffer->version,
            {source.text(), abilities.units, buffer->text.starts_with(byte_order_mark)}};
}

}  // namespace grdp::lsp
