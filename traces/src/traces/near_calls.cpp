#include "traces/near_calls.hpp"

#include <algorithm>
#include <exception>
#include <utility>
#include <vector>

#include "traces/recorder.hpp"

namespace grd {
namespace {

struct TooManyOpen : std::exception {};

// A call is near if it begins near the place, tries a token there, or makes a call that is near.
class NearCallFinder final : public Observer {
public:
    NearCallFinder(const TraceFocus& focus, std::size_t most_open, TraceWork work)
        : focus_(focus), most_open_(most_open), work_(work) {}

    bool begin(const Event& event) override {
        work_.charge(1);
        const bool is_rule = event.rule != no_id<RuleId>;
        opens_call_.push_back(is_rule && event.kind == Event::Kind::call);
        if (opens_call_.back()) open_.push_back({event.rule, event.at});
        const bool is_tried = is_rule || event.kind == Event::Kind::terminal;
        if ((is_tried && focus_.holds(event.at)) ||
            (event.kind == Event::Kind::reuse && is_rule && near_.contains({event.rule, event.at})))
            mark_open_calls();
        return event.at < focus_.to;
    }

    void end(bool /*ok*/, Slice<Position> ends) override {
        work_.charge(ends.size());
        if (opens_call_.back()) open_.pop_back();
        opens_call_.pop_back();
        marked_ = std::min(marked_, open_.size());
    }

    [[nodiscard]] const std::vector<TracedCall>& open() const { return open_; }
    [[nodiscard]] std::set<TracedCall> take() { return std::move(near_); }

private:
    void mark_open_calls() {
        if (open_.size() > most_open_) throw TooManyOpen{};
        for (; marked_ < open_.size(); ++marked_) near_.insert(open_[marked_]);
    }

    const TraceFocus& focus_;
    std::size_t most_open_;
    TraceWork work_;
    std::vector<bool> opens_call_;  // for each open event
    std::vector<TracedCall> open_;
    std::size_t marked_ = 0;  // that many of them are known to be near
    std::set<TracedCall> near_;
};

}  // namespace

std::optional<NearCalls> find_near_calls(Parse& parse, const TraceOptions& options, TracedCall root,
                                         const TraceFocus& focus, std::size_t most_open) {
    constexpr std::size_t share_kept = 5;
    for (NearCalls found{root};; most_open = Trace::none) {
        NearCallFinder finder(focus, most_open, {options, parse.token_count()});
        try {
            parse.observe(finder, {{.first_test = options.pruning.first_test},
                                   found.root.rule,
                                   found.root.at,
                                   focus.from});
            found.calls = finder.take();
            found.calls.insert(found.root);
            return found;
        } catch (const TooManyOpen&) {
            // The new root must begin before the place, or it would show only a part of it.
            const std::vector<TracedCall>& open = finder.open();
            const auto before = std::ranges::upper_bound(open, focus.from, {}, &TracedCall::at);
            const auto outer = static_cast<std::size_t>(before - open.begin());
            found.calls_above = outer - std::min(outer, (most_open / share_kept) + 1);
            found.root = open[found.calls_above];
        } catch (const TraceIsFull&) {
            return std::nullopt;
        }
    }
}

}  // namespace grd
