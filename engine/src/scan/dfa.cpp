#include "scan/dfa.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <unordered_map>

namespace grd {
namespace {

using Thread = std::uint32_t;  // a state of the NFA

struct NfaState {
    // With characters, one way on; without, the ways on in order of preference; with neither, the
    // pattern has matched.
    const std::vector<CharacterClass>* characters = nullptr;
    std::vector<Thread> next;
    std::uint32_t pattern = 0;
    bool lazy = false;  // at or after a lazy repeat
};

class Nfa {
public:
    Nfa(std::span<const Pattern* const> patterns, const Alphabet& alphabet, const Limit& limit)
        : alphabet_(alphabet), limit_(limit) {
        for (const Pattern* pattern : patterns) {
            starts_.push_back(compile(*pattern, add({})));
        }
        spread_laziness();
    }

    [[nodiscard]] const std::vector<Thread>& starts() const { return starts_; }
    [[nodiscard]] const NfaState& operator[](Thread thread) const { return states_[thread]; }
    [[nodiscard]] std::size_t size() const { return states_.size(); }

private:
    Thread add(NfaState state) {
        limit_.check(states_.size());
        state.pattern = size32(starts_);
        states_.push_back(std::move(state));
        return size32(states_) - 1;
    }

    Thread compile(const Pattern& pattern, Thread next) {
        switch (pattern.kind) {
            case Pattern::Kind::character:
                return add({&alphabet_.classes_of(pattern.characters), {next}});
            case Pattern::Kind::repeat: return compile_repeat(pattern, next);
            case Pattern::Kind::sequence:
                for (auto part = pattern.parts.rbegin(); part != pattern.parts.rend(); ++part) {
                    next = compile(*part, next);
                }
                return next;
            case Pattern::Kind::choice: break;
        }
        NfaState fork;
        for (const Pattern& part : pattern.parts) fork.next.push_back(compile(part, next));
        return add(std::move(fork));
    }

    Thread compile_repeat(const Pattern& repeat, Thread exit) {
        const auto set_ways = [&](Thread fork, Thread body) {
            states_[fork].next = repeat.lazy ? std::vector{exit, body} : std::vector{body, exit};
            states_[fork].lazy = repeat.lazy;
        };
        Thread next = exit;
        std::uint32_t copies = repeat.min;
        if (repeat.max == unbounded) {
            const Thread loop = add({});
            const Thread body = compile(repeat.parts[0], loop);
            set_ways(loop, body);
            next = copies == 0 ? loop : body;
            if (copies > 0) --copies;
        } else {
            for (std::uint32_t i = repeat.min; i < repeat.max; ++i) {
                const Thread body = compile(repeat.parts[0], next);
                next = add({});
                set_ways(next, body);
            }
        }
        for (; copies > 0; --copies) next = compile(repeat.parts[0], next);
        return next;
    }

    void spread_laziness() {
        std::vector<Thread> pending;
        for (Thread thread = 0; thread < states_.size(); ++thread) {
            if (states_[thread].lazy) pending.push_back(thread);
        }
        while (!pending.empty()) {
            const Thread thread = pending.back();
            pending.pop_back();
            for (const Thread next : states_[thread].next) {
                if (!std::exchange(states_[next].lazy, true)) pending.push_back(next);
            }
        }
    }

    const Alphabet& alphabet_;
    const Limit& limit_;
    std::vector<NfaState> states_;
    std::vector<Thread> starts_;
};

class SubsetBuilder {
public:
    SubsetBuilder(const Nfa& nfa, std::size_t classes, const Limit& limit)
        : nfa_(nfa), limit_(limit), visited_in_(nfa.size()), dfa_{.classes = classes} {}

    Dfa build(std::vector<std::vector<std::uint32_t>>& matches) {
        state_for({});
        dfa_.start = state_for(nfa_.starts());
        std::vector<Threads> targets(dfa_.classes);
        while (matches.size() < subsets_.size()) {
            const Threads& subset = *subsets_[matches.size()];
            std::vector<std::uint32_t>& matched = matches.emplace_back();
            for (const Thread thread : subset) {
                if (nfa_[thread].next.empty()) matched.push_back(nfa_[thread].pattern);
                if (nfa_[thread].characters == nullptr) continue;
                for (const CharacterClass character : *nfa_[thread].characters) {
                    targets[character].push_back(nfa_[thread].next[0]);
                }
            }
            dfa_.accepts.push_back(matched.empty() ? std::nullopt : std::optional(matched.front()));
            Threads previous;
            Dfa::State target = Dfa::dead;
            for (Threads& threads : targets) {
                if (threads != previous) target = state_for(threads);
                dfa_.moves.push_back(target);
                previous.swap(threads);
                threads.clear();
            }
        }
        return std::move(dfa_);
    }

private:
    using Threads = std::vector<Thread>;

    // Follows the empty moves in order of preference. Once a pattern has matched, its lazy threads
    // of lower preference are dropped: that is what makes a lazy repeat stop.
    Threads closure(const Threads& from) {
        ++closures_;
        Threads closed;
        Threads pending(from.rbegin(), from.rend());
        std::optional<std::uint32_t> matched;
        while (!pending.empty()) {
            const Thread thread = pending.back();
            const NfaState& state = nfa_[thread];
            pending.pop_back();
            if (std::exchange(visited_in_[thread], closures_) == closures_) continue;
            if (state.lazy && matched == state.pattern) continue;
            if (state.next.empty()) matched = state.pattern;
            if (state.next.empty() || state.characters != nullptr) {
                closed.push_back(thread);
            } else {
                pending.insert(pending.end(), state.next.rbegin(), state.next.rend());
            }
        }
        return closed;
    }

    Dfa::State state_for(const Threads& from) {
        Threads closed = closure(from);
        // Order matters only to lazy threads; without them it would only multiply the states.
        if (std::ranges::none_of(closed, [&](Thread thread) { return nfa_[thread].lazy; })) {
            std::ranges::sort(closed);
        }
        const auto [entry, is_new] = states_.try_emplace(std::move(closed), size32(subsets_));
        if (is_new) {
            limit_.check(subsets_.size());
            subsets_.push_back(&entry->first);
        }
        return entry->second;
    }

    const Nfa& nfa_;
    const Limit& limit_;
    std::unordered_map<Threads, Dfa::State, boost::hash<Threads>> states_;
    std::vector<const Threads*> subsets_;
    std::vector<std::size_t> visited_in_;
    std::size_t closures_ = 0;
    Dfa dfa_;
};

}  // namespace

std::optional<std::uint32_t> Dfa::self_contained_match(CharacterClass character) const {
    const State state = next(start, character);
    for (CharacterClass other = 0; other < classes; ++other) {
        const State later = next(state, other);
        if (later != dead && (later != state || next(start, other) != state)) return std::nullopt;
    }
    return accepts[state];
}

Dfa build_dfa(std::span<const Pattern* const> patterns, const Alphabet& alphabet,
              const Limit& states) {
    std::vector<std::vector<std::uint32_t>> matches;
    return minimised(build_subsets(patterns, alphabet, states, matches));
}

Dfa build_subsets(std::span<const Pattern* const> patterns, const Alphabet& alphabet,
                  const Limit& states, std::vector<std::vector<std::uint32_t>>& matches) {
    const Nfa nfa(patterns, alphabet, states);
    return SubsetBuilder(nfa, alphabet.size(), states).build(matches);
}

}  // namespace grd
