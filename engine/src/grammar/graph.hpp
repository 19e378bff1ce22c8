// The grammar graph of Heckmann, "An Efficient ELL(1)-Parser Generator", chapter 4: a structure
// tree for each rule, linked by calls. Every notation is read into it.
//
// Invariants:
// - A rule's body is a choice, a choice's children are sequences, and a sequence's children are
//   its items. A choice that is an item is a group; the empty string is an empty sequence.
// - A repeat's first child is a choice, and its second, if any, the separating terminal.
// - A permutation is a repeat of the choice of its members. Each is a sequence of one item, which
// can match something and cannot be empty. Its counts are the fewest and the most members in a
// match, so what does not know of permutations sees more sentences, and never fewer.
// - A guard is a choice of one empty sequence, so what does not know of guards sees the empty
// string.
// - Children have smaller ids than their parent, so a loop over the ids is a bottom-up walk.
// - Brackets nest at most `max_nesting` deep.
#pragma once

#include <boost/container/small_vector.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grammar/terminals.hpp"
#include "runtime/tree/marks.hpp"
#include "runtime/tree/naming.hpp"
#include "runtime/tree/shift_reduce_table.hpp"
#include "text/diagnostics.hpp"
#include "text/source.hpp"

namespace grd {

// RDP's tree operators: none, ^, ^^, ^^^ and ^_.
enum class Promotion : std::uint8_t { none, under, over, above, keep };

struct Action {
    std::string code;
    Extent where;
    std::uint32_t pass = 0;  // 0 for every pass
};

// What an item or an alternate carries besides its syntax.
struct Annotations {
    std::string attribute;  // item:name, for actions
    // The same, for trees. A bracket gives its field to the items in it that have none.
    std::string field;
    std::vector<std::string> arguments;  // of a call
    std::optional<Action> action;        // an action item's code, or a bracket's default
    Promotion promotion = Promotion::none;
    std::optional<Guard> guard;

    // Of an alternate of a rule.
    std::string label;
    std::optional<Precedence> precedence;  // in place of that of its operator
    bool has_no_level = false;             // in Yacc, whatever its last token has
    std::string borrowed;                  // the token or name that this comes from, as written
    std::uint32_t chain = 0;  // if not 0, it is preferred to the later alternates with this number
};

enum class NodeKind : std::uint8_t { terminal, call, action, sequence, choice, repeat };

// How often a member of a permutation comes: x, x?, x* and x+.
enum class Occurs : std::uint8_t { once, optional, any, some };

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
    bool is_lazy = false;  // a repeat that would rather stop than go on
    bool is_permutation = false;
    Occurs occurs = Occurs::once;
    // What the shaping of trees is told before and after it.
    Mark opening;
    Mark closing;
    Naming naming;  // the field of a terminal or a call, or the label of an alternate
    NodeId origin = no_id<NodeId>;  // in a lowered graph, the written node that it is a copy of

    [[nodiscard]] const Guard* guard() const {
        if (!annotations) return nullptr;
        const std::optional<Guard>& own = annotations->guard;
        return own ? &*own : nullptr;
    }

    [[nodiscard]] bool is_bracket() const {
        return kind == NodeKind::choice || kind == NodeKind::repeat;
    }
    [[nodiscard]] std::optional<NodeId> separator() const {
        if (kind != NodeKind::repeat || children.size() < 2) return std::nullopt;
        return children[1];
    }
};

// Of a node or an expression.
template <class Annotated>
[[nodiscard]] const Annotations& annotations_of(const Annotated& annotated) {
    static const Annotations none;
    return annotated.annotations ? *annotated.annotations : none;
}

// Annotations are shared between copies, so a change makes new ones.
template <class Annotated, class Change>
void annotate(Annotated& annotated, const Change& change) {
    Annotations annotations = annotations_of(annotated);
    change(annotations);
    annotated.annotations = std::make_shared<Annotations>(std::move(annotations));
}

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
    NodeForm form = NodeForm::kept;
    std::string description;  // what syntax errors call it, if not by its tokens
    // Set for the rules that spell out a terminal of a scannerless grammar. Users never see them.
    std::optional<TerminalId> spells;
    // Set for a copy of a rule with only some of its operators. It goes by the name of that rule.
    std::optional<RuleId> variant_of;
    // An instance of a template has the template's name. This is its call, such as list(ID, ',').
    std::string call;
    // Set for every instance but the first, which stands for them all in trees.
    std::optional<RuleId> first_instance;
    std::optional<Extent> longest;  // its name in LONGEST(...)
    // Lowering has proved that a call of it never ends before a token with which it could go on.
    bool has_one_end = false;
    bool has_guarded_ends = false;  // as in compile/lower/longest/open_ends.hpp
    bool is_operand =
        false;  // a variant that has just the operators that levels allow in one place
    bool is_lowered = false;  // declarations have changed its alternates
    bool is_frozen = false;   // a restriction names it, and needs it in the form that it has

    [[nodiscard]] bool is_hidden() const { return spells || variant_of || first_instance; }
    [[nodiscard]] bool is_instance() const { return !call.empty(); }
    // A name that tells the instances of a template apart.
    [[nodiscard]] const std::string& full_name() const { return is_instance() ? call : name; }
};

enum class Notation : std::uint8_t { bnf, antlr, abnf, w3c, iso, yacc, textbook };

enum class TreeForm : std::uint8_t { derivation, shaped, shaped_with_empty_nodes };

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
    std::vector<Extent> unused_templates;  // their definitions, of which no rule is made
    std::vector<ScanMode> modes;           // scanning begins in the first
    std::vector<Fragment> fragments;       // once it is built, only those that contain themselves
    std::vector<std::pair<TerminalId, Extent>> soft_keywords;
    std::optional<LayoutTerminals> layout;
    TreeForm tree_form = TreeForm::derivation;
    std::vector<std::string> empty_labels;  // of the empty nodes of shaped trees
    // By FieldId and by LabelId, so the first of each is empty.
    std::vector<std::string> field_names{""};
    std::vector<std::string> label_names{""};
    // Of a Yacc grammar with conflicts that its levels leave open. It says which tree is preferred.
    std::shared_ptr<const ShiftReduceTable> bison_table;
    Notation notation = Notation::bnf;
    RuleId start{};
    bool scannerless = false;
    // In a lowered graph: a match of a LONGEST rule may end where only removed matches would go on.
    bool is_longest_judged_with_guards = false;

    // Adds a node above children that are already there.
    NodeId add_node(Node node);
    NodeId add_node(NodeKind kind, NodeList children, Extent where);
    template <class Change>
    void annotate(NodeId node, const Change& change) {
        grd::annotate(nodes[node], change);
    }
    NodeId add_guard(Guard guard, Extent where);
    // Makes the sequences the rule's alternates.
    void set_body(RuleId rule, NodeList alternates, Extent where);
    // Removes the nodes that are part of no rule, and numbers the others anew.
    void drop_loose_nodes();
    // Gives each terminal that is not skipped a token of its own.
    void number_tokens();
    TokenId add_token(std::string name);

    // The sequences of a choice or a repeat.
    [[nodiscard]] const NodeList& alternates(NodeId bracket) const;
    // By the notation's rules for names: ABNF ignores case, and some have spaces and angle
    // brackets.
    [[nodiscard]] std::optional<RuleId> find_rule(std::string_view name) const;
    [[nodiscard]] bool has_directive(std::string_view name) const;
    // For each terminal that has a pattern, in the order of TerminalKind and then of first mention.
    [[nodiscard]] std::vector<ScanRule> usual_scan_rules() const;
    [[nodiscard]] bool has_guards() const;
    [[nodiscard]] bool has_permutations() const;
    [[nodiscard]] bool has_templates() const;
    [[nodiscard]] bool has_longest() const;
    // By rule; none if every rule keeps its nodes.
    [[nodiscard]] std::vector<NodeForm> node_forms() const;
    // The alternate of a rule that holds the node, or is it; none for the rule's body.
    [[nodiscard]] std::optional<NodeId> enclosing_alternate(NodeId node) const;
    // The rule that names its nodes in a tree.
    [[nodiscard]] RuleId original(RuleId rule) const {
        return rules[rule].first_instance.value_or(unvaried(rule));
    }
    // The rule or instance that a variant is a copy of.
    [[nodiscard]] RuleId unvaried(RuleId rule) const {
        return rules[rule].variant_of.value_or(rule);
    }
    // A rule's name, or the name of the terminal that it spells.
    [[nodiscard]] const std::string& shown_name(RuleId rule) const {
        const auto terminal = rules[rule].spells;
        return terminal ? terminals[*terminal].name : rules[rule].name;
    }
    // Whether nothing of its own rule can come after the node.
    [[nodiscard]] bool ends_its_rule(NodeId node) const;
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
