// A parser for a grammar that selects production mode, in no particular language.
//
// A *function* is a rule that has at most one end wherever it is called. Its *places* are a graph
// over tokens and calls of functions, with every folded callee written in place, left recursion as
// a loop, and right recursion as a jump. The paths through the places correspond one to one with
// the derivations, and the *events* along a path tell its tree from the leaves up.
//
// The *steps* are the same graph before folding, with a call wherever the grammar has one. They
// list the derivations in order of preference, and serve ambiguous input and the wording of errors.
#pragma once

#include <optional>

#include "tools/generate/codegen_plan.hpp"

namespace grd {

enum class EventId : std::uint32_t {};
enum class PlaceId : std::uint32_t {};

// What to do to a stack of finished nodes, and to a stack of open ones.
struct TreeEvent {
    enum class Kind : std::uint8_t {
        // These two are events 0 and 1. No place has them; runtime/matcher.inc writes them.
        reuse,
        ambiguous,
        token,      // push the next token as the terminal `symbol`, with the field
        character,  // pass over the next token, which is part of a spelled terminal
        spell,      // a spelled terminal begins
        spelled,    // it ends: push it as the terminal `symbol`, with the field
        open,       // open a node, whose first children are the last `symbol` nodes (0 or 1)
        close,      // close it as the rule `symbol`, with the label
        unit,       // `open` with 1, and `close`
        // The open node is the rule `symbol`, with the label. Open its last child, which has the
        // field; the two close together.
        tail,
        field,        // of the last node
        mark,         // push the Mark whose bits are `symbol`, for shaping
        corner_mark,  // the same, under the last node
        decide,       // `symbol` is the next answer to the rule functions that run the actions
    };

    Kind kind{};
    std::uint32_t symbol = 0;
    FieldId field = FieldId::none;
    LabelId label = LabelId::none;

    auto operator<=>(const TreeEvent&) const = default;
};

// A place or a step.
struct Place {
    enum class Kind : std::uint8_t {
        end,
        token,  // takes one of `tokens`, and tells `event`
        call,   // of `rule`
        fork,   // goes on at `next`, and also at `other`, which is less preferred
        emit,   // tells `event`
        guard,  // goes on if the next token is one of `tokens`
        // Among the places only: the folded `rule` begins at `next`, and its caller goes on at
        // `other`. It does nothing.
        enter,
        // Among the steps only.
        bracket,  // begins at `next` and ends at `other`
        rank,     // ends an alternate of `|>`: of those with one `chain`, the lowest `rank` counts
        tail,     // tells `event` and jumps to `rule`; `other` would close the node instead
    };

    Kind kind = Kind::end;
    PlaceId next = no_id<PlaceId>;
    PlaceId other = no_id<PlaceId>;
    EventId event{};
    RuleId rule{};
    // Of a call, an `enter` or a tail: how many more rules are open in the callee than at the start
    // of this function or rule. Loops and jumps do not count.
    std::uint32_t depth = 0;
    std::uint32_t chain = 0;
    std::uint32_t rank = 0;
    TerminalId terminal{};     // of a token
    bool is_memoised = false;  // backing up can make this call where another has been made
    // The next tokens with which a path can go on from here. For a function's end, those before
    // which it has at most one end.
    TokenSet tokens{};
};

using Places = IdVector<PlaceId, Place>;

// A short cut through a function that begins with a call, whose callee does too, and so on down to
// `foot`. Before a token of `first`, nothing else can happen. If a token of `after` comes next,
// they all return at once, and tell only `events`.
struct Ladder {
    RuleId foot;
    std::uint32_t depth;
    bool is_memoised;
    TokenSet first;
    TokenSet after;
    std::vector<EventId> events;
};

struct PlannedRule {
    PlaceId first_step = no_id<PlaceId>;   // none if no sentence uses the rule
    PlaceId first_place = no_id<PlaceId>;  // none unless it is a function
    EventId closing{};                     // closes its node with no label
    std::optional<Ladder> ladder{};
    bool is_foot = false;
};

struct ProductionPlan {
    IdVector<EventId, TreeEvent> events;
    IdVector<RuleId, PlannedRule> rules;
    Places steps;
    Places places;  // those of one function lie together
    bool can_be_ambiguous = false;
};

struct ProductionChoice {
    std::optional<ProductionPlan> plan;  // its events include decisions if there are actions
    // If the mode is selected and yet there can be no plan: why, as a clause to follow "because".
    std::string obstacle;
};

// There is neither in prototype mode, without folding, or if the next token makes every choice.
// With no plan, `choose_machine` says what runs the grammar.
[[nodiscard]] ProductionChoice choose_production(const CodegenPlan& plan, Mode mode,
                                                 const Limits& limits);

}  // namespace grd
