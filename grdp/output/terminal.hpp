// Diagnostics on standard error. No control character of a user's text reaches the terminal.
#pragma once

#include <functional>
#include <string>

#include "text/diagnostic_text.hpp"
#include "text/diagnostics.hpp"

namespace grdp {

class Terminal {
public:
    // `color` is auto, always or never.
    explicit Terminal(const std::string& color);
    // One that looks like `other`, but gives its text to `sink`.
    Terminal(const Terminal& other, std::function<void(std::string_view)> sink)
        : is_interactive_(false), colored_(other.colored_), sink_(std::move(sink)) {}

    // Whether a person is reading, and not a program.
    [[nodiscard]] bool is_interactive() const { return is_interactive_; }

    // Text that a terminal has made.
    void put(const std::string& text) const;

    void show(const grd::Diagnostic& diagnostic) const;
    void show(const grd::Diagnostics& diagnostics) const;
    // One that has no place in a file.
    void show(grd::Severity severity, std::string message) const;
    // After an empty line.
    void show_apart(const grd::Diagnostic& diagnostic) const;
    // Replaces the line of progress, on a terminal only. An empty one clears it.
    void show_progress(const std::string& line) const;

private:
    bool is_interactive_;
    bool colored_;
    std::function<void(std::string_view)> sink_;
};

}  // namespace grdp
