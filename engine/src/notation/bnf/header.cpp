#include "notation/bnf/header.hpp"

#include <algorithm>
#include <initializer_list>

namespace grd::bnf {
namespace {

bool is_name(const Lexeme& lexeme) {
    return lexeme.kind == Lexeme::Kind::name;
}

bool is_word(const Lexeme& lexeme, std::initializer_list<std::string_view> words) {
    return is_name(lexeme) && std::ranges::find(words, lexeme.text) != words.end();
}

bool skip_template_arguments(Cursor& cursor) {
    for (std::size_t depth = 1; depth > 0;) {
        const Lexeme& next = cursor.take();
        if (next.is("::=") || next.is("|") || next.kind == Lexeme::Kind::end) return false;
        if (next.is("<")) ++depth;
        if (next.is(">")) --depth;
    }
    return true;
}

// A C++ type. It has several words only where keywords say so, since `x:v y ::=` is an item with
// an attribute and then a header.
std::optional<std::string> read_type(Cursor& cursor) {
    const Lexeme& first = cursor.peek();
    while (is_word(cursor.peek(), {"const", "struct", "enum"})) cursor.take();
    while (is_word(cursor.peek(), {"unsigned", "signed", "long", "short"}) &&
           is_word(cursor.peek(1), {"int", "long", "short", "char", "double"})) {
        cursor.take();
    }
    cursor.accept("::");
    do {
        if (!is_name(cursor.take())) return std::nullopt;
        if (cursor.accept("<") && !skip_template_arguments(cursor)) return std::nullopt;
    } while (cursor.accept("::"));
    while (cursor.peek().is("*") || cursor.peek().is("&") || is_word(cursor.peek(), {"const"})) {
        cursor.take();
    }
    return cursor.written(first, cursor.previous());
}

std::optional<std::vector<Parameter>> read_parameters(Cursor& cursor) {
    std::vector<Parameter> parameters;
    while (!cursor.accept(")")) {
        if (!is_name(cursor.peek())) return std::nullopt;
        Parameter& parameter = parameters.emplace_back(Parameter{cursor.take().text});
        if (cursor.accept(":")) {
            const auto type = read_type(cursor);
            if (!type) return std::nullopt;
            parameter.type = *type;
        }
        cursor.accept(",");
    }
    return parameters;
}

std::optional<Header> read_header(Cursor& cursor) {
    if (!is_name(cursor.take())) return std::nullopt;
    Header header;
    if (cursor.accept("(")) {
        header.parameters = read_parameters(cursor);
        if (!header.parameters) return std::nullopt;
    }
    if (cursor.accept(":")) {
        const auto type = read_type(cursor);
        if (!type) return std::nullopt;
        header.result_type = *type;
    }
    header.promotion = cursor.accept_promotion();
    if (!cursor.accept("::=")) return std::nullopt;
    header.body = cursor.index();
    return header;
}

}  // namespace

std::optional<Header> header_at(Cursor& cursor) {
    const std::size_t start = cursor.index();
    std::optional<Header> header = read_header(cursor);
    cursor.move_to(start);
    return header;
}

}  // namespace grd::bnf
