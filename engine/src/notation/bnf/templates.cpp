#include "notation/bnf/templates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "grammar/components.hpp"
#include "text/limits.hpp"
#include "text/wording.hpp"

namespace grd::bnf {

void Templates::declare(std::size_t name, const Header& header) {
    const Lexeme& lexeme = cursor_.at(name);
    if (const auto rival = builder_.find_rule(lexeme.text)) {
        builder_.report_defined_twice(
            fmt::format("'{}' is a template, so it can have no other definition", lexeme.text),
            lexeme.where, builder_.graph().rules[*rival].where);
        return;
    }
    Template& made = templates_[lexeme.text];
    definitions_[name] = &made;
    made.rule = builder_.declare_rule(lexeme.text, lexeme.where);
    builder_.graph().rules[made.rule].result_type = header.result_type;
    builder_.graph().rules[made.rule].promotion = header.promotion;

    std::set<std::string> names;
    bool is_plain = header.parameters && !header.parameters->empty();
    for (std::size_t at = name + 2; is_plain && !cursor_.at(at).is(")"); ++at) {
        const Lexeme& next = cursor_.at(at);
        if (next.is(",")) continue;
        is_plain = next.kind == Lexeme::Kind::name && names.insert(next.text).second;
        if (is_plain) made.parameters.push_back(&next);
    }
    if (is_plain) return;
    builder_.error("bad-template",
                   fmt::format("a template has one or more parameters, with different names and no "
                               "types, as in  TEMPLATE {}(item, separator) ::= ... .",
                               lexeme.text),
                   lexeme.where);
}

Template* Templates::find(const std::string& name) {
    const auto found = templates_.find(name);
    return found == templates_.end() ? nullptr : &found->second;
}

Template* Templates::defined_at(std::size_t name) {
    const auto found = definitions_.find(name);
    return found == definitions_.end() ? nullptr : found->second;
}

void Templates::note_use(std::size_t at, const Template& owner, std::size_t parameter) {
    uses_[at] = {&owner, parameter};
}

const TemplateCall* Templates::call_at(std::size_t at) const {
    const auto found = calls_.find(at);
    return found == calls_.end() ? nullptr : &found->second;
}

const TemplateArgument* Templates::argument_at(std::size_t at, const Instance* scope) const {
    const auto use = uses_.find(at);
    if (scope == nullptr || use == uses_.end()) return nullptr;
    return &scope->arguments[use->second.parameter];
}

void Templates::spend(std::size_t text) {
    text_spent_ += text;
    if (text_spent_ > max_instance_text)
        exceed_fixed_limit("the text of the instances of templates", max_instance_text);
}

std::string Templates::spelled(LexemeRange lexemes, const Instance* scope) {
    std::string text;
    for (std::size_t at = lexemes.begin; at < lexemes.end; ++at) {
        const Lexeme& lexeme = cursor_.at(at);
        if (at > lexemes.begin && cursor_.at(at - 1).where.span.end != lexeme.where.span.begin)
            text += ' ';
        const TemplateArgument* const argument = argument_at(at, scope);
        std::string part = argument == nullptr ? cursor_.written(lexeme, lexeme) : argument->text;
        if (argument != nullptr && argument->lexemes.end - argument->lexemes.begin != 1)
            part = fmt::format("( {} )", part);
        spend(part.size());
        text += part;
    }
    return text;
}

RuleId Templates::instance_for(const TemplateCall& call, const Instance* scope) {
    Instance instance{call.callee};
    std::vector<std::string> texts;
    for (const LexemeRange lexemes : call.arguments) {
        const TemplateArgument* const passed_on =
            lexemes.end == lexemes.begin + 1 ? argument_at(lexemes.begin, scope) : nullptr;
        instance.arguments.push_back(
            passed_on != nullptr ? *passed_on
                                 : TemplateArgument{lexemes, scope, spelled(lexemes, scope)});
        texts.push_back(instance.arguments.back().text);
        spend(texts.back().size());
    }
    GrammarGraph& graph = builder_.graph();
    const RuleId first = call.callee->rule;
    const std::string text = fmt::format("{}({})", graph.rules[first].name, joined(texts, ", "));
    const auto [entry, is_new] = rules_.try_emplace(text, first);
    if (!is_new) return entry->second;

    if (std::exchange(call.callee->has_instance, true)) {
        entry->second = builder_.declare_rule(text, {});
        graph.rules[entry->second].first_instance = first;
    }
    instance.rule = entry->second;
    graph.rules[instance.rule].call = printable(text);
    graph.rules[instance.rule].name = graph.rules[first].name;
    instances_.push_back(std::move(instance));
    return entry->second;
}

const Instance* Templates::next_instance() {
    return instances_read_ == instances_.size() ? nullptr : &instances_[instances_read_++];
}

// A parameter flows into each argument that mentions it, and grows on the way unless it is the
// whole argument. There are finitely many instances just if no cycle of flows has one that grows.
void Templates::check_growth() {
    std::map<const Template*, std::size_t> first_number;
    std::size_t count = 0;
    for (const auto& [name, made] : templates_) {
        first_number[&made] = count;
        count += made.parameters.size();
    }
    struct Growth {
        std::size_t edge;
        std::size_t call;
        LexemeRange argument;
    };
    Edges flows;
    std::vector<Growth> growths;
    for (const auto& [at, call] : calls_) {
        for (std::size_t i = 0; i < call.arguments.size(); ++i) {
            const LexemeRange argument = call.arguments[i];
            for (auto use = uses_.lower_bound(argument.begin);
                 use != uses_.end() && use->first < argument.end; ++use) {
                if (argument.end > argument.begin + 1)
                    growths.push_back({flows.size(), at, argument});
                flows.emplace_back(first_number[use->second.owner] + use->second.parameter,
                                   first_number[call.callee] + i);
            }
        }
    }
    const Components components(count, flows);
    std::set<std::size_t> reported;
    for (const auto& [edge, call, argument] : growths) {
        const std::size_t component = components.of(flows[edge].first);
        if (component != components.of(flows[edge].second) || !reported.insert(component).second)
            continue;
        builder_.error(
            "endless-template",
            fmt::format("the template {} never stops growing: each of its instances "
                        "leads to another, in which this argument is larger",
                        cursor_.at(call).text),
            cursor_.at(argument.begin).where.through(cursor_.at(argument.end - 1).where));
    }
}

void Templates::check_parameters() {
    if (has_errors(builder_.diagnostics())) return;
    std::set<const Lexeme*> used;
    for (const auto& [at, use] : uses_) used.insert(use.owner->parameters[use.parameter]);
    for (const auto& [name, made] : templates_) {
        for (const Lexeme* parameter : made.parameters) {
            if (used.contains(parameter)) continue;
            builder_.warn(
                "unused-parameter",
                fmt::format("the template {} never uses its parameter {}", name, parameter->text),
                parameter->where);
        }
    }
    check_growth();
}

void Templates::finish() {
    GrammarGraph& graph = builder_.graph();
    for (const Instance& instance : instances_) {
        Rule rule = graph.rules[instance.of->rule];
        rule.call = graph.rules[instance.rule].call;
        rule.first_instance = graph.rules[instance.rule].first_instance;
        graph.rules[instance.rule] = std::move(rule);
    }
    for (const auto& [name, made] : templates_) {
        const Extent where = graph.rules[made.rule].where;
        if (made.rule == graph.start) {
            builder_.error("bad-template",
                           fmt::format("parsing cannot start at the template {}, which needs "
                                       "arguments; start at a rule that calls it",
                                       name),
                           where);
        } else if (!made.has_instance && !has_errors(builder_.diagnostics())) {
            builder_.warn("unused-template", fmt::format("no rule calls the template {}", name),
                          where);
        }
    }
}

void Templates::drop_unused(GrammarGraph& graph) const {
    std::set<RuleId> unused;
    for (const auto& [name, made] : templates_) {
        if (made.has_instance) continue;
        unused.insert(made.rule);
        graph.unused_templates.push_back(graph.rules[made.rule].definitions[0].whole);
    }
    if (unused.empty()) return;

    IdVector<RuleId, RuleId> renumbered;
    for (Rule& rule : std::exchange(graph.rules, {})) {
        if (rule.first_instance) rule.first_instance = renumbered[*rule.first_instance];
        const bool is_unused = unused.contains(static_cast<RuleId>(renumbered.size()));
        renumbered.add(is_unused ? no_id<RuleId> : graph.rules.add(std::move(rule)));
    }
    for (Node& node : graph.nodes) {
        if (node.owner != no_id<RuleId>) node.owner = renumbered[node.owner];
        if (node.callee != no_id<RuleId>) node.callee = renumbered[node.callee];
    }
    graph.start = renumbered[graph.start];
    graph.drop_loose_nodes();
}

}  // namespace grd::bnf
