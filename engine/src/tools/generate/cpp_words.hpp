// C++ identifiers: those made from users' names, and those found in users' code.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace grd {

// Letters, digits and single underscores; punctuation is spelled out.
[[nodiscard]] std::string cpp_word(std::string_view text);
// The same for a literal's text, with a name for each control character and odd underscore.
[[nodiscard]] std::string word_for_literal(std::string_view text);

[[nodiscard]] bool is_cpp_keyword(std::string_view word);
// For a word that has no prefix. It gets a `_` at its end if it could be a keyword or a macro.
[[nodiscard]] std::string as_identifier(const std::string& word);

// The identifiers in a piece of C++, except those that name a member or follow an `@`.
[[nodiscard]] std::set<std::string> identifiers_in(std::string_view code);
// The code with each whole word replaced, except in literals and comments and after `.` or `->`.
[[nodiscard]] std::string with_words_replaced(
    std::string_view code, const std::function<std::string(const std::string&)>& replacement);
// The code with each `@name` and `@$` replaced, except in literals and comments. C++ has no other
// use for an `@`.
[[nodiscard]] std::string with_matches_replaced(
    std::string_view code, const std::function<std::string(const std::string&)>& replacement);

}  // namespace grd
