// Reads the right-hand side of a rule into the graph.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "notation/bnf/header.hpp"
#include "notation/bnf/levels.hpp"
#include "notation/bnf/templates.hpp"
#include "notation/bnf/terminals.hpp"

namespace grd::bnf {

// What a first pass over the lexemes found, so that a name can be used before its definition.
struct Declarations {
    std::map<std::size_t, Header> headers;  // by the index of the rule's name
    std::set<std::string> tokens;
    std::set<std::size_t> template_words;  // the indices of each TEMPLATE before a header
};

class BodyReader {
public:
    BodyReader(Cursor& cursor, GrammarBuilder& builder, TerminalReader& terminals,
               LevelReader& levels, Templates& templates, const Declarations& declarations)
        : cursor_(cursor),
          builder_(builder),
          terminals_(terminals),
          levels_(levels),
          templates_(templates),
          declarations_(declarations) {}

    // Both begin after the ::=.
    NodeList read_rule();
    void survey_template(Template& made);
    // Once all the definitions have been read.
    void read_instances();
    // Whether a rule, a token definition or a directive begins at the cursor.
    [[nodiscard]] bool at_definition() const;
    // Links the uses of defined tokens, once all the definitions have been read.
    void finish();
    // The last step, on the finished graph. False if it finds an error.
    [[nodiscard]] bool complete(GrammarGraph& graph);

private:
    // Whose text is being read.
    struct Scope {
        const Template* owner = nullptr;
        const Instance* instance = nullptr;
        bool is_survey = false;
    };

    NodeList read_alternates(std::size_t depth);
    NodeId read_sequence(std::size_t depth);
    void read_item_into(NodeList& items, std::size_t depth);
    [[nodiscard]] bool at_item() const;
    [[nodiscard]] bool at_preference() const;
    std::optional<std::size_t> read_borrowed_level(std::size_t depth);
    [[nodiscard]] bool at_label() const;
    void read_label(NodeId sequence, std::size_t depth);
    [[nodiscard]] bool at_field_of_bracket();
    [[nodiscard]] bool at_restriction() const;
    NodeId read_restricted(std::size_t depth);
    NodeId read_item(std::size_t depth);
    NodeId read_name(std::size_t depth);
    void read_arguments(const Lexeme& name, RuleId callee, Annotations& annotations);
    void report_undefined(const Lexeme& name);
    NodeId read_bracket(std::size_t depth);
    NodeId read_iterator(NodeId choice);
    std::uint32_t read_count(std::uint32_t otherwise);
    Action read_action();
    void read_annotations(NodeId item, Annotations annotations = {});
    NodeId add_repeat(NodeList children, std::uint32_t min, std::uint32_t max, Extent begin);
    NodeId read_separator();

    [[nodiscard]] bool at_permutation() const;
    NodeId read_permutation(std::size_t depth);
    NodeId member_from(NodeId item);

    [[nodiscard]] std::optional<std::size_t> parameter_named(const Lexeme& name) const;
    // Then it is no word of the notation.
    [[nodiscard]] bool is_authors_name(const Lexeme& name) const;
    LexemeRange survey(std::size_t depth);
    void survey_item(std::size_t depth);
    TemplateCall survey_call(Template& callee, std::size_t depth);
    RuleId read_template_call(Template& callee, std::size_t depth);
    NodeId read_parameter(std::size_t parameter, std::size_t depth);
    NodeId read_argument(const TemplateArgument& argument, std::size_t depth);
    // Where only one token may stand: that lexeme, or its argument's. Null for a parameter in a
    // survey.
    const Lexeme* lexeme_meant_at(std::size_t at);
    void put_arguments_in_texts(LexemeRange item, std::size_t first_node,
                                std::size_t first_terminal);

    [[nodiscard]] Extent since(Extent begin) const {
        return begin.through(cursor_.previous().where);
    }

    Cursor& cursor_;
    GrammarBuilder& builder_;
    TerminalReader& terminals_;
    LevelReader& levels_;
    Templates& templates_;
    const Declarations& declarations_;
    std::vector<std::pair<NodeId, std::string>> token_uses_;
    std::set<std::string> undefined_;
    Scope scope_;
    std::vector<Extent> permutations_;  // of their lists of members
    bool has_loose_nodes_ = false;
    std::size_t deepest_ = 0;  // of the item being read, counting postfix operators as brackets
};

}  // namespace grd::bnf
