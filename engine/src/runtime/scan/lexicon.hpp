// The tables of a scanner: a DFA with a start for each mode, and what each of its matches does.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/scan/byte_runs.hpp"
#include "runtime/scan/delimited.hpp"
#include "runtime/scan/spacing.hpp"
#include "support/ids.hpp"

namespace grd {

struct ModeChange {
    enum class Kind : std::uint8_t { push, pop, set };

    Kind kind = Kind::pop;
    std::uint32_t mode = 0;
};

class ModeStack {
public:
    [[nodiscard]] std::uint32_t current() const { return modes_.back(); }

    // Leaving the outermost mode changes nothing.
    void apply(const std::vector<ModeChange>& changes) {
        for (const ModeChange change : changes) {
            if (change.kind == ModeChange::Kind::push) modes_.push_back(change.mode);
            if (change.kind == ModeChange::Kind::set) modes_.back() = change.mode;
            if (change.kind == ModeChange::Kind::pop && modes_.size() > 1) modes_.pop_back();
        }
    }

private:
    std::vector<std::uint32_t> modes_{0};
};

// What a token means to indentation.
enum class LayoutRole : std::uint8_t { none, line_end, opens, closes };

struct Layout {
    std::vector<LayoutRole> roles{};  // by token; empty if the grammar has no INDENTATION
    TokenId newline{};
    TokenId indent{};
    TokenId dedent{};
    // By token: whether a block can open after it inside brackets. Empty if one never can.
    std::vector<std::uint8_t> block_openers{};

    [[nodiscard]] bool opens_block(TokenId token) const {
        return !block_openers.empty() && block_openers[index_of(token)] != 0;
    }
};

// A state of the automaton for the patterns that no DFA can match: those that contain themselves,
// and those with back-references.
struct NestedState {
    enum class Kind : std::uint8_t {
        end,
        character,
        fork,
        lazy_fork,
        call,
        group_begin,
        group_end,
        same_text,
        same_in_any_case
    };
    static constexpr std::size_t most_groups = 9;

    Kind kind = Kind::end;
    std::vector<std::uint32_t> cells{};  // of the characters that it takes, sorted
    // In order of preference; of a call, the callee's start and where to go on after it.
    std::vector<std::uint32_t> next{};
    std::uint32_t group = 0;  // from 0, of the last four kinds
};

struct Lexicon {
    // The offset of its row in `table`. A row is the four cells below, and then the next state for
    // each class of characters.
    using State = std::uint32_t;
    static constexpr std::uint32_t quick_cell = 0;  // a token's number, `skipped` or `careful`
    static constexpr std::uint32_t wide_cell = 1;   // holds `wide`
    static constexpr std::uint32_t rule_cell = 2;   // the rule that has matched, or `no_rule`
    static constexpr std::uint32_t run_cell = 3;    // in `runs`, of bytes that stay in the state
    static constexpr std::uint32_t first_class_cell = 4;

    static constexpr State dead = 0;
    static constexpr State wide = 1;  // not a row: the character must be decoded first

    static constexpr std::uint32_t skipped = 0x10000;
    static constexpr std::uint32_t careful = 0x10001;  // no match, or one with more to do
    static constexpr std::uint32_t more = 0x10002;     // the text begins the next token
    static constexpr std::uint32_t no_run = 0;
    static constexpr std::uint32_t no_rule = 0xFFFFFFFF;

    struct Rule {
        std::uint32_t yields = skipped;  // a token's number, `skipped` or `more`
        std::vector<ModeChange> changes{};
        std::string opener{};  // empty unless `delimiters` apply
        Delimiters delimiters{};
    };
    struct NestedRule {
        std::uint32_t rule = 0;
        std::uint32_t start = 0;
    };
    struct SoftRule {
        std::uint32_t rule = 0;
        std::uint32_t own_mode = 0;     // which has no other rule
        bool wins_ties = false;         // even against earlier rules
        std::array<bool, 256> leads{};  // the bytes that a match can begin with
    };
    // What a byte says of a match that begins with it.
    enum class Lead : std::uint8_t { plain, blank, nested };
    struct Mode {
        State start = dead;
        std::array<Lead, 256> leads{};
        std::vector<NestedRule> nested{};
        std::vector<SoftRule> soft{};            // `start` and `nested` know nothing of them
        std::array<bool, 256> soft_leads{};      // of any of them
        std::array<bool, 256> nested_seconds{};  // the bytes that can be second in a match of one
        std::uint32_t blanks = no_run;           // in `runs`

        // `text` is not at its end, and has a sentinel there.
        [[nodiscard]] bool may_be_nested(const char* text) const {
            return leads[static_cast<unsigned char>(text[0])] == Lead::nested &&
                   nested_seconds[static_cast<unsigned char>(text[1])];
        }
    };

    std::vector<State> table;
    std::array<std::uint32_t, 256> byte_cells{};
    // Beyond ASCII: where each run of characters of one class begins, and its cell.
    std::vector<std::uint32_t> wide_starts;
    std::vector<std::uint32_t> wide_cells;
    std::uint32_t end_cell = 0;  // for the end of the input; 0 if no pattern matches that
    std::vector<Rule> rules;     // of two matches of one length, the earlier wins
    std::vector<Mode> modes;
    // Each need have only some of the bytes that it stands for. That of `no_run` has none.
    std::vector<ByteRanges> runs{ByteRanges()};
    std::vector<NestedState> nested_states;
    Layout layout;
    Spacing spacing;
    TokenId no_token{};

    // The cell of the character at `offset`, which moves past it.
    [[nodiscard]] std::uint32_t take_cell(std::string_view view, std::size_t& offset) const {
        const char* const text = view.data();  // its sentinel is past the view
        const auto lead = static_cast<unsigned char>(text[offset++]);
        if (byte_cells[lead] != wide_cell) return byte_cells[lead];
        const unsigned tail = 1U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
        std::uint32_t code = lead & (0x3FU >> tail);
        for (unsigned i = 0; i < tail; ++i)
            code = (code << 6U) | (static_cast<unsigned char>(text[offset++]) & 0x3FU);
        const auto after = std::upper_bound(wide_starts.begin(), wide_starts.end(), code);
        return wide_cells[static_cast<std::size_t>(after - wide_starts.begin()) - 1];
    }
};

}  // namespace grd
