// LEFT, RIGHT, NONASSOC and PRECEDENCE, and the PREC that borrows from them. They may name tokens
// that are defined later, so they are applied last.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "notation/bnf/cursor.hpp"

namespace grd::bnf {

class LevelReader {
public:
    explicit LevelReader(GrammarBuilder& builder) : builder_(builder) {}

    // Nothing if the directive is another.
    [[nodiscard]] static std::optional<Associativity> associativity_of(std::string_view directive);

    // Each call is a level above the last.
    void declare(Associativity associativity, const std::vector<const Lexeme*>& operators);
    void borrow(NodeId alternate, const Lexeme& name) { borrowers_.emplace_back(alternate, &name); }
    void finish();

private:
    // A terminal, or else a text that stands only for its level.
    using Key = std::variant<TerminalId, std::string>;

    [[nodiscard]] Key key_for(const Lexeme& lexeme) const;

    GrammarBuilder& builder_;
    std::vector<std::pair<const Lexeme*, Precedence>> declared_;
    std::vector<std::pair<NodeId, const Lexeme*>> borrowers_;
    std::uint32_t levels_ = 0;
};

}  // namespace grd::bnf
