// DESCRIBE, which may name a token before any rule has mentioned it.
#pragma once

#include <utility>
#include <vector>

#include "notation/bnf/cursor.hpp"

namespace grd::bnf {

class DescriptionReader {
public:
    explicit DescriptionReader(GrammarBuilder& builder) : builder_(builder) {}

    void declare(const Lexeme& subject, const Lexeme& text) {
        declared_.emplace_back(&subject, &text);
    }
    // Once every terminal has its name.
    void finish();

private:
    [[nodiscard]] std::string* description_of(const Lexeme& subject);

    GrammarBuilder& builder_;
    std::vector<std::pair<const Lexeme*, const Lexeme*>> declared_;
};

}  // namespace grd::bnf
