// The grammar graph in the form of Heckmann's chapter 16: only products, alternatives and stars,
// with other brackets written out in those, and numbered for the table.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "text/limits.hpp"

namespace grd {

struct EllNode {
    enum class Kind : std::uint8_t {
        nonterminal,
        terminal,
        empty,
        product,
        alternative,
        star,
        end
    };

    Kind kind = Kind::empty;
    NodeId origin{};
    std::string marking;
    // A product's have the numbers after its own. A nonterminal's is the root of its rule.
    std::vector<std::uint32_t> successors;
    TokenSet first;
    TokenSet barred;  // the tokens before which it cannot be empty
    TokenSet follow;
    Length shortest = 0;

    // The tokens that can come next before it, where `after` can come next after it.
    [[nodiscard]] TokenSet ahead(TokenSet after) const {
        return shortest == 0 ? (after -= barred) |= first : first;
    }
};

// The first is a call of the start rule, and the last is the end marker. `flat` gives the lengths.
[[nodiscard]] std::vector<EllNode> ell_nodes(const Analysis& analysis, const FlatGrammar& flat,
                                             const Limit& size);

}  // namespace grd
