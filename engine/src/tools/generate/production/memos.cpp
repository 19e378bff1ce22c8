// Finds the calls that backing up would make twice at one position.
//
// It follows both ways of each open choice over the same tokens, until they part or the effort is
// spent. A call that it misses costs time, and never an answer.
#include <deque>

#include "tools/generate/production/passes.hpp"

namespace grd {
namespace {

class MemoChooser {
public:
    MemoChooser(const Analysis& analysis, ProductionPlan& plan)
        : analysis_(analysis), plan_(plan), places_(plan.places) {}

    void choose() {
        constexpr std::size_t most_pairs = 200'000;
        for (const Place& place : places_) {
            if (place.kind == Kind::fork) add({place.next, 0}, {place.other, 0});
        }
        for (; !pending_.empty() && seen_.size() < most_pairs; pending_.pop_front()) {
            const auto [one, other] = pending_.front();
            if (!move_on(one, other) && !move_on(other, one)) consume(one, other);
        }
    }

private:
    using Kind = Place::Kind;
    struct Way {
        PlaceId place;
        std::size_t stack;  // of the calls that it has gone into; 0 for none

        auto operator<=>(const Way&) const = default;
    };

    void add(Way one, Way other) {
        if (!places_[one.place].tokens.intersects(places_[other.place].tokens)) return;
        if (seen_.insert(std::minmax(one, other)).second) pending_.emplace_back(one, other);
    }

    // Returns false if the way stands at a token or a call.
    bool move_on(Way way, Way other) {
        const Place& place = places_[way.place];
        if (place.kind == Kind::token || place.kind == Kind::call) return false;
        if (place.kind == Kind::fork) add({place.other, way.stack}, other);
        if (place.kind != Kind::end) {
            add({place.next, way.stack}, other);
        } else if (way.stack != 0) {
            add(returns_[way.stack], other);
        }
        return true;
    }

    void consume(Way one, Way other) {
        const Place& first = places_[one.place];
        const Place& second = places_[other.place];
        const bool both_call = first.kind == Kind::call && second.kind == Kind::call;
        if (first.kind == second.kind && (!both_call || first.rule == second.rule)) {
            plan_.places[one.place].is_memoised = plan_.places[other.place].is_memoised = both_call;
            add({first.next, one.stack}, {second.next, other.stack});
            return;
        }
        if (both_call ? !can_begin_with(first.rule, second.rule) : first.kind == Kind::token)
            std::swap(one, other);
        const Way after{places_[one.place].next, one.stack};
        const auto [entry, is_new] = stacks_.try_emplace(after, returns_.size());
        if (is_new) returns_.push_back(after);
        add({plan_.rules[places_[one.place].rule].first_place, entry->second}, other);
    }

    bool can_begin_with(RuleId rule, RuleId corner) {
        const auto [entry, is_new] = corners_.try_emplace(rule);
        for (std::vector pending{rule}; is_new && !pending.empty();) {
            const auto calls = analysis_.sets.leading_calls(analysis_.graph, pending.back());
            pending.pop_back();
            for (const NodeId call : calls) {
                const RuleId callee = analysis_.graph.nodes[call].callee;
                if (entry->second.insert(callee).second) pending.push_back(callee);
            }
        }
        return entry->second.contains(corner);
    }

    const Analysis& analysis_;
    ProductionPlan& plan_;
    const Places& places_;
    std::set<std::pair<Way, Way>> seen_;
    std::deque<std::pair<Way, Way>> pending_;
    std::vector<Way> returns_{Way{}};  // by stack
    std::map<Way, std::size_t> stacks_;
    std::map<RuleId, std::set<RuleId>> corners_;
};

}  // namespace

void choose_memos(const Analysis& analysis, ProductionPlan& plan) {
    MemoChooser(analysis, plan).choose();
}

}  // namespace grd
