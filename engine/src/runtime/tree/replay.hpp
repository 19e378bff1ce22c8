// Short matches recur: a name as an expression, a call with one argument. The preferred derivation
// of a match depends only on its tokens and the next one, so it is recorded once and then replayed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <unordered_map>
#include <vector>

#include "runtime/tree/splitter.hpp"

namespace grd {

template <class Listener>
class Replayer {
public:
    using Recording = std::uint32_t;
    static constexpr Recording none = std::numeric_limits<Recording>::max();

    Replayer(Slice<TokenId> tokens, Listener& listener, std::vector<Ambiguity>* ambiguities)
        : tokens_(tokens), listener_(listener), ambiguities_(ambiguities) {}

    // What a derivation tells its listener goes through these.
    void open(Position from) { tell({Event::Kind::open, 0, from, from}); }
    void close(RuleId rule, Position to) {
        tell({Event::Kind::close, static_cast<std::uint32_t>(rule), to, to});
    }
    void token(TerminalId terminal, Position from, Position to) {
        tell({Event::Kind::token, static_cast<std::uint32_t>(terminal), from, to});
    }
    void decide(Decision decision) {
        tell({Event::Kind::decision, static_cast<std::uint32_t>(decision), 0, 0});
    }

    // Tells the whole of the match, if one like it has been recorded.
    bool replay(const Match& match) {
        if (match.to - match.from > longest) return false;
        const auto found = known_.find(hash_of(match));
        if (found == known_.end() || !is_like(records_[found->second].match, match)) return false;
        const Record& record = records_[found->second];
        const Position shift = match.from - record.match.from;
        for (std::size_t i = record.first_event; i < record.last_event; ++i) {
            Event event = events_[i];
            event.from += shift;
            event.to += shift;
            tell(event);
        }
        for (std::size_t i = record.first_ambiguity; i < record.last_ambiguity; ++i) {
            Ambiguity copy = (*ambiguities_)[i];
            for (Position* at : {&copy.from, &copy.to, &copy.match.from, &copy.match.to})
                *at += shift;
            ambiguities_->push_back(copy);
        }
        return true;
    }

    // Before the match is opened. Gives `none` if it is not worth recording.
    Recording begin(const Match& match) {
        if (match.to - match.from > longest || events_.size() > most_events) return none;
        ++unfinished_;
        records_.push_back({match, events_.size(), 0, ambiguity_count(), 0});
        return size32(records_) - 1;
    }

    // After it is closed.
    void end(Recording recording) {
        if (recording == none) return;
        --unfinished_;
        Record& record = records_[recording];
        record.last_event = events_.size();
        record.last_ambiguity = ambiguity_count();
        known_[hash_of(record.match)] = recording;
    }

private:
    static constexpr Position longest = 12;  // in tokens; longer matches seldom recur
    static constexpr std::size_t most_events = 1'000'000;

    struct Event {
        enum class Kind : std::uint8_t { open, close, token, decision };

        Kind kind;
        std::uint32_t operand;
        Position from;
        Position to;
    };
    struct Record {
        Match match;
        std::size_t first_event;
        std::size_t last_event;
        std::size_t first_ambiguity;
        std::size_t last_ambiguity;
    };

    void tell(const Event& event) {
        if (unfinished_ > 0) events_.push_back(event);
        switch (event.kind) {
            case Event::Kind::open: listener_.open(event.from); break;
            case Event::Kind::close:
                listener_.close(static_cast<RuleId>(event.operand), event.to);
                break;
            case Event::Kind::token:
                listener_.token(static_cast<TerminalId>(event.operand), event.from, event.to);
                break;
            case Event::Kind::decision:
                listener_.decide(static_cast<Decision>(event.operand));
                break;
        }
    }

    [[nodiscard]] std::size_t ambiguity_count() const {
        return ambiguities_ == nullptr ? 0 : ambiguities_->size();
    }

    [[nodiscard]] std::uint64_t hash_of(const Match& match) const {
        std::uint64_t hash = index_of(match.routine) + 1;
        for (Position at = match.from; at <= match.to; ++at)
            hash = (hash * 0x9E3779B97F4A7C15U) + index_of(tokens_[at]);
        return hash;
    }

    [[nodiscard]] bool is_like(const Match& one, const Match& other) const {
        const TokenId* const all = tokens_.begin();
        return one.routine == other.routine &&
               std::equal(all + one.from, all + one.to + 1, all + other.from, all + other.to + 1);
    }

    Slice<TokenId> tokens_;
    Listener& listener_;
    std::vector<Ambiguity>* ambiguities_;
    std::vector<Event> events_;
    std::vector<Record> records_;
    std::unordered_map<std::uint64_t, Recording> known_;
    std::size_t unfinished_ = 0;
};

}  // namespace grd
