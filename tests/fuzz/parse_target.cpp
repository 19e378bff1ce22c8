// A grammar and its inputs, against the reference parser.
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "api/errors/recovery.hpp"
#include "fuzz/targets.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

void hold_trees_against(Parse& parse, ReferenceParser& reference, bool is_restricted) {
    // A cycle that guards always bar still counts as endless.
    if (is_restricted && parse.count() == "infinite") return;
    promise(parse.count() == reference.count(), "the count");
    const Strings wanted = reference.trees().value_or(Strings{});
    if (wanted.empty()) return;
    promise(sexp_of(*parse.preferred_tree()) == wanted.front(), "the preferred tree");
    std::multiset<std::string> listed;
    parse.list_trees(wanted.size() + 1,
                     [&](const SyntaxTree& tree) { listed.insert(sexp_of(tree)); });
    promise(listed == std::multiset(wanted.begin(), wanted.end()), "the list of trees");
}

void hold_error_against(const Parse& parse, const SyntaxError& error,
                        const ReferenceError& wanted) {
    promise(error.diagnostic.location.column == wanted.at + 1, "the place of the error");
    promise(std::set(error.expected.begin(), error.expected.end()) == wanted.expected,
            "the expected tokens");
    promise(recover(parse, true).errors.at(0).diagnostic.location.column == wanted.at + 1,
            "the place of recovery's first error");
}

void hold_against_reference(const Language& language, const PlainGrammar& plain,
                            const std::string& input, bool is_restricted) {
    ReferenceParser reference(plain, input);
    Diagnostics warnings;
    for (const Mode mode :
         std::set{Mode::prototype, language.choose_mode(Mode::automatic, warnings)}) {
        Parse parse(language, source_of(input), mode, Keep::kinds);
        promise(parse.accepted() == reference.accepts(), "the verdict");
        if (parse.accepted()) hold_trees_against(parse, reference, is_restricted);
        if (is_restricted) continue;
        if (const auto& error = parse.error())
            hold_error_against(parse, *error, reference_error(plain, input));
        promise(return_set(language, parse.tokens(), Mode::prototype, 0) == reference.ends(0, 0),
                "the return set");
    }
}

}  // namespace

void fuzz_parse(std::string_view bytes) {
    RandomSource random(bytes);
    const std::size_t kind = random.below(10);
    const Flavour flavour{.guards = kind == 1 || kind == 3, .preferences = kind == 2 || kind == 3};
    RandomGrammar grammar(random, flavour);
    Limits limits;
    limits.errors.most = 3;
    const auto language = load((kind == 4 ? "SCANNERLESS\n" : "") + grammar.text, limits);
    // The reference knows nothing of the dangling else.
    if (std::ranges::any_of(language->graph().rules, &Rule::is_lowered)) return;
    for (const std::string& input : grammar.inputs(3, 8)) {
        try {
            hold_against_reference(*language, grammar.plain, input,
                                   flavour.guards || flavour.preferences);
        } catch (const Broken& broken) {
            throw Broken(fmt::format("{} of '{}' in\n{}", broken.what(), input, grammar.text));
        }
    }
}

}  // namespace grd::test
