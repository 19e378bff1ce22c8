#include "support/helpers.hpp"

#include <fmt/core.h>

#include "traces/tree_formats.hpp"

namespace grd::test {

std::shared_ptr<const Language> load(const std::string& grammar, const Limits& limits) {
    Diagnostics warnings;
    return Language::load("test.bnf", grammar, {.limits = limits}, warnings);
}

std::shared_ptr<const Language> load_unfolded(const std::string& grammar) {
    Diagnostics warnings;
    return Language::load("g.bnf", grammar, {.selection = Selection::as_published}, warnings);
}

std::shared_ptr<const Language> load_if_allowed(const std::string& grammar) {
    try {
        return load(grammar);
    } catch (const Failure& failure) {
        if (!failure.diagnostics().back().name.starts_with("bad-")) throw;
        return nullptr;
    }
}

std::shared_ptr<const Language> load_as(const std::string& notation, const std::string& grammar) {
    Diagnostics warnings;
    LoadSettings settings;
    settings.options.notation = notation;
    return Language::load("test", grammar, settings, warnings);
}

Strings faults_of(const std::string& grammar) {
    Strings faults;
    for (const Diagnostic& fault : Grammar::from_text(grammar).diagnostics) {
        faults.push_back(
            fmt::format("{}:{} {}", fault.location.line, fault.location.column, fault.name));
    }
    return faults;
}

std::shared_ptr<const Source> source_of(const std::string& text) {
    return std::make_shared<const Source>("input", text);
}

std::vector<SyntaxTree::Node> nodes_of(const CellTree& tree) {
    std::vector<SyntaxTree::Node> nodes;
    tree.walk([&](const SyntaxTree::Node& node, std::size_t, bool) { nodes.push_back(node); },
              [](const SyntaxTree::Node&) {});
    return nodes;
}

Tokens tokens_of(const Language& language, const std::string& text) {
    return language.scanner().scan(*source_of(text), Keep::kinds_and_spans);
}

std::string sexp_of(const SyntaxTree& tree) {
    return captured([&](Output& output) { write_tree_as_sexp(tree, output); });
}

std::string letters_of(const GrammarGraph& graph, const Sentence& tokens) {
    std::string text;
    for (const TokenId token : tokens)
        text += token == end_of_input ? '$' : graph.token_names[token][1];
    return text;
}

std::string tree_of(const std::string& grammar, const std::string& text) {
    const auto language = load(grammar);
    Parse parse(*language, source_of(text), Mode::prototype, Keep::kinds);
    return parse.accepted() ? sexp_of(*parse.preferred_tree()) : "rejected";
}

bool accepts(const std::string& grammar, const std::string& text) {
    const auto language = load(grammar);
    return Parse(*language, source_of(text), Mode::prototype, Keep::kinds).accepted();
}

std::string count_of(const std::string& grammar, const std::string& text) {
    const auto language = load(grammar);
    Parse parse(*language, source_of(text), Mode::prototype, Keep::kinds);
    return parse.accepted() ? parse.count() : "0";
}

}  // namespace grd::test
