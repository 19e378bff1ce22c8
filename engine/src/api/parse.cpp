#include "api/parse.hpp"

#include "forest/sole_tree.hpp"
#include "parse/narrator.hpp"
#include "parse/saving.hpp"
#include "parse/syntax_error.hpp"
#include "runtime/parse/interpreter.hpp"

namespace grd {
namespace {

ProductionInput production_input(const Language& language, const Tokens& tokens, Meter* meter,
                                 Position at = 0) {
    return {language.graph(),
            language.analysis().sets,
            language.analysis().phrases,
            tokens.kinds,
            at,
            meter};
}

}  // namespace

Parse::Parse(const Language& language, std::shared_ptr<const Source> source, Mode mode, Keep keep,
             Meter* meter)
    : language_(language),
      source_(std::move(source)),
      mode_(mode),
      meter_(meter),
      tokens_(language.scanner().scan(*source_, keep, meter)),
      loan_(language.tables(Returns::filtered), meter) {
    recognise();
}

const Tokens& Parse::tokens_with_spans() {
    if (tokens_.spans.size() != tokens_.count()) {
        tokens_.spans = language_.scanner().scan(*source_, Keep::kinds_and_spans, meter_).spans;
    }
    return tokens_;
}

// In a follow-determined grammar the FOLLOW filter leaves each call one position, which is what
// production mode means; so that mode starts on the tables too, which share prefixes where plain
// descent would back up. They do not memoise loops, though, so past a linear budget descent takes
// over.
void Parse::recognise() {
    const auto is_whole = [&](std::optional<Position> end) {
        return end == tokens_.count() && !tokens_.error;
    };
    const auto descend = [&] {
        return match_in_production(production_input(language_, tokens_, meter_));
    };
    std::optional<ProductionResult> descent;
    Interpreter::Options options;
    if (mode_ == Mode::production) {
        constexpr std::size_t rereads_per_token = 16;
        options.most_reread = rereads_per_token * tokens_.kinds.size();
        if (!language_.analysis().selects_production()) descent = descend();
    }
    while (!descent || !is_whole(descent->end)) {
        if (descent) options = {};
        Interpreter interpreter(loan_.tables(), tokens_.kinds, options);
        const std::vector<Position> ends = interpreter.match(language_.network().start, 0);
        if (interpreter.gave_up()) {
            descent = descend();
            continue;
        }
        if (ends.empty() || !is_whole(ends.back())) {
            reject_at(interpreter.furthest());
        } else if (descent) {
            const Tokens& tokens = tokens_with_spans();
            error_position_ = descent->furthest;
            error_ = {
                {Severity::error, "production-gave-up",
                 "production mode gets no further than here, although the input is a sentence; "
                 "the grammar is not follow-determined, so use prototype mode",
                 source_->locate(tokens.span_at(descent->furthest))},
                found_name(language_.graph(), *source_, tokens, descent->furthest)};
        }
        return;
    }
}

void Parse::reject_at(Position at) {
    const GrammarGraph& graph = language_.graph();
    const Tokens& tokens = tokens_with_spans();
    error_position_ = at;
    const Continuations found =
        continuations_after(loan_.tables(), {tokens.kinds.begin(), tokens.kinds.begin() + at});
    const Rejection rejection = rejection_from(graph, loan_.tables(), at, found);
    error_ = describe_rejection(graph, *source_, tokens, rejection);
    note_how_it_was_saved(language_.scanner(), *source_, tokens, rejection, error_->diagnostic);
    note_unclosed_bracket(graph, *source_, tokens, at, error_->diagnostic);
}

const Forest& Parse::forest() {
    if (forest_) return *forest_;
    return forest_.emplace(loan_.tables(), tokens_with_spans(),
                           SyntaxTree{language_.shared_graph(), source_}, language_.limits());
}

std::shared_ptr<const SyntaxTree> Parse::preferred_tree() {
    if (preferred_) return preferred_;
    // Marks come only from the network.
    if (mode_ == Mode::production && language_.analysis().deterministic() &&
        language_.graph().tree_form == TreeForm::derivation) {
        TreeAssembler assembler(language_.limits().tree_nodes, TreeAssembler::Marks::dropped);
        assembler.expect_tokens(tokens_.count());
        assemble_sole_tree(production_input(language_, tokens_, meter_), assembler);
        preferred_ =
            std::make_shared<SyntaxTree>(SyntaxTree{language_.shared_graph(), source_}.with_shaped(
                assembler.finish(tokens_with_spans().spans)));
    } else {
        preferred_ = std::make_shared<SyntaxTree>(forest().preferred_tree(ambiguities_));
    }
    return preferred_;
}

// Any other derivation leaves the preferred one somewhere, so building that one settles it.
bool Parse::is_ambiguous() {
    return !language_.analysis().deterministic() && preferred_tree() && !ambiguities_.empty();
}

Diagnostics Parse::ambiguity_warnings() {
    return is_ambiguous() ? forest().describe(ambiguities_) : Diagnostics{};
}

std::vector<Ambiguity> Parse::ambiguous_places() {
    return is_ambiguous() ? innermost(ambiguities_) : std::vector<Ambiguity>{};
}

std::string Parse::count() {
    if (language_.analysis().deterministic() || (preferred_ && ambiguities_.empty())) return "1";
    return forest().count().value_or("infinite");
}

bool Parse::list_trees(std::size_t most, const std::function<void(const SyntaxTree&)>& take) {
    if (most > 0 && !is_ambiguous()) {
        take(*preferred_tree());
        return false;
    }
    Choices choices;
    for (std::size_t listed = 0; listed < most; ++listed) {
        take(forest().tree(choices));
        if (!choices.advance()) return false;
    }
    return true;
}

std::vector<SyntaxTree> Parse::rival_trees() {
    std::vector<SyntaxTree> trees;
    list_trees(2, [&](const SyntaxTree& tree) { trees.push_back(tree); });
    return trees;
}

void Parse::observe(Observer& observer, Pruning pruning) const {
    if (mode_ == Mode::production) {
        match_in_production(production_input(language_, tokens_, meter_), observer, pruning);
    } else {
        TablePool::Loan loan(language_.tables(Returns::unfiltered), meter_);
        narrate(language_.graph(), language_.analysis().sets, loan.tables(), tokens_.kinds,
                observer, pruning);
    }
}

std::vector<Position> return_set(const Language& language, const Tokens& tokens, Mode mode,
                                 Position at, Meter* meter) {
    if (mode == Mode::production) {
        // The input is read only as far as it scans, so that is where it ends.
        Tokens scanned{tokens.kinds};
        scanned.kinds.back() = end_of_input;
        const auto end = match_in_production(production_input(language, scanned, meter, at)).end;
        return end ? std::vector{*end} : std::vector<Position>{};
    }
    TablePool::Loan loan(language.tables(Returns::unfiltered), meter);
    return Interpreter(loan.tables(), tokens.kinds, {}).match(language.network().start, at);
}

}  // namespace grd
