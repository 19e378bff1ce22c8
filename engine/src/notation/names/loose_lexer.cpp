#include "notation/names/loose_lexer.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "notation/abnf/pages.hpp"
#include "notation/names/name_index.hpp"
#include "text/limits.hpp"

namespace grd {
namespace {

// Text from an opener to a closer. `in` has a letter for each notation that has it, in the order
// of `notation_letters`, and C for code.
struct Enclosure {
    enum class Sort : std::uint8_t { comment, string, escaped_string, prose };

    std::string_view in;
    std::string_view opener;
    std::string_view closer;  // empty for the end of the line
    Sort sort = Sort::comment;
};

constexpr std::string_view notation_letters = "_gawiyt";

constexpr auto enclosures = std::to_array<Enclosure>({
    {"gwiyC", "/*", "*/"},
    {"gwiyC", "//", ""},
    {"wi", "(*", "*)"},
    {"a", ";", ""},
    {"y", "%{", "%}"},
    {"gyC", "'", "'", Enclosure::Sort::escaped_string},
    {"gyC", "\"", "\"", Enclosure::Sort::escaped_string},
    {"wit", "'", "'", Enclosure::Sort::string},
    {"awit", "\"", "\"", Enclosure::Sort::string},
    {"gwiyt", "‘", "’", Enclosure::Sort::string},
    {"gawiyt", "“", "”", Enclosure::Sort::string},
    {"i", "`", "`", Enclosure::Sort::string},
    {"i", "?", "?", Enclosure::Sort::string},
    {"w", "[", "]", Enclosure::Sort::string},
    {"gy", "[", "]", Enclosure::Sort::escaped_string},
    {"gy", "<", ">", Enclosure::Sort::string},
    {"at", "<", ">", Enclosure::Sort::prose},
    {"t", "⟨", "⟩", Enclosure::Sort::prose},
});

class LooseLexer {
public:
    LooseLexer(TextCursor& text, bool is_code)
        : text_(text),
          names_(*text.builder().name_collector),
          letter_(
              is_code
                  ? 'C'
                  : notation_letters[static_cast<std::size_t>(text.builder().graph().notation)]) {}

    std::vector<LoosePiece> pieces(std::size_t end) {
        std::vector<LoosePiece> all;
        bool starts_line = true;
        // Each opener that nothing closes costs a pass over the rest of the text.
        while (text_.offset() < end && unclosed_ <= max_grammar_errors) {
            const std::size_t begin = text_.offset();
            if (letter_ == 'a' && starts_line) abnf::skip_space_and_page_breaks(text_);
            if (text_.offset() > begin) continue;
            if (is_layout_space(text_.peek())) {
                starts_line |= text_.at_line_end();
                text_.take();
            } else if (const auto sort = next(starts_line)) {
                all.push_back({*sort, text_.since(begin), starts_line});
                starts_line = false;
            }
        }
        names_.index().is_partial |= text_.offset() < end;
        return all;
    }

private:
    using Sort = LoosePiece::Sort;

    [[nodiscard]] bool is_in(std::string_view letters) const {
        return letters.find(letter_) != std::string_view::npos;
    }

    // Nothing for a comment.
    std::optional<Sort> next(bool starts_line) {
        const bool has_hash_comment =
            letter_ == 'w' ? !text_.at("#x") : letter_ == 't' && starts_line;
        if ((text_.at("#") && has_hash_comment) ||
            (letter_ == 't' && starts_line && text_.at("//"))) {
            text_.skip_line();
            return std::nullopt;
        }
        for (const Enclosure& enclosure : enclosures) {
            if (is_in(enclosure.in) && text_.at(enclosure.opener)) return enclosed(enclosure);
        }
        if (is_in("gy") && text_.at("{")) return code();
        // ABNF's `%x41` and W3C's `#x41` have no name in them.
        const bool is_number =
            (letter_ == 'a' && text_.at("%")) || (letter_ == 'w' && text_.at("#"));
        const char32_t first = text_.take();
        if (!is_number && !is_name_start(first)) return Sort::mark;
        while (continues_name()) text_.take();
        return is_number ? Sort::mark : Sort::name;
    }

    [[nodiscard]] bool continues_name() const {
        const char32_t next = text_.peek();
        if (next == '-' || next == '.')
            return is_in(next == '-' ? "awiy" : "awy") && is_name_part(text_.peek(1));
        return is_name_part(next) || (letter_ == 't' && (next == '\'' || next == U'′'));
    }

    Sort code() {
        const std::size_t begin = text_.offset();
        try {
            text_.skip_code('{', '}');
            return Sort::code;
        } catch (const Failure&) {
            text_.move_to(begin + 1);
            names_.index().is_partial = true;
            ++unclosed_;
            return Sort::mark;
        }
    }

    std::optional<Sort> enclosed(const Enclosure& enclosure) {
        const std::size_t begin = text_.offset();
        text_.accept(enclosure.opener);
        if (enclosure.sort == Enclosure::Sort::comment) {
            skip_comment(enclosure);
            return std::nullopt;
        }
        while (!text_.at_line_end() && !text_.at(enclosure.closer)) {
            if (text_.take() == '\\' && enclosure.sort == Enclosure::Sort::escaped_string)
                text_.take();
        }
        if (text_.accept(enclosure.closer)) {
            if (enclosure.sort == Enclosure::Sort::prose) return Sort::name;
            return enclosure.opener == "[" && is_in("gy") ? Sort::code : Sort::mark;
        }
        // A long line of such openers must not cost its square.
        if (text_.offset() - begin > max_nesting) ++unclosed_;
        text_.move_to(begin + enclosure.opener.size());
        const Extent opener = text_.since(begin);
        if (letter_ != 'C' && begin >= names_.unread_from(opener.file))
            names_.doubt_line(text_.builder().graph().files[opener.file]->text(), opener);
        return Sort::mark;
    }

    // Only ISO's comments nest.
    void skip_comment(const Enclosure& comment) {
        if (comment.closer.empty()) {
            text_.skip_line();
            return;
        }
        std::size_t depth = 1;
        while (depth > 0 && !text_.at_end()) {
            if (text_.accept(comment.closer)) {
                --depth;
            } else if (letter_ == 'i' && comment.opener == "(*" && text_.accept("(*")) {
                ++depth;
            } else {
                text_.take();
            }
        }
        names_.index().is_partial |= depth > 0 && letter_ != 'C';
    }

    TextCursor& text_;
    NameCollector& names_;
    char letter_;
    std::size_t unclosed_ = 0;
};

}  // namespace

std::vector<LoosePiece> loose_pieces(TextCursor& text, std::size_t end, bool is_code) {
    return LooseLexer(text, is_code).pieces(end);
}

}  // namespace grd
