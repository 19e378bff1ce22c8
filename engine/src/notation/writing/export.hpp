// A grammar on its way to another notation: cut down to what that notation can say, and with names
// that it allows. The tokens are spelled out as expressions too, since most notations define them
// by rules.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/expression.hpp"

namespace grd {

struct ExportedGrammar;
struct Translation;

// A notation that grammars can be written in.
struct Target {
    // Adds to the translation's notes what the notation cannot express.
    std::string (*write)(ExportedGrammar grammar, Translation& translation) = nullptr;
    std::string_view title;  // as messages name it
    // Gets a name of ASCII letters, digits and underscores that begins with a letter.
    std::string (*respell)(std::string name, bool is_token) = nullptr;
    std::string_view reserved;                              // names, each between spaces
    bool (*can_quote)(std::string_view literal) = nullptr;  // as one token; null if it always can
    bool ignores_case_of_names = false;
    bool has_characters_in_rules = false;
    bool has_commands = false;  // modes, and what else a scanner can do after a match
    bool has_guards = false;
    bool has_end = false;
    bool has_lazy_repeats = false;
    bool has_differences = false;
    bool has_fields = false;
    bool has_labels = false;
};

struct ExportedGrammar {
    struct Token {
        std::string name;
        Expression body;
        std::string emits;  // a token's name; empty if the text is skipped
        bool is_prefix = false;
        std::vector<ModeChange> changes;
        std::uint32_t mode = 0;
        bool is_keyword = false;  // a literal that no earlier token matches
        bool is_inline = false;   // a keyword that the rules spell out, so it needs no name
        bool is_used = false;
        std::set<std::size_t> yields_to_skipped;  // the earlier skipped tokens that share a text
        bool is_default_space = false;

        [[nodiscard]] bool has_command() const {
            return is_prefix || !changes.empty() || mode != 0 || (!emits.empty() && emits != name);
        }
    };
    struct Level {
        Associativity associativity = Associativity::left;
        std::vector<Expression> tokens;
        std::string name;  // if an alternate borrows it
    };

    // The start is first. A guard is the difference of the empty string and what it bars. An
    // alternate that has a precedence borrows the name of its level. Only names, literals and
    // classes have fields.
    std::vector<Production> rules;
    bool start_is_called = false;
    std::vector<Token> tokens;  // of two matches of one length in one mode, the earlier wins
    std::vector<Production> fragments;
    std::vector<std::string> supplied;  // the tokens that have no pattern
    std::vector<std::string> modes;
    std::map<std::uint32_t, Level> levels;
    bool scannerless = false;
};

// Gives out names that the target allows, each once.
class NameStock {
public:
    explicit NameStock(const Target& target) : target_(target) {}

    [[nodiscard]] std::string take(std::string_view wanted, bool is_token);

private:
    const Target& target_;
    std::set<std::string> taken_;
    std::map<std::string, std::size_t> last_suffixes_;
};

// What one translation works with.
struct Translation {
    const GrammarGraph& graph;
    const Target& target;
    std::string file_name;  // without its extension
    const Limits& limits;
    Diagnostics& notes;
    NameStock names{target};

    // Warns, once, that the target has no `what`, and of what comes of that.
    void lacks(std::string_view what, std::string_view outcome) const;
    // Warns, once, that a field or a label has got another name.
    void renames(std::string_view what, std::string_view name, std::string_view given,
                 std::string_view reason) const;
};

extern const Target bnf_target;  // for a grammar that was read from another notation
extern const Target abnf_target;
extern const Target antlr_target;
extern const Target w3c_target;
extern const Target yacc_target;

}  // namespace grd
