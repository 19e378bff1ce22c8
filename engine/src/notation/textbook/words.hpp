// A textbook grammar as rules of words, whose meaning depends on the style of the whole.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/expression.hpp"
#include "notation/reading/text_cursor.hpp"

namespace grd::textbook {

struct Word {
    enum class Sort : std::uint8_t { angled, quoted, letters, marks };

    Sort sort;
    std::string text;
    Extent where;

    [[nodiscard]] bool is(std::string_view mark) const {
        return sort == Sort::marks && text == mark;
    }
};

struct WrittenRule {
    Production production;  // without its body
    bool is_angled = false;
    std::vector<Word> words;
};

[[nodiscard]] std::vector<WrittenRule> split_into_words(TextCursor& text);

}  // namespace grd::textbook
