// A place in a grammar's text, for the readers that work on characters.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "grammar/builder.hpp"
#include "notation/names/name_index.hpp"
#include "text/utf8.hpp"

namespace grd {

class TextCursor {
public:
    TextCursor(GrammarBuilder& builder, FileId file)
        : builder_(builder), file_(file), text_(builder.graph().files[file]->text()) {}

    [[nodiscard]] GrammarBuilder& builder() const { return builder_; }
    [[nodiscard]] const std::string& path() const { return builder_.graph().files[file_]->name(); }
    [[nodiscard]] std::string_view written(Extent extent) const {
        return builder_.graph().text(extent);
    }

    [[nodiscard]] std::size_t offset() const { return offset_; }
    void move_to(std::size_t offset) { offset_ = std::min(offset, text_.size()); }
    [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
    [[nodiscard]] bool at_end() const { return offset_ == text_.size(); }
    [[nodiscard]] bool at_line_end() const { return at_end() || peek() == '\n' || peek() == '\r'; }
    // Whether only spaces stand before it on its line.
    [[nodiscard]] bool at_line_start() const;
    [[nodiscard]] bool at_quote() const { return !closing_quotes(peek()).empty(); }

    // 0 past the end.
    [[nodiscard]] char32_t peek(std::size_t bytes_ahead = 0) const;
    char32_t take();
    [[nodiscard]] bool at(std::string_view next) const { return rest().starts_with(next); }
    bool accept(std::string_view next);
    void expect(std::string_view next);
    template <class Predicate>
    std::string take_while(const Predicate& wanted) {
        const std::size_t begin = offset_;
        while (!at_end() && wanted(peek())) take();
        return std::string(text_.substr(begin, offset_ - begin));
    }
    // Nothing if there is no digit.
    std::optional<std::uint32_t> number(int base, std::size_t most_digits = std::string_view::npos);

    void skip_line();
    // After an opener that began at `begin`.
    void skip_through(std::string_view closer, std::size_t begin, std::string_view what);
    // White space and the comments of C.
    void skip_c_layout();
    // At `opener`: the code in the brackets, whatever its strings and comments hold.
    void skip_code(char opener, char closer);
    // At a quote: the text up to the same quote on the line, in which a backslash is a backslash.
    std::string plain_string();

    [[nodiscard]] Extent between(std::size_t begin, std::size_t end) const {
        return {file_, Span::between(begin, end)};
    }
    [[nodiscard]] Extent since(std::size_t begin) const { return between(begin, offset_); }
    // Without the white space at its end.
    [[nodiscard]] Extent trimmed_since(std::size_t begin) const;

    // These tell the builder's collector of names, if it has one.
    void tell(const Production& production, NameSort sort = NameSort::rule) const {
        if (builder_.name_collector != nullptr)
            builder_.name_collector->add_production(production, sort);
    }
    void tell(NameCollector::Role role, NameSort sort, Extent name) const {
        if (builder_.name_collector != nullptr) builder_.name_collector->add(role, sort, name);
    }

    // These throw Failure.
    [[noreturn]] void fail(const std::string& message, Extent where,
                           const char* name = "grammar-syntax") const;
    [[noreturn]] void fail_expecting(std::string_view what);
    [[noreturn]] void unsupported(const std::string& what, Extent where) const {
        fail(what + " is not supported", where, "unsupported");
    }

private:
    GrammarBuilder& builder_;
    FileId file_;
    std::string_view text_;
    std::size_t offset_ = 0;
};

}  // namespace grd
