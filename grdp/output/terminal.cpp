#include "output/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "text/wording.hpp"

namespace grdp {
namespace {

using grd::Severity;

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

std::string_view style_of(Severity severity) {
    if (severity == Severity::error) return "1;31";
    return severity == Severity::warning ? "1;35" : "1;36";
}

// Splits at each `separator`, makes the parts printable, and joins them by `replacement`.
std::string printable_around(std::string_view text, char separator, std::string_view replacement) {
    std::string shown;
    for (std::size_t found = 0; (found = text.find(separator)) != std::string_view::npos;) {
        shown += grd::printable(text.substr(0, found));
        shown += replacement;
        text.remove_prefix(found + 1);
    }
    return shown + grd::printable(text);
}

std::string excerpt(std::string_view text) {
    return printable_around(text, '\t', "    ");
}

}  // namespace

std::string_view name_of(Severity severity) {
    if (severity == Severity::error) return "error";
    return severity == Severity::warning ? "warning" : "note";
}

Terminal::Terminal(const std::string& color)
    : is_interactive_(isatty(STDERR_FILENO) == 1 && environment("TERM") != "dumb"),
      colored_(color == "always" ||
               (color == "auto" && is_interactive_ && environment("NO_COLOR").empty())) {}

// There is nowhere left to report a failure to write here.
void Terminal::put(const std::string& text) const {
    if (sink_) {
        sink_(text);
    } else {
        static_cast<void>(std::fputs(text.c_str(), stderr));
    }
}

std::string Terminal::painted(std::string_view text, std::string_view style) const {
    return colored_ ? fmt::format("\x1B[{}m{}\x1B[0m", style, text) : std::string(text);
}

std::string Terminal::entry(Severity severity, const std::string& message,
                            const grd::Location& location) const {
    std::string place = location.file.empty() ? "grdp" : grd::printable(location.file);
    if (location.line > 0) place += fmt::format(":{}:{}", location.line, location.column);
    std::string text =
        fmt::format("{} {} {}\n", painted(place + ":", "1"),
                    painted(fmt::format("{}:", name_of(severity)), style_of(severity)),
                    printable_around(message, '\n', "\n    "));
    if (location.line == 0) return text;
    const std::string before = excerpt(location.before);
    const std::string marked = excerpt(location.marked);
    const std::string number = fmt::format("{:>5}", location.line);
    const std::string caret =
        "^" + std::string(std::max<std::size_t>(grd::display_width(marked), 1) - 1, '~');
    return text + fmt::format("{} | {}{}{}\n{} | {}{}\n", number, before, marked,
                              excerpt(location.after), std::string(number.size(), ' '),
                              std::string(grd::display_width(before), ' '),
                              painted(caret, style_of(severity)));
}

void Terminal::show(const grd::Diagnostic& diagnostic) const {
    std::string text = entry(diagnostic.severity, diagnostic.message, diagnostic.location);
    for (const grd::Note& note : diagnostic.notes) {
        text += note.location ? entry(Severity::note, note.message, *note.location)
                              : fmt::format("  {} {}\n", painted("note:", style_of(Severity::note)),
                                            printable_around(note.message, '\n', "\n    "));
    }
    put(text);
}

void Terminal::show(const grd::Diagnostics& diagnostics) const {
    for (const grd::Diagnostic& diagnostic : diagnostics) show(diagnostic);
}

void Terminal::show_apart(const grd::Diagnostic& diagnostic) const {
    put("\n");
    show(diagnostic);
}

void Terminal::show_progress(const std::string& line) const {
    if (is_interactive_) put("\r\x1B[K" + line);
}

void Terminal::show(Severity severity, std::string message) const {
    show({.severity = severity, .message = std::move(message)});
}

}  // namespace grdp
