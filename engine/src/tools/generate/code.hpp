// C++ text being written, and the ways to put users' text into it safely.
#pragma once

#include <set>

#include "grammar/graph.hpp"

namespace grd {

class Code {
public:
    void line(const std::string& text = "");
    // Write `text {` and `} text`, and indent what lies between.
    void open(const std::string& text);
    void close(const std::string& text = "");
    void reopen(const std::string& text);  // `} text {`
    // A label or an access specifier, half a level out.
    void label(const std::string& text);
    // No text can end it early or continue it.
    void comment(std::string_view text);
    // The values separated by commas, on as few lines as fit.
    void list(const std::vector<std::string>& values);
    // An array or an enumeration: `head`, and the values in braces.
    void table(const std::string& head, const std::vector<std::string>& values);
    // Code of the grammar's author. The compiler's messages about it point at `place`.
    void authored(const std::string& text, const Location& place);

    void append(const Code& other);
    // One of the embedded files, once, after those that it includes; a header brings its source
    // file.
    // Standard includes are gathered.
    void embed(const std::string& path);
    void include(const std::string& header) { includes_.insert(header); }
    [[nodiscard]] const std::set<std::string>& includes() const { return includes_; }

    [[nodiscard]] std::string text(const std::string& file_name) const;

private:
    struct Line {
        std::string text;
        bool resumes_numbering =
            false;  // a #line back to this file, whose number is known only at the end
    };

    std::vector<Line> lines_;
    std::set<std::string> includes_;
    std::set<std::string, std::less<>> embedded_;
    std::size_t depth_ = 0;
};

// A string literal with exactly these bytes.
[[nodiscard]] std::string cpp_string(std::string_view bytes);
// The same as a std::string, which may hold a NUL.
[[nodiscard]] std::string cpp_std_string(std::string_view bytes);

}  // namespace grd
