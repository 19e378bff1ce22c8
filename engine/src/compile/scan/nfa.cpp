#include "compile/scan/nfa.hpp"

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "compile/scan/dfa.hpp"

namespace grd {

using StateKind = NestedState::Kind;

void Nfa::add(const Pattern& pattern) {
    const Id start = compile(pattern, add_state({}));
    starts_.push_back(start);
}

Nfa::Id Nfa::add_state(State state) {
    limit_.check(states_.size());
    state.pattern = size32(starts_);
    states_.push_back(std::move(state));
    return size32(states_) - 1;
}

Nfa::Id Nfa::compile(const Pattern& pattern, Id next) {
    if (groups_ == Groups::ignored || (pattern.group == 0 && pattern.same_as == 0))
        return compile_by_kind(pattern, next);
    if (pattern.same_as != 0)
        return add_state(
            {.kind = pattern.same_in_any_case ? StateKind::same_in_any_case : StateKind::same_text,
             .next = {next},
             .group = pattern.same_as - 1});
    const Id end =
        add_state({.kind = StateKind::group_end, .next = {next}, .group = pattern.group - 1});
    const Id inside = compile_by_kind(pattern, end);
    return add_state(
        {.kind = StateKind::group_begin, .next = {inside}, .group = pattern.group - 1});
}

Nfa::Id Nfa::compile_by_kind(const Pattern& pattern, Id next) {
    switch (pattern.kind) {
        case Pattern::Kind::character:
            return add_state(
                {StateKind::character, {next}, &alphabet_.classes_of(pattern.characters)});
        case Pattern::Kind::repeat: return compile_repeat(pattern, next);
        case Pattern::Kind::difference: return compile_difference(pattern, next);
        case Pattern::Kind::reference:
            return add_state({StateKind::call, {pattern.fragment, next}});
        case Pattern::Kind::sequence:
            for (auto part = pattern.parts.rbegin(); part != pattern.parts.rend(); ++part)
                next = compile(*part, next);
            return next;
        case Pattern::Kind::choice: break;
    }
    State fork{StateKind::fork};
    for (const Pattern& part : pattern.parts) fork.next.push_back(compile(part, next));
    return add_state(std::move(fork));
}

Nfa::Id Nfa::compile_repeat(const Pattern& repeat, Id exit) {
    const auto set_ways = [&](Id fork, Id body) {
        states_[fork].next = repeat.lazy ? std::vector{exit, body} : std::vector{body, exit};
        states_[fork].kind = repeat.lazy ? StateKind::lazy_fork : StateKind::fork;
    };
    Id next = exit;
    std::uint32_t copies = repeat.min;
    if (repeat.max == unbounded) {
        const Id loop = add_state({});
        const Id body = compile(repeat.parts[0], loop);
        set_ways(loop, body);
        next = copies == 0 ? loop : body;
        if (copies > 0) --copies;
    } else {
        for (std::uint32_t i = repeat.min; i < repeat.max; ++i) {
            const Id body = compile(repeat.parts[0], next);
            next = add_state({});
            set_ways(next, body);
        }
    }
    for (; copies > 0; --copies) next = compile(repeat.parts[0], next);
    return next;
}

// In a DFA for both, where what is excepted wins, these are the states that accept the other.
Nfa::Id Nfa::compile_difference(const Pattern& difference, Id exit) {
    const std::array both{&difference.parts[1], difference.parts.data()};
    Dfa dfa = build_dfa(both, alphabet_, limit_);
    for (auto& pattern : dfa.accepts) {
        if (pattern == 0U) pattern.reset();
    }
    dfa = minimised(dfa);
    const Id first = size();
    for (Dfa::State state = 0; state < dfa.size(); ++state) add_state({StateKind::fork});
    for (Dfa::State state = 0; state < dfa.size(); ++state) {
        for (auto& [target, characters] : dfa.moves_by_target(state)) {
            const Id move = add_state({StateKind::character,
                                       {first + target},
                                       &own_classes_.emplace_back(std::move(characters))});
            states_[first + state].next.push_back(move);
        }
        if (dfa.accepts[state]) states_[first + state].next.push_back(exit);
    }
    return first + dfa.starts[0];
}

}  // namespace grd
