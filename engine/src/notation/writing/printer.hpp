// Expressions to text, with no more brackets than they need. A notation overrides what it spells
// in its own way; the defaults are those of the common EBNF with ? * and +.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/expression.hpp"

namespace grd {

enum class Binding : std::uint8_t { choice, sequence, repeat, atom };

struct Printed {
    std::string text;
    Binding binding = Binding::atom;
};

class Printer {
public:
    struct Punctuation {
        std::string_view bar = " | ";
        std::string_view gap = " ";
        std::string_view empty = "()";
        std::string_view end{};  // of the input
    };

    // `copies` bounds what is written out for a count that the notation has no form for.
    explicit Printer(Punctuation punctuation, const Limit& copies = {})
        : punctuation_(punctuation), copies_(copies) {}
    Printer(const Printer&) = delete;
    Printer& operator=(const Printer&) = delete;
    virtual ~Printer() = default;

    // In a group if it binds less tightly than `least`.
    [[nodiscard]] std::string print(const Expression& expression, Binding least = Binding::choice);

protected:
    virtual Printed any(const Expression& expression);
    virtual Printed literal(const std::string& text) = 0;
    virtual Printed characters(const CodePointSet& set) = 0;
    virtual Printed name(const std::string& text) { return {text}; }
    virtual Printed in_any_case(const std::string& text);
    virtual Printed difference(const Expression& whole, const Expression& excepted);
    // By default counts are written out, so that `loop` gets only the forms of ? * and +.
    virtual Printed repeat(const Expression& repeat);
    virtual Printed loop(const Printed& body, std::uint32_t min, std::uint32_t max, bool is_lazy);
    virtual std::string group(const std::string& text) { return "( " + text + " )"; }

    [[nodiscard]] std::string bound(const Printed& printed, Binding least);
    [[nodiscard]] Printed in_turn(std::vector<Printed> items);
    [[nodiscard]] Printed one_of(const std::vector<Printed>& parts);

private:
    Punctuation punctuation_;
    Limit copies_;
    std::size_t bytes_copied_ = 0;
};

// No input has it, so it stands for "nothing" where a class cannot be empty.
inline constexpr char32_t impossible_character = 0xD800;

// `head`, the alternates and `tail`, on one line if they fit. Each alternate but the first begins
// with its separator.
[[nodiscard]] std::string laid_out(const std::string& head,
                                   const std::vector<std::string>& alternates,
                                   std::string_view tail);

// The ranges of a class, with each character spelled by `spell`.
[[nodiscard]] std::string ranges_as_text(const CodePointSet& set,
                                         const std::function<std::string(char32_t)>& spell);

// The text between the slashes of a regex of the .bnf notation.
[[nodiscard]] std::string as_regex(const Expression& expression);

}  // namespace grd
