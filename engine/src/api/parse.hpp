// One input against one grammar. It is recognised at once; its derivations are read on demand.
#pragma once

#include "api/forest/forest.hpp"
#include "api/language.hpp"
#include "runtime/parse/observer.hpp"

namespace grd {

class Parse {
public:
    // `mode` is one that Language::choose_mode gave, or else automatic, which puts that choice off
    // until the input needs it and cannot be observed. `keep` is only a hint: asking for spans says
    // that a tree will be wanted, which is then read from the same pass. `meter` must outlive the
    // parse.
    Parse(const Language& language, std::shared_ptr<const Source> source, Mode mode, Keep keep,
          Meter* meter = nullptr);
    // With tokens from elsewhere, which have their spans.
    Parse(const Language& language, std::shared_ptr<const Source> source, Mode mode, Keep keep,
          Tokens tokens, Meter* meter);

    [[nodiscard]] const Language& language() const { return language_; }
    [[nodiscard]] const std::shared_ptr<const Source>& source() const { return source_; }
    // How the tables are to run this input, or another in the same mode.
    [[nodiscard]] TableParser::Options parser_options(bool wants_tree) const;
    [[nodiscard]] Meter* meter() const { return meter_; }
    [[nodiscard]] bool accepted() const { return !error_; }
    [[nodiscard]] const std::optional<SyntaxError>& error() const { return error_; }
    [[nodiscard]] const Tokens& tokens() const { return tokens_; }
    [[nodiscard]] Position error_position() const { return error_position_; }
    [[nodiscard]] Position token_count() const { return tokens_.count(); }
    [[nodiscard]] const Tokens& tokens_with_spans();

    // In order. For a rejected input, those before where the scan failed, if it did.
    [[nodiscard]] std::vector<Span> comments();

    // These are for an input that was accepted.
    [[nodiscard]] std::shared_ptr<const SyntaxTree> preferred_tree();
    [[nodiscard]] bool is_ambiguous();
    [[nodiscard]] Diagnostics ambiguity_warnings();
    // Those of them that are about soft tokens. They have no `ambiguous_places`.
    [[nodiscard]] Diagnostics lexical_warnings() const;
    [[nodiscard]] std::vector<Ambiguity> ambiguous_places();
    [[nodiscard]] std::string count();  // in decimal, or "infinite"
    // Gives the trees one at a time, the preferred one first. Returns whether there are more.
    bool list_trees(std::size_t most, const std::function<void(const SyntaxTree&)>& take);
    // The preferred tree, and the next one if there is one that goes round no cycle.
    [[nodiscard]] std::vector<SyntaxTree> rival_trees();
    [[nodiscard]] const Forest& forest();
    [[nodiscard]] TableParser& table_parser() { return loan_.parser(); }

    // Tells the observer everything that is tried.
    void observe(Observer& observer, const Observation& wanted) const;

private:
    void recognise(bool wants_tree);
    void reject_at(Position at);
    [[nodiscard]] bool has_other_tokens() const {
        return lexicalisations_ && !lexicalisations_->differences(1).empty();
    }
    [[nodiscard]] bool has_other_derivations();
    bool list_trees_of_tokens(std::size_t& most,
                              const std::function<void(const SyntaxTree&)>& take);

    const Language& language_;
    std::shared_ptr<const Source> source_;
    Mode mode_;
    Meter* meter_;
    std::optional<Lexicalisations> lexicalisations_;
    Tokens tokens_;
    ParserPool::Loan loan_;
    std::optional<SyntaxError> error_;
    Position error_position_ = 0;
    std::optional<Forest> forest_;
    std::shared_ptr<const SyntaxTree> preferred_;
    std::vector<Ambiguity> ambiguities_;
};

// The start rule's return set at a position, which must not be past the last token.
[[nodiscard]] std::vector<Position> return_set(const Language& language, const Tokens& tokens,
                                               Mode mode, Position at, Meter* meter = nullptr);

}  // namespace grd
