// The grammar graph of Heckmann, "An Efficient ELL(1)-Parser Generator", chapter 4: a structure
// tree for each rule, linked by calls. Every notation is read into it.
//
// Invariants:
// - A rule's body is a choice, a choice's children are sequences, and a sequence's children are
//   its items. A choice that is an item is a group; the empty string is an empty sequence.
// - A repeat's first child is a choice, and its second, if any, the separating terminal.
// - Children have smaller ids than their parent, so a loop over the ids is a bottom-up walk.
// - Brackets nest at most `max_nesting` deep.
#pragma once

#include <boost/container/small_vector.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/delimited.hpp"
#include "core/ids.hpp"
#include "grammar/pattern.hpp"
#include "text/diagnostics.hpp"
#include "text/source.hpp"

namespace grd {

// A span in one of the grammar's files.
struct Extent {
    FileId file{};
    Span span;

    [[nodiscard]] Extent through(Extent last) const {
        return last.file == file ? Extent{file, {span.begin, last.span.end}} : *this;
    }
};

// RDP's tree operators: none, ^, ^^, ^^^ and ^_.
enum class Promotion : std::uint8_t { none, under, over, above, keep };

struct Action {
    std::string code;
    Extent where;
    std::uint32_t pass = 0;  // 0 for every pass
};

// What an item carries besides its syntax. None of it changes the language.
struct Annotations {
    std::string attribute;               // item:name
    std::vector<std::string> arguments;  // of a call
    std::optional<Action> action;        // an action item's code, or a bracket's default
    Promotion promotion = Promotion::none;
};

enum class NodeKind : std::uint8_t { terminal, call, action, sequence, choice, repeat };

using NodeList = boost::container::small_vector<NodeId, 4>;

struct Node {
    NodeKind kind = NodeKind::sequence;
    Extent where;
    NodeList children;
    TerminalId terminal = no_id<TerminalId>;
    RuleId callee = no_id<RuleId>;
    std::uint32_t min = 1;  // of a repeat
    std::uint32_t max = 1;
    std::shared_ptr<const Annotations> annotations;  // null if there are none
    NodeId parent = no_id<NodeId>;
    RuleId owner = no_id<RuleId>;

    [[nodiscard]] bool is_bracket() const {
        return kind == NodeKind::choice || kind == NodeKind::repeat;
    }
    [[nodiscard]] std::optional<NodeId> separator() const {
        if (kind != NodeKind::repeat || children.size() < 2) return std::nullopt;
        return children[1];
    }
};

struct Parameter {
    std::string name;
    std::string type;
};

// One `name ::= ... .` in the text.
struct Definition {
    Extent whole;
    Extent header;  // up to and with the ::=
};

struct Rule {
    std::string name;
    Extent where;  // of the name in its first definition
    NodeId body = no_id<NodeId>;
    std::vector<Definition> definitions;
    std::vector<Parameter> parameters;
    std::string result_type;
    Promotion promotion = Promotion::none;
    // Set for the rules that spell out a terminal of a scannerless grammar. Users never see them.
    std::optional<TerminalId> spells;
};

// In order of precedence among matches of one length.
enum class TerminalKind : std::uint8_t { literal, regex, builtin, default_space };

struct Terminal {
    std::string name;  // as messages and JSON show it: 'if', NUMBER, /[0-9]+/
    TerminalKind kind = TerminalKind::literal;
    std::string spelling;            // a literal's or opener's text, or a regex with its slashes
    std::vector<std::string> names;  // those that the author has defined for it
    std::string declaration;         // a built-in as it is written, such as STRING('"')
    Pattern pattern;
    std::optional<Delimiters> delimiters;
    bool skipped = false;
    Extent where;
    std::vector<TokenId> tokens;  // the tokens that match it, sorted; none if it is skipped
};

// A directive that matters only to later stages, such as TREE or USES("x.h").
struct Directive {
    std::string name;
    std::vector<std::string> arguments;
    Extent where;
    Extent first_argument;
};

struct Inclusion {
    Extent directive;
    std::optional<FileId> file;  // none if it had been read already
};

struct GrammarGraph {
    IdVector<FileId, std::shared_ptr<const Source>> files;
    IdVector<RuleId, Rule> rules;
    IdVector<NodeId, Node> nodes;
    IdVector<TerminalId, Terminal> terminals;
    IdVector<TokenId, std::string> token_names;        // "$" first
    IdVector<TokenId, CodePointSet> token_characters;  // without a scanner
    std::vector<Directive> directives;
    std::vector<Inclusion> inclusions;
    RuleId start{};
    bool scannerless = false;

    // Adds a node above children that are already there.
    NodeId add_node(Node node);
    NodeId add_node(NodeKind kind, NodeList children, Extent where);
    // Makes the sequences the rule's alternates.
    void set_body(RuleId rule, NodeList alternates, Extent where);
    // Gives each terminal that is not skipped a token of its own.
    void number_tokens();
    TokenId add_token(std::string name);

    // The sequences of a choice or a repeat.
    [[nodiscard]] const NodeList& alternates(NodeId bracket) const;
    [[nodiscard]] std::optional<RuleId> find_rule(std::string_view name) const;
    [[nodiscard]] bool has_directive(std::string_view name) const;
    // The order in which they win among matches of one length.
    [[nodiscard]] std::vector<TerminalId> terminals_by_precedence() const;
    // RDP declares comments in a rule that has nothing else and is left uncalled.
    [[nodiscard]] bool only_declares_comments(RuleId rule) const;
    // The call that makes an alternate directly left-recursive, if it begins with one.
    [[nodiscard]] std::optional<NodeId> leading_self_call(NodeId alternate) const;

    [[nodiscard]] std::string_view text(Extent extent) const {
        return files[extent.file]->text(extent.span);
    }
    [[nodiscard]] Location locate(Extent extent) const {
        return files[extent.file]->locate(extent.span);
    }
};

}  // namespace grd
