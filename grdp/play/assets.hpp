// What is embedded for the playground: its page, CodeMirror and the samples.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "output/json.hpp"
#include "play/server.hpp"

namespace grd {

// Empty if there is no such file. play.cmake says which there are.
[[nodiscard]] std::string_view playground_file(std::string_view path);

}  // namespace grd

namespace grdp::play {

// The page and what it loads.
[[nodiscard]] std::optional<WebReply> asset_at(const std::string& path, const std::string& token);
// An array with the `name`, `text` and `inputs` of each.
[[nodiscard]] Json samples_as_json();

}  // namespace grdp::play
