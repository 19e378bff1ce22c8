#include "runtime/scan/nested.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "support/sorted.hpp"

namespace grd {
namespace {

struct NestedStrand {
    std::uint32_t state = 0;
    std::uint32_t stack = 0;  // 0 is the empty one
    std::uint32_t until = 0;  // inside a back-reference that has matched: where it ends
    bool is_lazy = false;     // it has passed a lazy repeat
    // Where each group begins and ends, plus one, so that 0 is for one that has not matched.
    std::array<std::uint32_t, 2 * NestedState::most_groups> bounds{};

    bool operator==(const NestedStrand& other) const {
        return state == other.state && stack == other.stack && until == other.until &&
               is_lazy == other.is_lazy && bounds == other.bounds;
    }
    [[nodiscard]] std::size_t hash() const {
        std::uint32_t mixed = stack + until;
        for (const std::uint32_t bound : bounds) mixed = (mixed * 1'000'003U) + bound;
        return hash_of(key_of(mixed, state));
    }
};

// A set that is emptied at each character, in the time that it took to fill.
class NestedStrandSet {
public:
    bool insert(const NestedStrand& strand) {
        if (2 * members_.size() >= slots_.size()) {
            slots_.assign(std::max<std::size_t>(4 * slots_.size(), 32), 0);
            for (std::uint32_t i = 0; i < members_.size(); ++i) {
                members_[i].second = slot_for(members_[i].first);
                slots_[members_[i].second] = i + 1;
            }
        }
        const std::size_t slot = slot_for(strand);
        if (slots_[slot] != 0) return false;
        members_.emplace_back(strand, slot);
        slots_[slot] = size32(members_);
        return true;
    }
    void clear() {
        for (const auto& member : members_) slots_[member.second] = 0;
        members_.clear();
    }

private:
    [[nodiscard]] std::size_t slot_for(const NestedStrand& strand) const {
        for (std::size_t slot = strand.hash();; ++slot) {
            slot &= slots_.size() - 1;
            if (slots_[slot] == 0 || members_[slots_[slot] - 1].first == strand) return slot;
        }
    }

    std::vector<std::pair<NestedStrand, std::size_t>> members_;  // each with its slot
    std::vector<std::uint32_t> slots_;                           // a member's number, plus one
};

class NestedMatcher {
public:
    NestedMatcher(const Lexicon& lexicon, std::uint32_t start, std::string_view text,
                  std::size_t offset, Meter* meter)
        : lexicon_(lexicon), text_(text), offset_(offset), meter_(meter), pending_{{start}} {
        close();
    }

    [[nodiscard]] bool is_alive() const { return !strands_.empty(); }
    [[nodiscard]] std::size_t offset() const { return offset_; }

    // These two return whether the pattern has matched.
    //
    // Most characters of a long token leave the strands as they were. Such a class of characters is
    // noted, and costs only a look-up until the strands change.
    bool take_character() {
        const std::uint32_t cell = lexicon_.take_cell(text_, offset_);
        if (cell < idle_.size() && idle_[cell]) {
            spend_on_scanning(meter_, 1);
            return false;
        }
        const bool has_matched = step(cell);
        if (has_matched || has_used_offset_ || strands_ != before_) {
            idle_.reset();
        } else if (cell < idle_.size()) {
            idle_[cell] = true;
        }
        return has_matched;
    }
    bool take_end() { return step(lexicon_.end_cell); }

private:
    using Kind = NestedState::Kind;
    using Link = std::pair<std::uint32_t, std::uint32_t>;  // where to go on, and the stack below

    bool step(std::uint32_t cell) {
        before_.swap(strands_);
        for (auto strand = before_.rbegin(); strand != before_.rend(); ++strand) {
            const NestedState& state = lexicon_.nested_states[strand->state];
            if (strand->until != 0) {
                pending_.push_back(*strand);
            } else if (sorted_contains(state.cells, cell)) {
                go_to(state.next[0], *strand);
            }
        }
        return close();
    }

    NestedStrand& go_to(std::uint32_t state, const NestedStrand& strand) {
        NestedStrand& moved = pending_.emplace_back(strand);
        moved.state = state;
        return moved;
    }

    std::uint32_t pushed(Link link) {
        const auto [entry, is_new] = stack_ids_.try_emplace(link, size32(stacks_) + 1);
        if (is_new) stacks_.push_back(link);
        return entry->second;
    }

    [[nodiscard]] bool comes_next(std::string_view wanted, bool in_any_case) const {
        const auto folded = [&](char byte) {
            return in_any_case && byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte;
        };
        const std::string_view next = text_.substr(offset_, wanted.size());
        const auto same = static_cast<std::size_t>(
            std::mismatch(next.begin(), next.end(), wanted.begin(),
                          [&](char a, char b) { return folded(a) == folded(b); })
                .first -
            next.begin());
        spend_on_scanning(meter_, same);
        return same == wanted.size();
    }

    // The text is compared at once. The strand then keeps its rank until the others catch up.
    void pass_back_reference(NestedStrand strand, const NestedState& state) {
        if (strand.until == 0) {
            const std::uint32_t begin = strand.bounds[2 * std::size_t{state.group}];
            const std::uint32_t end = strand.bounds[(2 * std::size_t{state.group}) + 1];
            if (end == 0 || !comes_next(text_.substr(begin - 1, end - begin),
                                        state.kind == Kind::same_in_any_case))
                return;
            strand.until = static_cast<std::uint32_t>(offset_) + (end - begin);
        }
        if (strand.until > offset_) {
            strands_.push_back(strand);
        } else {
            go_to(state.next[0], strand).until = 0;
        }
    }

    // Returns whether the strand has ended the whole pattern.
    bool follow(const NestedStrand& strand) {
        const NestedState& state = lexicon_.nested_states[strand.state];
        switch (state.kind) {
            case Kind::character: strands_.push_back(strand); break;
            case Kind::call:
                go_to(state.next[0], strand).stack = pushed({state.next[1], strand.stack});
                break;
            case Kind::fork:
            case Kind::lazy_fork:
                for (auto next = state.next.rbegin(); next != state.next.rend(); ++next)
                    go_to(*next, strand).is_lazy = strand.is_lazy || state.kind == Kind::lazy_fork;
                break;
            case Kind::group_begin:
            case Kind::group_end:
                has_used_offset_ = true;
                go_to(state.next[0], strand)
                    .bounds[(2 * std::size_t{state.group}) +
                            (state.kind == Kind::group_end ? 1 : 0)] =
                    static_cast<std::uint32_t>(offset_) + 1;
                break;
            case Kind::same_text:
            case Kind::same_in_any_case:
                has_used_offset_ = true;
                pass_back_reference(strand, state);
                break;
            case Kind::end:
                if (strand.stack == 0) return true;
                go_to(stacks_[strand.stack - 1].first, strand).stack =
                    stacks_[strand.stack - 1].second;
                break;
        }
        return false;
    }

    bool close() {
        constexpr std::size_t steps_for_a_strand = 20;
        strands_.clear();
        seen_.clear();
        has_used_offset_ = false;
        bool has_matched = false;
        while (!pending_.empty()) {
            const NestedStrand strand = pending_.back();
            pending_.pop_back();
            if ((has_matched && strand.is_lazy) || !seen_.insert(strand)) continue;
            spend_on_scanning(meter_, steps_for_a_strand);
            if (follow(strand)) has_matched = true;
        }
        return has_matched;
    }

    const Lexicon& lexicon_;
    std::string_view text_;
    std::size_t offset_;
    Meter* meter_;
    std::vector<NestedStrand> pending_;  // the next one last
    std::vector<NestedStrand> strands_;  // in order of preference
    std::vector<NestedStrand> before_;   // the strands of the step before
    NestedStrandSet seen_;
    std::vector<Link> stacks_;  // by number, less one
    std::map<Link, std::uint32_t> stack_ids_;
    std::bitset<512> idle_;  // by cell
    bool has_used_offset_ = false;
};

}  // namespace

std::size_t match_nested(const Lexicon& lexicon, std::uint32_t start, std::string_view text,
                         std::size_t offset, Meter* meter) {
    NestedMatcher matcher(lexicon, start, text, offset, meter);
    std::size_t end = offset;
    while (matcher.is_alive() && matcher.offset() < text.size()) {
        if (matcher.take_character()) end = matcher.offset();
    }
    return matcher.take_end() ? matcher.offset() : end;
}

bool outlasts_text(const Lexicon& lexicon, std::uint32_t start, std::string_view text) {
    NestedMatcher matcher(lexicon, start, text, 0, nullptr);
    while (matcher.is_alive() && matcher.offset() < text.size()) {
        if (matcher.take_character()) return false;
    }
    return matcher.is_alive();
}

}  // namespace grd
