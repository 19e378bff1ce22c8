#include "api/errors/syntax_error.hpp"

#include <fmt/core.h>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

constexpr std::size_t most_expected_shown = 16;
constexpr std::size_t longest_text_shown = 30;

// An item that cannot be done with its rule here is what the error interrupts.
std::optional<RuleId> unfinished_rule(const GrammarGraph& graph, const Tables& tables,
                                      State state) {
    const Network& network = tables.network();
    for (const Item& item : tables.closure(state).items) {
        const RuleId rule = graph.nodes[network.slots[item.slot].node].owner;
        const bool is_its_own = network.routines[item.ends].owner == graph.original(rule);
        if (is_its_own && !tables.completes(state, item.ends) && !graph.rules[rule].spells) {
            return rule;
        }
    }
    return std::nullopt;
}

std::string describe_expected(const GrammarGraph& graph, const TokenSet& expected) {
    std::vector<std::string> names = expected.names(graph);
    if (expected.contains(end_of_input)) names.back() = "the end of the input";
    // A name such as NUMBER says more than one more keyword does, so it is not among those cut.
    if (names.size() > most_expected_shown) {
        std::stable_partition(names.begin(), names.end(),
                              [](const std::string& name) { return !name.starts_with('\''); });
    }
    return listed(std::move(names), "or", most_expected_shown);
}

std::string describe_found(const GrammarGraph& graph, const Source& source, const Tokens& tokens,
                           Position at) {
    if (at == tokens.count() && !tokens.error) return "end of input";
    const std::string text =
        in_quotes(clipped(source.text(tokens.span_at(at)), longest_text_shown));
    if (tokens.kinds[at] == no_token(graph)) return "character " + text;
    const std::string& name = graph.token_names[tokens.kinds[at]];
    if (source.text(tokens.spans[at]).empty()) return name;
    return graph.scannerless || name.starts_with('\'') || name.starts_with('/') ? text
                                                                                : name + " " + text;
}

// The innermost bracket that is open at the error, if nothing later closes it.
std::optional<Position> unclosed_bracket(const GrammarGraph& graph, const Source& source,
                                         const Tokens& tokens, Position error) {
    constexpr std::string_view openers = "([{";
    constexpr std::string_view closers = ")]}";
    constexpr auto npos = std::string_view::npos;
    const auto bracket_at = [&](Position at, std::string_view brackets) {
        const std::string_view text = source.text(tokens.spans[at]);
        return text.size() == 1 ? brackets.find(text[0]) : npos;
    };
    std::vector<Position> open;
    const auto pass = [&](Position at) {
        if (bracket_at(at, openers) != npos) open.push_back(at);
        const bool closes =
            !open.empty() && bracket_at(at, closers) == bracket_at(open.back(), openers);
        if (closes) open.pop_back();
        return closes || bracket_at(at, closers) == npos;
    };
    for (Position at = 0; at < error; ++at) pass(at);
    if (open.empty()) return std::nullopt;
    const Position opener = open.back();
    const std::string closer = in_quotes(closers.substr(bracket_at(opener, openers), 1));
    if (std::ranges::find(graph.token_names, closer) == graph.token_names.end())
        return std::nullopt;
    open = {opener};
    for (Position at = error; at < tokens.count(); ++at) {
        if (!pass(at)) return opener;
        if (open.empty()) return std::nullopt;
    }
    // What lies behind a character that does not scan is unknown.
    return tokens.error ? std::nullopt : std::optional(opener);
}

}  // namespace

std::string found_name(const GrammarGraph& graph, const Source& source, const Tokens& tokens,
                       Position at) {
    const bool is_character =
        tokens.kinds[at] == no_token(graph) || (graph.scannerless && at < tokens.count());
    return is_character ? in_quotes(source.text(tokens.span_at(at)))
                        : graph.token_names[tokens.kinds[at]];
}

Rejection rejection_from(const GrammarGraph& graph, const Tables& tables, Position at,
                         const Continuations& found) {
    Rejection rejection{at, TokenSet(graph)};
    for (const TokenId token : found.tokens) rejection.expected.insert(token);
    for (const State state : found.states) {
        if (!rejection.inside && at > 0) rejection.inside = unfinished_rule(graph, tables, state);
    }
    if (!rejection.inside && !rejection.expected.contains(end_of_input))
        rejection.inside = graph.start;
    return rejection;
}

SyntaxError describe_scan_error(const GrammarGraph& graph, const Source& source,
                                const Tokens& tokens) {
    const Position at = tokens.count();
    const std::string fault = tokens.fault_at(at);
    return {{Severity::error, "syntax-error",
             fault.empty() ? "no token starts with the " + describe_found(graph, source, tokens, at)
                           : fault,
             source.locate(tokens.span_at(at))},
            found_name(graph, source, tokens, at)};
}

SyntaxError describe_rejection(const GrammarGraph& graph, const Source& source,
                               const Tokens& tokens, const Rejection& rejection) {
    std::string message = tokens.fault_at(rejection.at);
    if (message.empty()) {
        message = "unexpected " + describe_found(graph, source, tokens, rejection.at);
        if (!rejection.expected.empty()) {
            if (rejection.inside)
                message += fmt::format(" in {}", graph.rules[*rejection.inside].name);
            message += "; expected " + describe_expected(graph, rejection.expected);
        } else if (rejection.at == 0) {
            message += fmt::format(": the rule '{}' matches no input at all",
                                   graph.rules[graph.start].name);
        } else {
            message += ": the grammar's restrictions allow nothing here";
        }
    }
    return {{Severity::error, "syntax-error", std::move(message),
             source.locate(tokens.span_at(rejection.at))},
            found_name(graph, source, tokens, rejection.at),
            rejection.expected.names(graph)};
}

void note_unclosed_bracket(const GrammarGraph& graph, const Source& source, const Tokens& tokens,
                           Position at, Diagnostic& error) {
    if (!tokens.fault_at(at).empty()) return;
    if (const auto opener = unclosed_bracket(graph, source, tokens, at)) {
        error.notes.push_back(
            {fmt::format("this {} is not closed", in_quotes(source.text(tokens.spans[*opener]))),
             source.locate(tokens.spans[*opener])});
    }
}

}  // namespace grd
