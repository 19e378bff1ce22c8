#include "notation/detection.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

constexpr auto nowhere = std::string_view::npos;

// Without a word processor's spaces and quotes, and with LF for each line end.
std::string as_typed(std::string_view text) {
    std::string typed;
    for (const char32_t code : to_code_points(with_plain_spaces(text))) {
        const std::u32string_view closers = closing_quotes(code);
        typed += to_utf8(code == '\r' ? U'\n' : closers.empty() ? code : closers.back());
    }
    return typed;
}

// The text without what could hide or fake a sign: comments go, and strings and regexes become one
// quote. It ends with a line feed.
std::string bare_text(std::string_view text) {
    constexpr auto spans =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"/*", "*/"},
                                                                      {"(*", "*)"},
                                                                      {"[*", "*]"},
                                                                      {"//", "\n"},
                                                                      {"\"", "\""},
                                                                      {"'", "'"},
                                                                      {"/", "/"}});
    std::string bare;
    std::array<bool, spans.size()> is_never_closed{};
    for (std::size_t at = 0; at < text.size();) {
        std::size_t end = at;
        for (std::size_t i = 0; i < spans.size() && end == at; ++i) {
            const auto& [opener, closer] = spans[i];
            const bool is_prime = opener == "'" && at > 0 &&
                                  std::isalnum(static_cast<unsigned char>(text[at - 1])) != 0;
            if (is_never_closed[i] || !text.substr(at).starts_with(opener) || is_prime ||
                text.substr(at, 2) == "/ ")
                continue;
            const bool is_short = opener.size() == 1;
            const std::size_t found = is_short
                                          ? text.find_first_of(std::string(closer) + "\n", at + 1)
                                          : text.find(closer, at + 2);
            is_never_closed[i] = found == nowhere;
            if (found == nowhere || (is_short && text[found] == '\n')) continue;
            end = found + (closer == "\n" ? 0 : closer.size());
            if (is_short) bare += '"';
        }
        if (end == at) bare += text[end++];
        at = end;
    }
    return bare;
}

struct Signs {
    bool antlr = false;
    bool yacc = false;
    bool abnf = false;
    bool w3c = false;
    bool textbook = false;
    bool defines_with_equals = false;
    bool ends_rules = false;
};

// With the spaces in and after it.
std::size_t length_of_name(std::string_view line) {
    std::size_t length = 0;
    for (std::size_t next = 0; next < line.size(); length = next) {
        const char32_t code = next_code_point(line, next);
        if (!is_name_part(code) &&
            std::u32string_view(U"-'′ \t").find(code) == std::u32string_view::npos)
            break;
        if (line.substr(length).starts_with("->") || line.substr(length).starts_with("-->")) break;
    }
    return length;
}

// `[a-z]`, `[^x]` and `[1]` are W3C's; an option of several rules has spaces.
bool has_class(std::string_view line) {
    for (std::size_t close = 0;;) {
        const std::size_t open = line.find('[', close);
        close = line.find(']', open);
        if (close == nowhere) return false;
        const std::string_view inside = line.substr(open + 1, close - open - 1);
        if (inside.find(' ') == nowhere && (inside.starts_with('^') || inside.find('-') < 2 ||
                                            inside.find_first_of("0123456789") == 0))
            return true;
    }
}

void read_signs(std::string_view line, Signs& signs) {
    const auto has = [&](std::initializer_list<std::string_view> parts) {
        return std::ranges::any_of(
            parts, [&](std::string_view part) { return line.find(part) != nowhere; });
    };
    for (const std::string_view heading : {"grammar ", "lexer grammar ", "parser grammar "})
        signs.antlr |=
            line.starts_with(heading) && line.substr(length_of_name(line)).starts_with(';');
    signs.yacc |= line.starts_with("%%") || line.starts_with("%token");
    signs.abnf |= has({"%x", "%d", "%b", "%s\"", "%i\"", "=/ ", " / ", " *(", "1*"});
    signs.w3c |= line.starts_with("@terminals") || line.starts_with("@pass") ||
                 line.starts_with("@anycase") ||
                 has({"[http:", "[https:", " #x", "(#x", "[#x", "|#x"}) || has_class(line);

    const std::string_view rule =
        line.substr(std::min(line.find_first_not_of("(0123456789.) "), line.size()));
    const std::string_view after_name = rule.substr(length_of_name(rule));
    const bool has_name = after_name.size() < rule.size();
    const std::size_t head =
        std::min({rule.find(':'), rule.find('='), rule.find("->"), rule.find("→")});
    signs.textbook |=
        (rule.starts_with('<') || rule.starts_with("⟨")) && head != nowhere &&
        (rule.find_first_not_of(" \t", rule.find('>') + 1) == head || rule.starts_with("⟨"));
    for (const std::string_view arrow : {"->", "-->", "→", "⟶", "⇒", "=>"})
        signs.textbook |= has_name && after_name.starts_with(arrow);
    signs.defines_with_equals |= has_name && after_name.starts_with('=');
    signs.ends_rules |= line.ends_with(';') || line.ends_with('.');
}

Signs signs_in(std::string_view bare) {
    Signs signs;
    for (std::size_t begin = bare.find_first_not_of(" \t\n\f"); begin != nowhere;) {
        const std::string_view line = bare.substr(begin, bare.find('\n', begin) - begin);
        read_signs(line.substr(0, line.find_last_not_of(" \t") + 1), signs);
        begin = bare.find_first_not_of(" \t\n\f", begin + line.size());
    }
    // `E ::= E + T` has no terminal that our own notation could have.
    const bool has_bare_terminal =
        bare.find(" + ") != nowhere || bare.find(" * ") != nowhere || bare.find("ε") != nowhere;
    signs.textbook |= has_bare_terminal && bare.find("::=") != nowhere &&
                      bare.find('"') == nowhere && !signs.ends_rules;
    return signs;
}

}  // namespace

std::optional<Notation> notation_of_extension(const std::string& path) {
    const std::string extension =
        fold_case(std::filesystem::path(printable(path)).extension().string());
    if (extension == ".bnf") return Notation::bnf;
    if (extension == ".g4") return Notation::antlr;
    if (extension == ".abnf") return Notation::abnf;
    if (extension == ".ebnf") return Notation::w3c;
    if (extension == ".y" || extension == ".yy" || extension == ".ypp" || extension == ".yacc")
        return Notation::yacc;
    return std::nullopt;
}

Guess guess_notation(const std::string& path, std::string_view text) {
    using N = Notation;
    const std::optional<N> named = notation_of_extension(path);
    const bool is_ebnf = named == N::w3c;
    if (named && !is_ebnf && named != N::bnf) return {{*named}, *named};

    const std::string bare = bare_text(as_typed(text) + "\n");
    const Signs signs = signs_in(bare);
    if (signs.yacc) return {{N::bnf, N::yacc}, N::yacc};
    if (signs.antlr) return {{N::bnf, N::antlr}, N::antlr};
    if (bare.find("::=") == nowhere && signs.abnf && signs.defines_with_equals && !is_ebnf)
        return {{N::bnf, N::abnf, N::iso}, N::abnf};
    if (signs.textbook && signs.defines_with_equals)
        return {{N::bnf, N::textbook, N::abnf}, N::textbook};
    if (signs.textbook) return {{N::bnf, N::textbook}, N::textbook};
    if (bare.find("::=") != nowhere) {
        const N likeliest = signs.ends_rules ? N::bnf : N::w3c;
        if (is_ebnf) return {{N::w3c, N::bnf, N::iso}, signs.w3c ? N::w3c : likeliest};
        return signs.w3c ? Guess{{N::bnf, N::w3c}, likeliest} : Guess{{N::bnf}};
    }
    if (!signs.defines_with_equals && !is_ebnf) return {{N::bnf}};
    if (!is_ebnf && !signs.ends_rules)
        return {{N::bnf, N::abnf}, named == N::bnf ? N::bnf : N::abnf};
    return {{N::bnf, N::iso, N::abnf}, N::iso};
}

}  // namespace grd
