#include "tools/generate/body_writer.hpp"

#include <fmt/core.h>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/generate/cpp_words.hpp"

namespace grd {

std::string BodyWriter::named(const TokenSet& tokens) {
    const std::vector<TokenId> members = tokens.members();
    return members.size() == 1 ? dialect_.constant(names_.token(members[0])) : dialect_.set(tokens);
}

BodyWriter::Branches BodyWriter::branches_of(NodeId bracket) const {
    const GrammarSets& sets = plan_.analysis.sets;
    Branches branches;
    for (const NodeId alternate : plan_.alternates(bracket)) {
        branches.push_back({alternate, sets.first(alternate), sets.nullable(alternate)});
    }
    return branches;
}

TokenSet BodyWriter::first_of(const Branches& branches) const {
    TokenSet first(graph_);
    for (const Branch& branch : branches) first |= branch.first;
    return first;
}

void BodyWriter::write_case(const std::vector<std::string>& labels, const Statements& statements) {
    constexpr std::size_t longest_row = 70;
    std::string row;
    for (const std::string& label : labels) {
        if (!row.empty() && row.size() + label.size() > longest_row)
            code_.line(std::exchange(row, ""));
        row += (row.empty() ? "" : " ") + label + ":";
    }
    write_block(row, statements);
}

// Within a switch, which it leaves at its end.
void BodyWriter::write_block(const std::string& head, const Statements& statements) {
    code_.open(head);
    has_jumped_ = false;
    statements();
    if (!std::exchange(has_jumped_, false)) code_.line("break;");
    code_.close();
}

// A nullable alternate is the default. If that is wrong, the next token that must match says so.
//
// An alternate that begins with very many tokens is chosen by a test of its set. Down a chain of
// rules that each add a token, a case for each would be quadratic.
void BodyWriter::write_token_switch(const Branches& branches, const Statements& otherwise) {
    constexpr std::size_t most_cases = 300;
    if (branches.size() == 1 && !otherwise) {
        write_alternate(branches[0].alternate);
        return;
    }
    const std::string expected = named(first_of(branches));
    Statements fallback = otherwise;
    Branches wide;
    code_.open("switch (" + dialect_.ask("token", "") + ")");
    for (const Branch& branch : branches) {
        const Statements statements = [&] { write_alternate(branch.alternate); };
        const std::vector<TokenId> tokens = branch.first.members();
        if (branch.nullable) {
            fallback = statements;
        } else if (tokens.size() > most_cases) {
            wide.push_back(branch);
        } else if (!tokens.empty()) {
            std::vector<std::string> labels;
            labels.reserve(tokens.size());
            for (const TokenId token : tokens)
                labels.push_back("case " + dialect_.constant(names_.token(token)));
            write_case(labels, statements);
        }
    }
    if (fallback || !wide.empty()) {
        write_case({"default"}, [&] {
            for (const Branch& branch : wide)
                write_block(fmt::format("if ({})", test_for(branch.first)),
                            [&] { write_alternate(branch.alternate); });
            tell(fallback ? "pass" : "fail", expected);
            if (fallback) fallback();
        });
    } else {
        code_.line("default: " + dialect_.ask("fail", expected) + ";");
    }
    code_.close();
}

void BodyWriter::write_guided_switch(const std::string& way, const Branches& branches,
                                     const Statements& otherwise) {
    code_.open("switch (" + way + ")");
    for (const Branch& branch : branches) {
        write_case({fmt::format("case {}", plan_.number_of(branch.alternate))}, [&] {
            const Node& alternate = graph_.nodes[branch.alternate];
            const bool is_shared = alternate.parent == graph_.rules[alternate.owner].body &&
                                   plan_.left_class(alternate.owner).size() > 1;
            code_.comment((is_shared ? graph_.rules[alternate.owner].name + " ::= " : "") +
                          bnf::write_node(graph_, branch.alternate));
            write_alternate(branch.alternate);
        });
    }
    if (otherwise) {
        write_case({"default"}, otherwise);
    } else {
        code_.line("default: break;");
    }
    code_.close();
}

void BodyWriter::write_choice(PhraseId phrase, const Branches& branches,
                              const Statements& otherwise) {
    if (plan_.is_guided(phrase)) {
        write_guided_switch(question_for(phrase), branches, otherwise);
    } else {
        write_token_switch(branches, otherwise);
    }
}

void BodyWriter::write_rule(RuleId rule) {
    write_choice(phrase_of(rule), branches_of(graph_.rules[rule].body), {});
}

void BodyWriter::write_left_loop(const RuleClass& members) {
    const PhraseId phrase = phrase_of(members[0]);
    Branches seeds;
    Branches rounds;
    for (const RuleId rule : members) {
        for (Branch& branch : branches_of(graph_.rules[rule].body)) {
            (plan_.corner_of(branch.alternate) ? rounds : seeds).push_back(std::move(branch));
        }
    }
    if (plan_.is_guided(phrase)) {
        write_choice(phrase, seeds, {});
        const std::size_t depth = code_.depth();
        dialect_.open_loop_of_ways(question_for(phrase, {"1"}));
        write_guided_switch("way_", rounds, {});
        code_.close_to(depth);
        return;
    }
    rounds.clear();
    for (const Round& round : plan_.analysis.phrases[phrase].extensions)
        rounds.push_back({round.alternate, round.first});
    code_.open("");
    write_token_switch(seeds, {});
    code_.close();
    code_.open(fmt::format("while ({})", test_for(first_of(rounds))));
    write_token_switch(rounds, {});
    code_.close();
}

void BodyWriter::declare_variables(NodeId alternate) {
    const Node& sequence = graph_.nodes[alternate];
    std::vector<Dialect::Local> locals;
    const auto add = [&](NodeId item) {
        locals.push_back({dialect_.type_of(graph_.nodes[item]), plan_.bindings.variable(item)});
    };
    if (sequence.parent == graph_.rules[sequence.owner].body) {
        alternate_ = alternate;
        variables_ = std::make_unique<Variables>(plan_, alternate);
        for (const NodeId item : variables_->hoisted()) add(item);
        for (const std::string& name : plan_.bindings.matches_read(alternate)) {
            if (name == whole_match) continue;
            locals.push_back({dialect_.name_of(Dialect::Type::match),
                              match_variable(alternate, name),
                              dialect_.ask("match_from", dialect_.ask("next_begin", ""))});
        }
    }
    for (const NodeId item : sequence.children) {
        if (variables_->is_declared_by(item) && dialect_.declaring_binding().empty()) add(item);
    }
    if (!locals.empty()) dialect_.declare(locals);
}

void BodyWriter::write_alternate(NodeId alternate) {
    const Node& sequence = graph_.nodes[alternate];
    const auto corner = plan_.corner_of(alternate);
    const bool builds_node = !runs_ && sequence.parent == graph_.rules[sequence.owner].body;
    const std::size_t depth = code_.depth();
    if (runs_) declare_variables(alternate);
    if (builds_node && !plan_.left_class(sequence.owner).empty())
        tell(corner ? "wrap_in" : "open", dialect_.kind(names_.kind(sequence.owner)));
    if (corner) write_field(*corner, "field");
    if (builds_node && sequence.naming.label != LabelId::none)
        tell("label", dialect_.label(sequence.naming.label));
    write_mark(sequence.opening, corner.has_value());
    for (const NodeId item : sequence.children) {
        if (item == corner) {
            write_mark(graph_.nodes[item].opening, true);
            write_corner(alternate, item);
        } else {
            write_item(item);
        }
    }
    write_mark(sequence.closing);
    code_.close_to(depth);
}

void BodyWriter::write_mark(Mark mark, bool is_before_corner) {
    constexpr std::array meanings{"",
                                  "^",
                                  "^^",
                                  "^^^",
                                  "if empty, adds nothing",
                                  "if empty, an empty leaf",
                                  "if empty, empties the node",
                                  "end"};
    if (!mark || runs_) return;
    code_.line(
        dialect_.ask(is_before_corner ? "mark_corner" : "mark", std::to_string(mark.bits())) + ";" +
        code_.remark(meanings[index_of(mark.kind())]));
}

void BodyWriter::write_field(NodeId item, std::string_view function) {
    if (const FieldId field = graph_.nodes[item].naming.field; !runs_ && field != FieldId::none)
        tell(function, dialect_.field(field));
}

// Empty if no action reads the match of that name.
std::string BodyWriter::match_variable(NodeId node, const std::string& name) const {
    const std::set<std::string>& names = plan_.bindings.matches_read(node);
    const auto found = names.find(name);
    if (!runs_ || found == names.end()) return "";
    return fmt::format("match_{}_{}_", std::distance(names.begin(), found), cpp_word(name));
}

std::string BodyWriter::with_matches(const std::string& code) const {
    return with_matches_replaced(code, [&](const std::string& name) {
        return name == whole_match ? dialect_.ask("match_from", "match_begin_")
                                   : match_variable(alternate_, name);
    });
}

// The result so far is the corner's, and this level's starts afresh.
void BodyWriter::write_corner(NodeId alternate, NodeId corner) {
    const std::string match =
        match_variable(corner, annotations_of(graph_.nodes[corner]).attribute);
    if (!match.empty())
        code_.line(match + " = " + dialect_.ask("match_from", "match_begin_") + ";");
    const std::string& attribute = plan_.bindings.variable(corner);
    if (!runs_ || graph_.rules[graph_.nodes[alternate].owner].result_type.empty() ||
        attribute == "result")
        return;
    std::function<void(const std::string&)> bind;
    if (!attribute.empty()) bind = [&](const std::string& value) { write_binding(corner, value); };
    dialect_.take_result(bind);
}

void BodyWriter::write_action(const Action& action) {
    if (action.pass != 0) code_.open(fmt::format("if ({} == {})", dialect_.pass(), action.pass));
    dialect_.make_room_for(action);
    code_.authored(with_matches(action.code.substr(
                       std::min(action.code.find_first_not_of(' '), action.code.size()))),
                   graph_.locate(action.where));
    if (action.pass != 0) code_.close();
}

void BodyWriter::write_item(NodeId item) {
    const Node& node = graph_.nodes[item];
    write_mark(node.opening);
    if (node.guard() != nullptr) {
        tell("bar", named(plan_.analysis.sets.barred_if_empty(item)));
    } else if (node.kind == NodeKind::action) {
        if (const auto& action = annotations_of(node).action; runs_ && action)
            write_action(*action);
    } else if (node.is_bracket()) {
        node.is_permutation ? write_permutation(item) : write_bracket(item);
        has_jumped_ = false;
    } else if (right_.is_jump(item)) {
        write_field(item, "field_of_next");
        write_jump(item);
    } else {
        const std::string match = match_variable(item, annotations_of(node).attribute);
        // The item's own arguments may still read the match before it.
        const std::string begin = fmt::format("begin_{}_", index_of(item));
        if (!match.empty())
            dialect_.declare(
                {{dialect_.name_of(Dialect::Type::offset), begin, dialect_.ask("next_begin", "")}});
        node.terminal != no_id<TerminalId> ? write_terminal(item) : write_call(item);
        if (!match.empty())
            code_.line(fmt::format("{} = {};", match, dialect_.ask("match_from", begin)));
        write_field(item, "field");
    }
    write_mark(node.closing);
}

void BodyWriter::write_binding(NodeId item, const std::string& value) {
    const Node& node = graph_.nodes[item];
    const Annotations& annotations = annotations_of(node);
    const bool declares = variables_->is_declared_by(item);
    const std::string statement = fmt::format(
        "{}{} = {};", declares ? dialect_.declaring_binding() : "", annotations.attribute, value);
    // Only the author's types and arguments can make the statement wrong.
    if (declares && annotations.arguments.empty()) {
        code_.line(statement);
    } else {
        code_.authored(statement, graph_.locate(node.where));
    }
}

void BodyWriter::write_terminal(NodeId item) {
    const Node& node = graph_.nodes[item];
    const bool is_bound = runs_ && !plan_.bindings.variable(item).empty();
    const bool is_marked =
        graph_.scannerless && !graph_.rules[node.owner].spells && (is_bound || !runs_);
    if (is_marked) tell("begin_token");
    if (node.kind == NodeKind::call) {
        code_.line(dialect_.call(function_for(node.callee), "") + ";");
    } else {
        tell("expect", named(plan_.analysis.sets.first(item)));
    }
    if (!runs_ && !graph_.scannerless && graph_.terminals[node.terminal].tokens.size() > 1)
        tell("name_token", dialect_.kind(names_.kind(node.terminal)));
    if (is_marked && !runs_) tell("end_token", dialect_.kind(names_.kind(node.terminal)));
    if (is_bound) write_binding(item, dialect_.value_of(node, variables_->is_declared_by(item)));
}

void BodyWriter::write_call(NodeId item) {
    const Node& node = graph_.nodes[item];
    if (const auto actions = dialect_.in_place_of(node)) {
        for (const Action& action : *actions) write_action(action);
        return;
    }
    const Annotations& annotations = annotations_of(node);
    const std::string call = dialect_.call(
        function_for(node.callee), runs_ ? with_matches(joined(annotations.arguments, ", ")) : "");
    const bool has_result = runs_ && !graph_.rules[node.callee].result_type.empty();
    const std::string statement = (has_result ? dialect_.discarded(call) : call) + ";";
    if (runs_ && !plan_.bindings.variable(item).empty()) {
        write_binding(item, call);
    } else if (runs_ && !annotations.arguments.empty()) {
        code_.authored(statement, graph_.locate(node.where));
    } else {
        code_.line(statement);
    }
}

// All the new arguments are worked out before any parameter changes.
void BodyWriter::write_jump(NodeId call) {
    const Node& node = graph_.nodes[call];
    const std::vector<Parameter>& parameters = graph_.rules[node.callee].parameters;
    std::vector<std::string> assignments;
    for (std::size_t i = 0; runs_ && i < parameters.size(); ++i) {
        const std::string& argument = annotations_of(node).arguments[i];
        if (argument == parameters[i].name) continue;
        if (assignments.empty()) dialect_.make_room_to_declare();
        code_.authored(
            fmt::format("{} next_{}_ = {};", parameters[i].type, i, with_matches(argument)),
            graph_.locate(node.where));
        assignments.push_back(fmt::format("{} = {};", parameters[i].name,
                                          dialect_.moved(fmt::format("next_{}_", i))));
    }
    for (const std::string& assignment : assignments) code_.line(assignment);
    if (right_.class_of(node.callee).size() > 1)
        code_.line(fmt::format("rule_ = {};", phrase_name(phrase_of(node.callee))));
    code_.line("continue;");
    has_jumped_ = true;
}

}  // namespace grd
