// Errors and warnings as values. The library never prints them.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace grd {

enum class Severity { error, warning, note };

struct LineAndColumn {
    std::size_t line = 1;
    std::size_t column = 1;  // in code points
};

// A place in a grammar or an input, with enough of its line to draw a caret.
struct Location {
    std::string file;
    std::size_t line = 0;    // from 1; 0 means the file as a whole
    std::size_t column = 0;  // from 1, in code points
    // The line in three parts. A long part is clipped.
    std::string before;
    std::string marked;
    std::string after;
};

struct Note {
    std::string message;  // may have several lines
    std::optional<Location> location;
};

struct Diagnostic {
    Severity severity = Severity::error;
    std::string name;  // stable, such as "undefined-name"
    std::string message;
    Location location;
    std::vector<Note> notes;
};

// As the command prints it: the place, the message, the line with a caret, and the notes.
[[nodiscard]] std::string format_error(const Diagnostic& diagnostic);

// Thrown when work passes one of the limits in docs/limits.md. The message names the limit.
class LimitError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace grd
