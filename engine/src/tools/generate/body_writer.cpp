#include "tools/generate/body_writer.hpp"

#include <fmt/core.h>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/generate/cpp_words.hpp"

namespace grd {

// The actions live outside the parser's namespace, where its names cannot hide the author's.
std::string BodyWriter::qualified(const std::string& name) const {
    return runs_ ? "detail_::" + name : name;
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

std::string BodyWriter::test_for(const TokenSet& tokens) {
    constexpr std::size_t most_named = 4;
    std::vector<std::string> parts;
    for (const TokenId token : tokens.members()) parts.push_back(qualified(names_.token(token)));
    if (parts.empty() || parts.size() > most_named)
        parts = {qualified(names_.numbered_set(tokens))};
    return "in_.at(" + joined(parts, ", ") + ")";
}

std::string BodyWriter::question_for(PhraseId phrase, const std::string& done) const {
    return fmt::format("in_.choose({}{})", qualified("phrase_" + names_.stem(phrase)),
                       done.empty() ? "" : ", " + done);
}

void BodyWriter::write_case(const std::vector<std::string>& labels, const Statements& statements) {
    constexpr std::size_t longest_row = 70;
    std::string row;
    for (const std::string& label : labels) {
        if (!row.empty() && row.size() + label.size() > longest_row)
            code_.line(std::exchange(row, ""));
        row += (row.empty() ? "" : " ") + label + ":";
    }
    code_.open(row);
    has_jumped_ = false;
    statements();
    if (!std::exchange(has_jumped_, false)) code_.line("break;");
    code_.close();
}

// A nullable alternate is the default. If that is wrong, the next token that must match says so.
void BodyWriter::write_token_switch(const Branches& branches, const Statements& otherwise) {
    if (branches.size() == 1 && !otherwise) {
        write_alternate(branches[0].alternate);
        return;
    }
    const std::string expected = qualified(names_.tokens(first_of(branches)));
    Statements fallback = otherwise;
    code_.open("switch (in_.token())");
    for (const Branch& branch : branches) {
        const Statements statements = [&] { write_alternate(branch.alternate); };
        if (branch.nullable) {
            fallback = statements;
            continue;
        }
        std::vector<std::string> labels;
        for (const TokenId token : branch.first.members())
            labels.push_back("case " + qualified(names_.token(token)));
        if (!labels.empty()) write_case(labels, statements);
    }
    if (fallback) {
        write_case({"default"}, [&] {
            code_.line(fmt::format("in_.pass({});", expected));
            fallback();
        });
    } else {
        code_.line(fmt::format("default: in_.fail({});", expected));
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
        write_guided_switch(question_for(phrase, ""), branches, otherwise);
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
        code_.open(fmt::format("while (const int way_ = {})", question_for(phrase, "1")));
        write_guided_switch("way_", rounds, {});
        code_.close();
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

void BodyWriter::write_alternate(NodeId alternate) {
    const Node& sequence = graph_.nodes[alternate];
    const auto corner = plan_.corner_of(alternate);
    if (sequence.parent == graph_.rules[sequence.owner].body) {
        if (runs_) {
            alternate_ = alternate;
            variables_ = std::make_unique<Variables>(plan_, alternate);
            for (const std::string& declaration : variables_->declarations())
                code_.line(declaration);
            for (const std::string& name : plan_.bindings.matches_read(alternate)) {
                if (name != whole_match)
                    code_.line(
                        fmt::format("[[maybe_unused]] auto {} = in_.match_from(in_.next_begin());",
                                    match_variable(alternate, name)));
            }
        } else if (!plan_.left_class(sequence.owner).empty()) {
            code_.line(fmt::format("in_.{}(Kind::{});", corner ? "wrap_in" : "open",
                                   names_.kind(sequence.owner)));
        }
    }
    if (corner) write_field(*corner, "field");
    if (!runs_ && sequence.naming.label != LabelId::none &&
        sequence.parent == graph_.rules[sequence.owner].body)
        code_.line(fmt::format("in_.label(Label::{});", names_.label(sequence.naming.label)));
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
    code_.line(fmt::format("in_.{}({});  // {}", is_before_corner ? "mark_corner" : "mark",
                           mark.bits(), meanings[index_of(mark.kind())]));
}

void BodyWriter::write_field(NodeId item, std::string_view function) {
    if (const FieldId field = graph_.nodes[item].naming.field; !runs_ && field != FieldId::none)
        code_.line(fmt::format("in_.{}(Field::{});", function, names_.field(field)));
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
        return name == whole_match ? "in_.match_from(match_begin_)"
                                   : match_variable(alternate_, name);
    });
}

// The result so far is the corner's, and this level's starts afresh.
void BodyWriter::write_corner(NodeId alternate, NodeId corner) {
    const std::string match =
        match_variable(corner, annotations_of(graph_.nodes[corner]).attribute);
    if (!match.empty()) code_.line(match + " = in_.match_from(match_begin_);");
    const std::string& attribute = plan_.bindings.variable(corner);
    if (!runs_ || graph_.rules[graph_.nodes[alternate].owner].result_type.empty() ||
        attribute == "result")
        return;
    if (attribute.empty()) {
        code_.line("static_cast<void>(detail_::take(result));");
    } else {
        write_binding(corner, "detail_::take(result)");
    }
}

void BodyWriter::write_action(const Action& action) {
    if (action.pass != 0) code_.open(fmt::format("if (pass_ == {})", action.pass));
    code_.authored(with_matches(action.code.substr(
                       std::min(action.code.find_first_not_of(' '), action.code.size()))),
                   graph_.locate(action.where));
    if (action.pass != 0) code_.close();
}

void BodyWriter::write_item(NodeId item) {
    const Node& node = graph_.nodes[item];
    write_mark(node.opening);
    if (node.guard() != nullptr) {
        code_.line(fmt::format(
            "in_.bar({});", qualified(names_.tokens(plan_.analysis.sets.barred_if_empty(item)))));
    } else if (node.kind == NodeKind::action) {
        if (const auto& action = annotations_of(node).action; runs_ && action)
            write_action(*action);
    } else if (node.is_bracket()) {
        write_bracket(item);
        has_jumped_ = false;
    } else if (right_.is_jump(item)) {
        write_field(item, "field_of_next");
        write_jump(item);
    } else {
        const std::string match = match_variable(item, annotations_of(node).attribute);
        // The item's own arguments may still read the match before it.
        const std::string begin = fmt::format("begin_{}_", index_of(item));
        if (!match.empty())
            code_.line(fmt::format("const std::size_t {} = in_.next_begin();", begin));
        node.terminal != no_id<TerminalId> ? write_terminal(item) : write_call(item);
        if (!match.empty()) code_.line(fmt::format("{} = in_.match_from({});", match, begin));
        write_field(item, "field");
    }
    write_mark(node.closing);
}

void BodyWriter::write_binding(NodeId item, const std::string& value) {
    const Node& node = graph_.nodes[item];
    const Annotations& annotations = annotations_of(node);
    const bool declares = variables_->is_declared_by(item);
    const std::string statement = fmt::format(
        "{}{} = {};", declares ? "[[maybe_unused]] auto " : "", annotations.attribute, value);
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
    if (is_marked) code_.line("in_.begin_token();");
    if (node.kind == NodeKind::call) {
        code_.line(function_for(node.callee) + "();");
    } else {
        code_.line(fmt::format("in_.expect({});",
                               qualified(names_.tokens(plan_.analysis.sets.first(item)))));
    }
    if (!runs_ && !graph_.scannerless && graph_.terminals[node.terminal].tokens.size() > 1)
        code_.line(fmt::format("in_.name_token(Kind::{});", names_.kind(node.terminal)));
    if (is_marked && !runs_)
        code_.line(fmt::format("in_.end_token(Kind::{});", names_.kind(node.terminal)));
    if (!is_bound) return;
    const std::string variable =
        variables_->is_declared_by(item) ? "" : annotations_of(node).attribute;
    write_binding(item, value_of(graph_, node.terminal, variable).expression);
}

void BodyWriter::write_call(NodeId item) {
    const Node& node = graph_.nodes[item];
    const Annotations& annotations = annotations_of(node);
    const std::string call =
        fmt::format("{}({})", function_for(node.callee),
                    runs_ ? with_matches(joined(annotations.arguments, ", ")) : "");
    const std::string statement = runs_ && !graph_.rules[node.callee].result_type.empty()
                                      ? "static_cast<void>(" + call + ");"
                                      : call + ";";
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
        code_.authored(
            fmt::format("{} next_{}_ = {};", parameters[i].type, i, with_matches(argument)),
            graph_.locate(node.where));
        assignments.push_back(fmt::format("{} = std::move(next_{}_);", parameters[i].name, i));
    }
    for (const std::string& assignment : assignments) code_.line(assignment);
    if (right_.class_of(node.callee).size() > 1)
        code_.line(fmt::format("rule_ = {};", qualified("phrase_" + names_.stem(node.callee))));
    code_.line("continue;");
    has_jumped_ = true;
}

}  // namespace grd
