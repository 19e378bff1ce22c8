#include "runtime/parse/expected.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/parse/gss_parser.hpp"
#include "runtime/parse/interpreter.hpp"

namespace grd {
namespace {

// Goes down from the items at an error to the tokens, and stops at whatever has a description.
class DescriptionFinder {
public:
    DescriptionFinder(const Network& network, const std::vector<TokenId>& expected,
                      Descriptions descriptions)
        : network_(network), expected_(expected), descriptions_(descriptions) {
        for (const Slot& slot : network.slots) {
            if (slot.kind == Slot::Kind::tail_call && is_described(slot.routine))
                jump_targets_.insert(slot.routine);
        }
    }

    void add_start() { enter(network_.start); }

    void add_items(const std::vector<Item>& items) {
        std::map<RoutineId, Slots> by_call;
        for (const Item& item : items) by_call[item.ends].insert(item.slot);
        for (const auto& call : by_call) {
            const Slots described = describe_jumps(call.second);
            for (const SlotId slot : call.second) {
                if (!holds(described, slot)) pending_.push_back(slot);
            }
        }
    }

    ExpectedInWords finish() {
        while (!pending_.empty()) {
            const Slot& slot = network_.slots[pending_.back()];
            pending_.pop_back();
            if (slot.is_call()) enter(slot.routine);
            if (slot.kind == Slot::Kind::terminal) take(slot);
        }
        ExpectedInWords words;
        for (const RoutineId rule : rules_) add_once(descriptions_.of_rules[index_of(rule)], words);
        for (const TerminalId terminal : terminals_)
            add_once(descriptions_.of_terminals[index_of(terminal)], words);
        for (const TokenId token : expected_) {
            if (any_has(plain_sets_, token) || !any_has(described_sets_, token))
                words.tokens.push_back(token);
        }
        return words;
    }

private:
    using Slots = std::set<SlotId>;

    static bool consumes(const Slot& slot) {
        return slot.kind == Slot::Kind::terminal || slot.is_call();
    }
    static bool has_text(Slice<std::string_view> texts, std::size_t index) {
        return index < texts.size() && !texts[index].empty();
    }
    static void add_once(std::string_view text, ExpectedInWords& words) {
        std::vector<std::string_view>& all = words.descriptions;
        if (std::find(all.begin(), all.end(), text) == all.end()) all.push_back(text);
    }
    [[nodiscard]] bool is_described(RoutineId routine) const {
        return has_text(descriptions_.of_rules, index_of(routine));
    }
    [[nodiscard]] bool any_has(const std::set<SetId>& sets, TokenId token) const {
        return std::any_of(sets.begin(), sets.end(),
                           [&](SetId set) { return network_.contains(set, token); });
    }

    // Returns false if guards bar all of the tokens.
    bool describe_tokens(SetId set) {
        described_sets_.insert(set);
        return std::any_of(expected_.begin(), expected_.end(),
                           [&](TokenId token) { return network_.contains(set, token); });
    }

    void take(const Slot& terminal) {
        if (!has_text(descriptions_.of_terminals, index_of(terminal.terminal))) {
            plain_sets_.insert(terminal.tokens);
        } else if (describe_tokens(terminal.tokens)) {
            terminals_.insert(terminal.terminal);
        }
    }

    void enter(RoutineId routine) {
        if (!entered_.insert(routine).second) return;
        if (!is_described(routine)) {
            const Slots slots = opening(routine, nullptr);
            pending_.insert(pending_.end(), slots.begin(), slots.end());
        } else if (describe_tokens(network_.routines[routine].first)) {
            rules_.insert(routine);
        }
    }

    // The slots that can be reached from `pending`, going past the items that `passes` allows.
    // With `items`, a tail call that is not among them is followed into its routine.
    template <class Passes>
    [[nodiscard]] Slots reach(std::vector<SlotId> pending, const Slots* items,
                              const Passes& passes) const {
        Slots reached;
        while (!pending.empty()) {
            const SlotId id = pending.back();
            pending.pop_back();
            if (!reached.insert(id).second) continue;
            const Slot& slot = network_.slots[id];
            if (slot.kind == Slot::Kind::guard || (consumes(slot) && passes(slot)))
                pending.push_back(slot.next);
            if (slot.kind == Slot::Kind::tail_call && items != nullptr && !holds(*items, id))
                pending.push_back(network_.routines[slot.routine].start);
            for (const Arc& arc : network_.arcs_of(slot)) {
                pending.push_back(arc.to);
                if (slot.kind == Slot::Kind::counter &&
                    !network_.routines[slot.routine].rounds_can_be_empty)
                    break;
            }
        }
        return reached;
    }

    // Where a routine gets before it has consumed anything.
    [[nodiscard]] Slots opening(RoutineId routine, const Slots* items) const {
        return reach({network_.routines[routine].start}, items, [&](const Slot& slot) {
            return slot.is_call() && network_.routines[slot.routine].nullable;
        });
    }

    // False for a rule such as `{ a } b`, which after an `a` stands just as it did at its start.
    [[nodiscard]] bool has_telling_start(RoutineId routine) const {
        std::vector<SlotId> first;
        std::vector<SlotId> after;
        for (const SlotId id : opening(routine, nullptr)) {
            if (!consumes(network_.slots[id])) continue;
            first.push_back(id);
            after.push_back(network_.slots[id].next);
        }
        const Slots later = reach(std::move(after), nullptr, [](const Slot&) { return true; });
        return std::any_of(first.begin(), first.end(),
                           [&](SlotId id) { return !holds(later, id); });
    }

    // A tail call leaves no item of its own, but all those with which its rule opens. Describes the
    // rules that have begun in that way, and returns their slots.
    Slots describe_jumps(const Slots& items) {
        const auto is_missing = [&](SlotId id) {
            const Slot::Kind kind = network_.slots[id].kind;
            return (kind == Slot::Kind::terminal || kind == Slot::Kind::call) && !holds(items, id);
        };
        std::vector<std::pair<RoutineId, Slots>> begun;
        for (const RoutineId routine : jump_targets_) {
            Slots slots = opening(routine, &items);
            if (std::none_of(slots.begin(), slots.end(), is_missing) && has_telling_start(routine))
                begun.emplace_back(routine, std::move(slots));
        }
        // An outer rule has the slots of an inner one, and more.
        std::stable_sort(begun.begin(), begun.end(), [](const auto& one, const auto& other) {
            return one.second.size() > other.second.size();
        });
        Slots described;
        for (const auto& [routine, slots] : begun) {
            if (holds(described, network_.routines[routine].start)) continue;
            enter(routine);
            described.insert(slots.begin(), slots.end());
        }
        return described;
    }

    const Network& network_;
    const std::vector<TokenId>& expected_;
    Descriptions descriptions_;
    std::set<RoutineId> jump_targets_;  // the described ones
    std::vector<SlotId> pending_;
    std::set<RoutineId> entered_;
    std::set<RoutineId> rules_;
    std::set<TerminalId> terminals_;
    std::set<SetId> plain_sets_;
    std::set<SetId> described_sets_;
};

// The tokens with which the states could go on, in rising order.
std::vector<TokenId> tokens_wanted_by(const Tables& tables, std::vector<State> states) {
    const Network& network = tables.network();
    sort_and_deduplicate(states);
    std::vector<SetId> sets;
    for (const State state : states) {
        for (const Item& item : tables.closure(state).items) {
            const Slot& slot = network.slots[item.slot];
            sets.push_back(slot.kind == Slot::Kind::terminal
                               ? slot.tokens
                               : network.routines[slot.routine].first);
        }
    }
    std::vector<TokenId> tokens;
    for (const TokenId token : IdRange<TokenId>(index_of(network.no_token))) {
        if (std::any_of(sets.begin(), sets.end(),
                        [&](SetId set) { return network.contains(set, token); }))
            tokens.push_back(token);
    }
    return tokens;
}

// A parse of tokens that stop short.
struct Probe {
    Position furthest = 0;
    bool ends_there = false;  // the start rule does
    std::vector<State> stopped{};
    bool fell_back = false;
};

Probe probe(Tables& tables, Slice<TokenId> tokens, const Linearity& linearity) {
    const RoutineId start = tables.network().start;
    Interpreter::Options options;
    if (linearity.is_proved) options.most_reread = most_reread(tokens.size());
    Interpreter interpreter(tables, tokens, options);
    const std::vector<Position> ends = interpreter.match(start, 0);
    if (!interpreter.gave_up()) {
        return {interpreter.furthest(), !ends.empty() && ends.back() == interpreter.furthest(),
                interpreter.stopped()};
    }
    const FoldedRecogniser fallback(tables.network(), linearity.folds, tokens, tables.meter());
    return {fallback.furthest(), fallback.ends_there(), fallback.stopped(tables), true};
}

}  // namespace

Continuations continuations_after(Tables& tables, std::vector<TokenId> prefix,
                                  const Linearity& linearity) {
    const Network& network = tables.network();
    const Position at = size32(prefix);
    prefix.resize(prefix.size() + 2, network.no_token);

    const Probe first = probe(tables, prefix, linearity);
    Continuations found{tokens_wanted_by(tables, first.stopped), first.stopped};
    if (first.ends_there && first.furthest == at)
        found.tokens.insert(found.tokens.begin(), end_of_input);

    const auto could_be_barred = [&](TokenId token) {
        return std::any_of(network.guards.begin(), network.guards.end(),
                           [&](SetId set) { return network.contains(set, token); });
    };
    // Going a token at a time costs several passes of the interpreter, but then each trial is free.
    constexpr std::ptrdiff_t most_passes = 8;
    GssParser stepper(tables);
    std::optional<Configuration> before;
    if (!first.fell_back &&
        std::count_if(found.tokens.begin(), found.tokens.end(), could_be_barred) > most_passes)
        before = stepper.after({prefix.data(), at});
    const auto is_barred = [&](TokenId token) {
        if (!could_be_barred(token)) return false;
        if (before) return stepper.step(*before, token).empty();
        prefix[at] = token;
        const Probe trial = probe(tables, prefix, linearity);
        return token == end_of_input ? !trial.ends_there || trial.furthest != at
                                     : trial.furthest <= at;
    };
    found.tokens.erase(std::remove_if(found.tokens.begin(), found.tokens.end(), is_barred),
                       found.tokens.end());
    return found;
}

ExpectedInWords expected_in_words(const Tables& tables, const Continuations& found,
                                  bool is_at_start, Descriptions descriptions) {
    DescriptionFinder finder(tables.network(), found.tokens, descriptions);
    if (is_at_start) {
        finder.add_start();
    } else {
        for (const State state : std::set<State>(found.states.begin(), found.states.end()))
            finder.add_items(tables.closure(state).items);
    }
    return finder.finish();
}

}  // namespace grd
