// Self-contained web pages, made from the files in traces/web.
#pragma once

#include <map>

#include "traces/output.hpp"

namespace grd {

[[nodiscard]] std::string_view page_file(std::string_view path);

// Writes the file, with each {{NAME}} replaced by that part, or else by the file of that name.
// What is put in is not searched again, so a user's text may have such marks.
void write_page(std::string_view path, const std::map<std::string_view, std::string>& parts,
                Output& output);

// The same for a text that is no file of traces/web.
void fill_page(std::string_view text, const std::map<std::string_view, std::string>& parts,
               Output& output);

// Text for the content or an attribute of an HTML or SVG element.
[[nodiscard]] std::string as_markup(std::string_view text);

}  // namespace grd
