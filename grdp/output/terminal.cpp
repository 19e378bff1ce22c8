#include "output/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>

namespace grdp {
namespace {

using grd::Severity;

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

}  // namespace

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

void Terminal::show(const grd::Diagnostic& diagnostic) const {
    put(grd::diagnostic_text(diagnostic, colored_ ? grd::Colors::ansi : grd::Colors::none));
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
