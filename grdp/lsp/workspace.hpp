// What the editor has told the server: what it can show, its folders, and its open buffers. A
// buffer stands for its file, under whatever name that is asked for.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/language.hpp"
#include "lsp/positions.hpp"

namespace grdp::lsp {

struct Abilities {
    CodeUnits units = CodeUnits::utf16;
    bool markdown = false;
    bool related_information = false;
    bool versioned_edits = false;
    bool prepares_renames = false;
    bool nested_symbols = false;
    bool refreshes_tokens = false;
    bool watches_files = false;
};

struct OpenBuffer {
    std::string uri;
    std::string path;
    std::string text;  // with its byte-order mark, if the editor sent one
    std::optional<std::int64_t> version;
    std::size_t opened = 0;    // of two buffers, the earlier has the lower number
    std::size_t revision = 0;  // no two texts have the same
};

// A file as the editor sees it.
struct ShownFile {
    std::string uri;
    std::optional<std::int64_t> version;
    LineMap lines;
};

struct Workspace {
    grd::LoadSettings settings;
    Abilities abilities{};
    std::vector<std::string> folders{};
    std::map<std::string, OpenBuffer> buffers{};  // by `identity_of` the path
    std::vector<std::string> complaints{};        // for the editor to show

    // Null if it is not open.
    [[nodiscard]] const OpenBuffer* buffer_at(const std::string& path) const;
    // For grd::decode: a buffer as UTF-8 with a mark, so that nothing is guessed. Throws
    // grd::Failure.
    [[nodiscard]] std::string grammar_bytes(const std::string& path) const;
    [[nodiscard]] std::shared_ptr<const grd::Source> decode_grammar(
        const std::string& path, std::string bytes, grd::Diagnostics& warnings) const;
    // The source is one that was read through this workspace.
    [[nodiscard]] ShownFile show(const grd::Source& source) const;
};

[[nodiscard]] std::string_view without_mark(std::string_view text);
// A URI that is no file's gives a name without a folder, which keeps its extension.
[[nodiscard]] std::string path_of_uri(std::string_view uri);
[[nodiscard]] std::string uri_of_path(const std::string& path);
// The same for all the names of one file, which need not exist.
[[nodiscard]] std::string identity_of(const std::string& path);

}  // namespace grdp::lsp
