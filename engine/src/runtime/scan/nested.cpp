#include "runtime/scan/nested.hpp"

#include <cstdint>
#include <map>
#include <set>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "support/sorted.hpp"

namespace grd {
namespace {

class NestedMatcher {
public:
    explicit NestedMatcher(const Lexicon& lexicon) : states_(lexicon.nested_states) {}

    // These two return whether the pattern has matched.
    bool begin(std::uint32_t start) {
        pending_.push_back({start, 0, false});
        return close();
    }
    bool step(std::uint32_t cell) {
        for (auto strand = strands_.rbegin(); strand != strands_.rend(); ++strand) {
            const NestedState& state = states_[strand->state];
            if (sorted_contains(state.cells, cell))
                pending_.push_back({state.next[0], strand->stack, strand->is_lazy});
        }
        return close();
    }
    [[nodiscard]] std::size_t strand_count() const { return strands_.size(); }

private:
    using Kind = NestedState::Kind;
    using Link = std::pair<std::uint32_t, std::uint32_t>;  // where to go on, and the stack below

    struct Strand {
        std::uint32_t state;
        std::uint32_t stack;  // 0 is the empty one
        bool is_lazy;         // it has passed a lazy repeat
    };

    std::uint32_t pushed(Link link) {
        const auto [entry, is_new] = stack_ids_.try_emplace(link, size32(stacks_));
        if (is_new) stacks_.push_back(link);
        return entry->second;
    }

    bool close() {
        strands_.clear();
        std::set<std::tuple<std::uint32_t, std::uint32_t, bool>> seen;
        bool has_matched = false;
        while (!pending_.empty()) {
            const auto [id, stack, is_lazy] = pending_.back();
            pending_.pop_back();
            if ((has_matched && is_lazy) || !seen.emplace(id, stack, is_lazy).second) continue;
            const NestedState& state = states_[id];
            if (state.kind == Kind::character) {
                strands_.push_back({id, stack, is_lazy});
            } else if (state.kind == Kind::call) {
                pending_.push_back({state.next[0], pushed({state.next[1], stack}), is_lazy});
            } else if (state.kind != Kind::end) {
                for (auto next = state.next.rbegin(); next != state.next.rend(); ++next)
                    pending_.push_back({*next, stack, is_lazy || state.kind == Kind::lazy_fork});
            } else if (stack != 0) {
                pending_.push_back({stacks_[stack].first, stacks_[stack].second, is_lazy});
            } else {
                has_matched = true;
            }
        }
        return has_matched;
    }

    const std::vector<NestedState>& states_;
    std::vector<Strand> strands_;  // in order of preference
    std::vector<Strand> pending_;  // the next one last
    std::vector<Link> stacks_{Link{}};
    std::map<Link, std::uint32_t> stack_ids_;
};

}  // namespace

std::size_t match_nested(const Lexicon& lexicon, std::uint32_t start, std::string_view text,
                         std::size_t offset, Meter* meter) {
    constexpr std::size_t steps_for_a_strand = 50;
    NestedMatcher matcher(lexicon);
    std::size_t end = offset;
    for (matcher.begin(start); matcher.strand_count() > 0 && offset < text.size();) {
        spend_on_scanning(meter, steps_for_a_strand * matcher.strand_count());
        if (matcher.step(lexicon.take_cell(text, offset))) end = offset;
    }
    return matcher.step(lexicon.end_cell) ? offset : end;
}

bool outlasts_text(const Lexicon& lexicon, std::uint32_t start, std::string_view text) {
    NestedMatcher matcher(lexicon);
    matcher.begin(start);
    for (std::size_t offset = 0; matcher.strand_count() > 0 && offset < text.size();) {
        if (matcher.step(lexicon.take_cell(text, offset))) return false;
    }
    return matcher.strand_count() > 0;
}

}  // namespace grd
