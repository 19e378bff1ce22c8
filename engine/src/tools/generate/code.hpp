// C or C++ text being written, and the ways to put users' text into it safely.
#pragma once

#include <functional>
#include <set>

#include "grammar/graph.hpp"

namespace grd {

class Code {
public:
    enum class Standard : std::uint8_t { cpp17, c89 };

    Code() = default;
    explicit Code(Standard standard) : standard_(standard) {}

    void line(const std::string& text = "");
    // Write `text {` and `} text`, and indent what lies between.
    void open(const std::string& text);
    void close(const std::string& text = "");
    void reopen(const std::string& text);  // `} text {`
    [[nodiscard]] std::size_t depth() const { return depth_; }
    void close_to(std::size_t depth);
    // C89 allows a declaration only while its block has no statement.
    [[nodiscard]] bool can_declare() const { return can_declare_; }
    void declaration(const std::string& text);
    // A label or an access specifier, half a level out.
    void label(const std::string& text);
    // No text can end it early or continue it.
    void comment(std::string_view text);
    // For the end of a line. The text is the generator's own.
    [[nodiscard]] std::string remark(std::string_view text) const;
    // The values separated by commas, on as few lines as fit.
    void list(const std::vector<std::string>& values);
    // An array or an enumeration: `head`, and the values in braces.
    void table(const std::string& head, const std::vector<std::string>& values);
    // Code of the grammar's author. The compiler's messages about it point at `place`.
    void authored(const std::string& text, const Location& place);

    void append(const Code& other);
    // Lines as they are, with no indentation.
    void paste(std::string_view text);
    // Changes each line that is not the author's.
    void rewrite(const std::function<std::string(const std::string&)>& change);
    // One of the embedded files, once, after those that it includes; a header brings its source
    // file.
    // Standard includes are gathered.
    void embed(const std::string& path);
    [[nodiscard]] bool has_embedded(const std::string& path) const {
        return embedded_.contains(path);
    }
    void include(const std::string& header) { includes_.insert(header); }
    [[nodiscard]] const std::set<std::string>& includes() const { return includes_; }

    [[nodiscard]] std::string text(const std::string& file_name) const;

private:
    struct Line {
        std::string text;
        bool resumes_numbering =
            false;  // a #line back to this file, whose number is known only at the end
        bool is_authored = false;
    };

    std::vector<Line> lines_;
    std::set<std::string> includes_;
    std::set<std::string, std::less<>> embedded_;
    std::size_t depth_ = 0;
    Standard standard_ = Standard::cpp17;
    bool can_declare_ = false;
};

// A string literal with exactly these bytes.
[[nodiscard]] std::string cpp_string(std::string_view bytes);
// The same as a std::string, which may hold a NUL.
[[nodiscard]] std::string cpp_std_string(std::string_view bytes);

}  // namespace grd
