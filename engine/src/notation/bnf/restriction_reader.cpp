// The part of BodyReader that reads guards and differences.
#include <string>

#include "notation/bnf/body_reader.hpp"
#include "text/limits.hpp"

namespace grd::bnf {

bool BodyReader::at_restriction() const {
    return cursor_.peek().is("!") || cursor_.peek().is("$");
}

NodeId BodyReader::read_restricted(std::size_t depth) {
    GrammarGraph& graph = builder_.graph();
    const Lexeme& first = cursor_.peek();
    if (cursor_.accept("$")) return graph.add_guard({.text = "$", .needs_end = true}, first.where);
    const auto read_operand = [&] {
        if (!at_item() || cursor_.peek().is("#") || cursor_.peek().is("ε") || at_restriction())
            cursor_.fail_expecting("a token, a name or a bracket");
        return read_item(depth);
    };
    const auto text_of = [&](NodeId node) {
        return std::string(graph.text(graph.nodes[node].where));
    };
    if (cursor_.accept("!")) {
        const NodeId operand = read_operand();
        return builder_.not_followed_by(operand, "!" + text_of(operand), since(first.where));
    }
    NodeId item = read_item(depth);
    for (std::string text; !at_label() && cursor_.accept("-");) {
        check_nesting(++depth);
        if (text.empty()) text = text_of(item);
        const NodeId excepted = read_operand();
        item = builder_.but_not(item, excepted, text, text_of(excepted));
        text += " - " + text_of(excepted);
    }
    return item;
}

}  // namespace grd::bnf
