#include "pages/page.hpp"

#include "text/wording.hpp"

namespace grd {

void write_page(std::string_view path, const std::map<std::string_view, std::string>& parts,
                Output& output) {
    fill_page(page_file(path), parts, output);
}

void fill_page(std::string_view text, const std::map<std::string_view, std::string>& parts,
               Output& output) {
    std::string_view rest = text;
    for (std::size_t open = 0; (open = rest.find("{{")) != std::string_view::npos;) {
        const std::size_t close = rest.find("}}", open);
        const std::string_view name = rest.substr(open + 2, close - open - 2);
        const auto part = parts.find(name);
        output << rest.substr(0, open) << (part == parts.end() ? page_file(name) : part->second);
        rest.remove_prefix(close + 2);
    }
    output << rest;
}

std::string as_markup(std::string_view text) {
    std::string safe;
    for (const char byte : printable(text)) {
        switch (byte) {
            case '&': safe += "&amp;"; break;
            case '<': safe += "&lt;"; break;
            case '>': safe += "&gt;"; break;
            case '"': safe += "&quot;"; break;
            default: safe += byte;
        }
    }
    return safe;
}

}  // namespace grd
