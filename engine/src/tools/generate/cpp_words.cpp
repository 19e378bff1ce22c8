#include "tools/generate/cpp_words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

bool is_word_character(char32_t code) {
    return code == '_' || (code < 0x80 && std::isalnum(static_cast<int>(code)) != 0);
}

std::string name_of_character(char32_t code) {
    constexpr std::string_view marks = " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    constexpr auto names = std::to_array<std::string_view>(
        {"space",      "bang",   "quote",    "hash",      "dollar",   "percent", "amp",
         "apostrophe", "lparen", "rparen",   "star",      "plus",     "comma",   "minus",
         "dot",        "slash",  "colon",    "semicolon", "less",     "equals",  "greater",
         "question",   "at",     "lbracket", "backslash", "rbracket", "caret",   "backquote",
         "lbrace",     "bar",    "rbrace",   "tilde"});
    const std::size_t mark =
        code < 0x80 ? marks.find(static_cast<char>(code)) : std::string_view::npos;
    return mark == std::string_view::npos ? fmt::format("u{:X}", std::uint32_t{code})
                                          : std::string(names[mark]);
}

bool is_among(std::string_view word, std::string_view spaced_words) {
    return spaced_words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

// Of the C library, POSIX, the compilers and Windows. Those with a capital are too many to list.
bool could_be_macro(std::string_view word) {
    constexpr auto prefixes = std::to_array<std::string_view>(
        {"st_", "sa_", "si_", "sigev_", "sched_", "va_", "pthread_", "atomic_", "htobe", "htole"});
    return (word[0] >= 'A' && word[0] <= 'Z') ||
           std::ranges::any_of(prefixes, [&](auto prefix) { return word.starts_with(prefix); }) ||
           is_among(
               word,
               " alloca assert assert_perror be16toh be32toh be64toh cdecl errno far htonl htons "
               "i386 interface issubnormal le16toh le32toh le64toh linux major makedev "
               "math_errhandling max min minor mips near ntohl ntohs offsetof pascal setjmp "
               "sigmask sigsetjmp small sparc stderr stdin stdout strdupa strndupa sun "
               "timeradd timerclear timercmp timerisset timersub unix ");
}

std::size_t end_of_word(std::string_view code, std::size_t at) {
    while (at < code.size() &&
           (is_word_character(static_cast<unsigned char>(code[at])) || (code[at] & 0x80) != 0))
        ++at;
    return at;
}

// Of the comment, literal, word or other character that begins the code.
std::size_t length_of_lexeme(std::string_view code) {
    const auto through = [&](std::string_view closer, std::size_t from) {
        const std::size_t found = code.find(closer, from);
        return found == std::string_view::npos ? code.size() : found + closer.size();
    };
    if (code.starts_with("//")) return through("\n", 2);
    if (code.starts_with("/*")) return through("*/", 2);
    std::size_t end = end_of_word(code, 0);
    if (end > 0 && code.substr(end - 1, 2) == "R\"") {
        const std::string_view rest = code.substr(end + 1);
        return through(")" + std::string(rest.substr(0, rest.find('('))) + "\"", end);
    }
    // An apostrophe after a digit separates digits.
    while (code[0] >= '0' && code[0] <= '9' && code.substr(end, 1) == "'")
        end = end_of_word(code, end + 1);
    if (end > 0 || (code[0] != '"' && code[0] != '\'')) return std::max<std::size_t>(end, 1);
    for (end = 1; end < code.size() && code[end] != code[0];) end += code[end] == '\\' ? 2U : 1U;
    return std::min(end + 1, code.size());
}

}  // namespace

std::string cpp_word(std::string_view text) {
    constexpr std::size_t longest = 80;
    std::string word;
    for (const char32_t code : to_code_points(text)) {
        for (const char part :
             is_word_character(code) ? to_utf8(code) : "_" + name_of_character(code) + "_") {
            if (part != '_' || (!word.empty() && !word.ends_with('_'))) word += part;
        }
    }
    word.resize(std::min(word.size(), longest));
    if (word.ends_with('_')) word.pop_back();
    return word.empty() ? "x" : word;
}

std::set<std::string> identifiers_in(std::string_view code) {
    std::set<std::string> names;
    for (std::size_t begin = 0, end = 0; begin < code.size(); begin = end + 1) {
        end = end_of_word(code, begin);
        const std::string_view before = code.substr(0, begin);
        if (end > begin && !before.ends_with('.') && !before.ends_with("->") &&
            !before.ends_with("::") && !before.ends_with('@')) {
            names.emplace(code.substr(begin, end - begin));
        }
    }
    return names;
}

std::string word_for_literal(std::string_view text) {
    constexpr std::u32string_view controls{U"\0\t\n\v\f\r\x1B", 7};
    constexpr auto names = std::to_array<std::string_view>(
        {"null", "tab", "newline", "vertical_tab", "form_feed", "carriage_return", "escape"});
    const auto codes = to_code_points(text);
    if (codes.size() == 1 && codes[0] >= 0x80) {
        std::string name = unicode_name(codes[0]);
        name = name.substr(name.find('(') + 1);
        std::ranges::replace_if(
            name, [](char c) { return !is_word_character(static_cast<unsigned char>(c)); }, '_');
        return cpp_word(name);
    }
    const auto joins = [&](std::size_t at) {
        return at < codes.size() && codes[at] != '_' && is_word_character(codes[at]);
    };
    std::string spelled;
    for (std::size_t at = 0; at < codes.size(); ++at) {
        if (const std::size_t found = controls.find(codes[at]); found < controls.size()) {
            spelled += fmt::format("_{}_", names[found]);
        } else {
            const bool is_inside = at > 0 && joins(at - 1) && joins(at + 1);
            const bool is_odd = codes[at] == '_' && !is_inside;
            spelled += is_odd ? "_underscore_" : to_utf8(codes[at]);
        }
    }
    return cpp_word(spelled);
}

bool is_cpp_keyword(std::string_view word) {
    return is_among(
        word,
        " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t "
        "char32_t char8_t class co_await co_return co_yield compl concept const const_cast "
        "consteval constexpr constinit continue decltype default delete do double dynamic_cast "
        "else enum explicit export extern false float for friend goto if inline int long mutable "
        "namespace new noexcept not not_eq nullptr operator or or_eq private protected public "
        "register reinterpret_cast requires return short signed sizeof static static_assert "
        "static_cast struct switch template this thread_local throw true try typedef typeid "
        "typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq ");
}

std::string as_identifier(const std::string& word) {
    if (word[0] >= '0' && word[0] <= '9') return "N" + word + "_";
    return is_cpp_keyword(word) || could_be_macro(word) ? word + "_" : word;
}

std::string with_words_replaced(std::string_view code,
                                const std::function<std::string(const std::string&)>& replacement) {
    std::string replaced;
    while (!code.empty()) {
        const std::string lexeme(code.substr(0, length_of_lexeme(code)));
        const bool is_name = end_of_word(code, 0) == lexeme.size() && !replaced.ends_with('.') &&
                             !replaced.ends_with("->");
        replaced += is_name ? replacement(lexeme) : lexeme;
        code.remove_prefix(lexeme.size());
    }
    return replaced;
}

std::string with_matches_replaced(
    std::string_view code, const std::function<std::string(const std::string&)>& replacement) {
    std::string replaced;
    while (!code.empty()) {
        std::size_t length = code.starts_with("@$") ? 2 : code[0] == '@' ? end_of_word(code, 1) : 0;
        if (length > 1) {
            replaced += replacement(std::string(code.substr(1, length - 1)));
        } else {
            length = length_of_lexeme(code);
            replaced += code.substr(0, length);
        }
        code.remove_prefix(length);
    }
    return replaced;
}

}  // namespace grd
