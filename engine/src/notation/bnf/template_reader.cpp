// The part of BodyReader that reads templates, their calls and their parameters.
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "notation/bnf/body_reader.hpp"
#include "text/limits.hpp"
#include "text/wording.hpp"

namespace grd::bnf {

std::optional<std::size_t> BodyReader::parameter_named(const Lexeme& name) const {
    if (scope_.owner == nullptr || name.kind != Lexeme::Kind::name) return std::nullopt;
    const auto& all = scope_.owner->parameters;
    const auto found = std::ranges::find(all, name.text, &Lexeme::text);
    if (found == all.end()) return std::nullopt;
    return static_cast<std::size_t>(found - all.begin());
}

bool BodyReader::is_authors_name(const Lexeme& name) const {
    return parameter_named(name) || builder_.find_rule(name.text) ||
           declarations_.tokens.contains(name.text);
}

LexemeRange BodyReader::survey(std::size_t depth) {
    const std::size_t begin = cursor_.index();
    const std::size_t nodes = builder_.graph().nodes.size();
    const bool was_survey = std::exchange(scope_.is_survey, true);
    read_alternates(depth);
    scope_.is_survey = was_survey;
    builder_.graph().nodes.resize(nodes);
    return {begin, cursor_.index()};
}

// Restrictions are resolved with the whole grammar, so a survey passes over their signs.
void BodyReader::survey_item(std::size_t depth) {
    if (at_restriction()) {
        cursor_.take();
        return;
    }
    read_item(depth);
    if (!at_label()) cursor_.accept("-");
}

NodeList BodyReader::read_rule() {
    scope_ = {};
    return read_alternates(0);
}

void BodyReader::survey_template(Template& made) {
    scope_ = {.owner = &made};
    made.body = survey(0);
    scope_ = {};
}

void BodyReader::read_instances() {
    templates_.check_parameters();
    // A fault in a template would be reported again for each instance.
    for (std::size_t checked = 0;;) {
        const Diagnostics& found = builder_.diagnostics();
        for (; checked < found.size(); ++checked) {
            if (found[checked].severity == Severity::error) return;
        }
        const Instance* const instance = templates_.next_instance();
        if (instance == nullptr) return;
        scope_ = {instance->of, instance};
        cursor_.move_to(instance->of->body.begin);
        templates_.spend(instance->of->body.end - instance->of->body.begin);
        try {
            builder_.add_alternates(instance->rule, read_alternates(0));
        } catch (const GiveUpDefinition&) {
            return;
        }
    }
}

TemplateCall BodyReader::survey_call(Template& callee, std::size_t depth) {
    const Lexeme& name = cursor_.previous();
    TemplateCall call{&callee};
    if (const Lexeme& opener = cursor_.peek(); cursor_.accept("(")) {
        for (bool has_more = !cursor_.peek().is(")"); has_more; has_more = cursor_.accept(",")) {
            if (!at_item()) cursor_.fail_expecting("an argument, or # for an empty one");
            call.arguments.push_back(survey(depth + 1));
        }
        if (!cursor_.accept(")")) cursor_.fail_expecting("',' or ')'", &opener);
    }
    if (call.arguments.size() != callee.parameters.size()) {
        builder_.note(
            builder_.error(
                "bad-arguments",
                fmt::format("the template {} takes {}{}", name.text,
                            counted(callee.parameters.size(), "argument"),
                            callee.parameters.size() > 1 ? ", with commas between them" : ""),
                since(name.where)),
            "it is defined here", builder_.graph().rules[callee.rule].where);
        throw GiveUpDefinition{};
    }
    call.end = cursor_.index();
    return call;
}

RuleId BodyReader::read_template_call(Template& callee, std::size_t depth) {
    const std::size_t name = cursor_.index() - 1;
    if (templates_.call_at(name) == nullptr) templates_.note_call(name, survey_call(callee, depth));
    const TemplateCall& call = *templates_.call_at(name);
    cursor_.move_to(call.end);
    return scope_.is_survey ? callee.rule : templates_.instance_for(call, scope_.instance);
}

// An argument of one item stands there as that item, and any other as a group.
NodeId BodyReader::read_argument(const TemplateArgument& argument, std::size_t depth) {
    GrammarGraph& graph = builder_.graph();
    const std::size_t resume = cursor_.index();
    const Scope outer = std::exchange(
        scope_, {argument.scope == nullptr ? nullptr : argument.scope->of, argument.scope});
    templates_.spend(argument.lexemes.end - argument.lexemes.begin);
    cursor_.move_to(argument.lexemes.begin);
    deepest_ = depth + 1;
    NodeList alternates = read_alternates(depth + 1);
    const Extent where = since(cursor_.at(argument.lexemes.begin).where);
    cursor_.move_to(resume);
    scope_ = outer;

    if (const NodeList items = graph.nodes[alternates[0]].children;
        alternates.size() == 1 && items.size() == 1 && graph.nodes[items[0]].guard() == nullptr &&
        graph.nodes[items[0]].kind != NodeKind::action) {
        graph.nodes.resize(index_of(alternates[0]));
        return items[0];
    }
    return graph.add_node(NodeKind::choice, std::move(alternates), where);
}

NodeId BodyReader::read_parameter(std::size_t parameter, std::size_t depth) {
    GrammarGraph& graph = builder_.graph();
    const std::size_t at = cursor_.index();
    const Lexeme& name = cursor_.take();
    templates_.note_use(at, *scope_.owner, parameter);
    const NodeId item = scope_.is_survey
                            ? graph.add_node(NodeKind::terminal, {}, name.where)
                            : read_argument(scope_.instance->arguments[parameter], depth);
    graph.nodes[item].where = name.where;

    const std::string field =
        cursor_.accept(":") ? cursor_.expect(Lexeme::Kind::name, "the name of a field").text : "";
    const Promotion promotion = cursor_.accept_promotion();
    if (field.empty() && promotion == Promotion::none) return item;
    const bool is_bracket = graph.nodes[item].is_bracket();
    graph.annotate(item, [&](Annotations& annotations) {
        // As inside a bracket, the inner field wins; but the template's actions need its name.
        if (annotations.field.empty()) annotations.field = field;
        if (!field.empty() && !is_bracket) annotations.attribute = field;
        if (annotations.promotion == Promotion::none) annotations.promotion = promotion;
    });
    return item;
}

const Lexeme* BodyReader::lexeme_meant_at(std::size_t at) {
    const Lexeme& written = cursor_.at(at);
    const auto parameter = parameter_named(written);
    if (!parameter) return &written;
    templates_.note_use(at, *scope_.owner, *parameter);
    if (scope_.is_survey) return nullptr;
    const LexemeRange lexemes = scope_.instance->arguments[*parameter].lexemes;
    const Lexeme& first = cursor_.at(lexemes.begin);
    if (lexemes.end == lexemes.begin + 1) return &first;
    builder_.note(builder_.error("bad-arguments", "this argument must be one token",
                                 first.where.through(cursor_.at(lexemes.end - 1).where)),
                  "because of this use of its parameter", written.where);
    throw GiveUpDefinition{};
}

// A restriction keeps its text, for messages and for printing, and there a parameter means nothing.
void BodyReader::put_arguments_in_texts(LexemeRange item, std::size_t first_node,
                                        std::size_t first_terminal) {
    GrammarGraph& graph = builder_.graph();
    const auto respell = [&](std::string& text, Extent where) {
        const std::string_view written = graph.text(where);
        LexemeRange part = item;
        while (part.begin < part.end && cursor_.at(part.begin).where.span.begin != where.span.begin)
            ++part.begin;
        while (part.begin < part.end && cursor_.at(part.end - 1).where.span.end != where.span.end)
            --part.end;
        if (part.begin == part.end) return;
        const bool adds_sign = text.starts_with('!') && !written.starts_with('!');
        text = (adds_sign ? "!" : "") + templates_.spelled(part, scope_.instance);
    };
    for (std::size_t index = first_node; index < graph.nodes.size(); ++index) {
        const auto id = static_cast<NodeId>(index);
        if (graph.nodes[id].guard() == nullptr) continue;
        Guard guard = *graph.nodes[id].guard();
        respell(guard.text, graph.nodes[id].where);
        graph.annotate(id, [&](Annotations& annotations) { annotations.guard = guard; });
    }
    // The survey has met every other terminal, so these are differences.
    for (std::size_t index = first_terminal; index < graph.terminals.size(); ++index) {
        Terminal& terminal = graph.terminals[static_cast<TerminalId>(index)];
        respell(terminal.spelling, terminal.where);
        terminal.name = printable(terminal.spelling);
    }
}

}  // namespace grd::bnf
