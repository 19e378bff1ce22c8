#include "text/diagnostic_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "text/wording.hpp"

namespace grd {
namespace {

std::string_view style_of(Severity severity) {
    if (severity == Severity::error) return "1;31";
    return severity == Severity::warning ? "1;35" : "1;36";
}

// Splits at each `separator`, makes the parts printable, and joins them by `replacement`.
std::string printable_around(std::string_view text, char separator, std::string_view replacement) {
    std::string shown;
    for (std::size_t found = 0; (found = text.find(separator)) != std::string_view::npos;) {
        shown += printable(text.substr(0, found));
        shown += replacement;
        text.remove_prefix(found + 1);
    }
    return shown + printable(text);
}

std::string without_tabs(std::string_view text) {
    return printable_around(text, '\t', "    ");
}

std::string painted(std::string_view text, std::string_view style, Colors colors) {
    return colors == Colors::ansi ? fmt::format("\x1B[{}m{}\x1B[0m", style, text)
                                  : std::string(text);
}

std::string entry_text(Severity severity, const std::string& message, const Location& location,
                       Colors colors) {
    std::string place = location.file.empty() ? "grdp" : printable(location.file);
    if (location.line > 0) place += fmt::format(":{}:{}", location.line, location.column);
    std::string text =
        fmt::format("{} {} {}\n", painted(place + ":", "1", colors),
                    painted(fmt::format("{}:", name_of(severity)), style_of(severity), colors),
                    printable_around(message, '\n', "\n    "));
    if (location.line == 0) return text;
    const std::string before = without_tabs(location.before);
    const std::string marked = without_tabs(location.marked);
    const std::string number = fmt::format("{:>5}", location.line);
    const std::string caret =
        "^" + std::string(std::max<std::size_t>(display_width(marked), 1) - 1, '~');
    return text + fmt::format("{} | {}{}{}\n{} | {}{}\n", number, before, marked,
                              without_tabs(location.after), std::string(number.size(), ' '),
                              std::string(display_width(before), ' '),
                              painted(caret, style_of(severity), colors));
}

}  // namespace

std::string_view name_of(Severity severity) {
    if (severity == Severity::error) return "error";
    return severity == Severity::warning ? "warning" : "note";
}

std::string diagnostic_text(const Diagnostic& diagnostic, Colors colors) {
    std::string text =
        entry_text(diagnostic.severity, diagnostic.message, diagnostic.location, colors);
    for (const Note& note : diagnostic.notes) {
        text += note.location
                    ? entry_text(Severity::note, note.message, *note.location, colors)
                    : fmt::format("  {} {}\n", painted("note:", style_of(Severity::note), colors),
                                  printable_around(note.message, '\n', "\n    "));
    }
    return text;
}

std::string format_error(const Diagnostic& diagnostic) {
    return diagnostic_text(diagnostic, Colors::none);
}

}  // namespace grd
