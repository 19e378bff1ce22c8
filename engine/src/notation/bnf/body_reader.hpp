// Reads the right-hand side of a rule into the graph.
#pragma once

#include <map>
#include <set>

#include "notation/bnf/header.hpp"
#include "notation/bnf/levels.hpp"
#include "notation/bnf/terminals.hpp"

namespace grd::bnf {

// What a first pass over the lexemes found, so that a name can be used before its definition.
struct Declarations {
    std::map<std::size_t, Header> headers;  // by the index of the rule's name
    std::set<std::string> tokens;
};

class BodyReader {
public:
    BodyReader(Cursor& cursor, GrammarBuilder& builder, TerminalReader& terminals,
               LevelReader& levels, const Declarations& declarations)
        : cursor_(cursor),
          builder_(builder),
          terminals_(terminals),
          levels_(levels),
          declarations_(declarations) {}

    NodeList read_alternates(std::size_t depth = 0);
    // Whether a rule, a token definition or a directive begins at the cursor.
    [[nodiscard]] bool at_definition() const;
    // Links the uses of defined tokens, once all the definitions have been read.
    void finish();

private:
    NodeId read_sequence(std::size_t depth);
    [[nodiscard]] bool at_item() const;
    [[nodiscard]] bool at_preference() const;
    const Lexeme* read_borrowed_level(std::size_t depth);
    [[nodiscard]] bool at_label() const;
    void read_label(NodeId sequence, std::size_t depth);
    [[nodiscard]] bool at_field_of_bracket();
    [[nodiscard]] bool at_restriction() const;
    NodeId read_restricted(std::size_t depth);
    NodeId read_item(std::size_t depth);
    NodeId read_name();
    void read_arguments(const Lexeme& name, RuleId callee, Annotations& annotations);
    void report_undefined(const Lexeme& name);
    NodeId read_bracket(std::size_t depth);
    NodeId read_iterator(NodeId choice);
    std::uint32_t read_count(std::uint32_t otherwise);
    Action read_action();
    void read_annotations(NodeId item, Annotations annotations = {});
    NodeId add_repeat(NodeList children, std::uint32_t min, std::uint32_t max, Extent begin);
    [[nodiscard]] Extent since(Extent begin) const {
        return begin.through(cursor_.previous().where);
    }

    Cursor& cursor_;
    GrammarBuilder& builder_;
    TerminalReader& terminals_;
    LevelReader& levels_;
    const Declarations& declarations_;
    std::vector<std::pair<NodeId, std::string>> token_uses_;
    std::set<std::string> undefined_;
    std::size_t deepest_ = 0;  // of the item being read, counting postfix operators as brackets
};

}  // namespace grd::bnf
