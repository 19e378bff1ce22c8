// For a transition and the item that won after it: the item before it, and the nodes in between.
//
// A state is a set of items, so the forward pass cannot know which will be part of the derivation.
// Going back from the accepting item, each transition tells. Matchers of regular expressions find
// submatches so: Dubé and Feeley, "Efficiently Building a Parse Tree from a Regular Expression".
//
// With `sum ::= sum '+' atom | atom . atom ::= N .`, take the shift of the first N:
//
//     the item that won        the link
//     sum ::= sum . '+' atom   open; token sum > atom > N
//     the end of sum           token sum > atom > N
//
// Every item in a state can really be reached, so a link with several answers means that the input
// is ambiguous there. A link depends on the grammar alone, and is worked out when first needed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "runtime/parse/log.hpp"
#include "runtime/tree/empty_paths.hpp"

namespace grd {

// An item, with the next token as far as guards can tell tokens apart.
enum class ItemId : std::uint32_t {};
// Where some instructions begin. They run up to an `end`.
enum class CodeId : std::uint32_t { nothing };

struct Link {
    // In place of an item.
    static constexpr ItemId unreached{unbounded};      // the transition does not lead to the item
    static constexpr ItemId several{unbounded - 1};    // only the forest can tell
    static constexpr ItemId at_origin{unbounded - 2};  // the call has nothing before this

    ItemId before = several;
    // For a return, the item at which the callee ended; none if the callee spells a token.
    ItemId callee = no_id<ItemId>;
    CodeId code{};  // from the token, or from after the callee, up to the item
    // What comes before a left corner that ends here. It belongs at the call's origin.
    CodeId prologue{};
};

class Links {
public:
    Links(Tables& tables, Decisions decisions);

    // The item at which a call of the routine ends before this token.
    [[nodiscard]] ItemId end_of(RoutineId routine, TokenId next);
    [[nodiscard]] RoutineId routine_of(ItemId end) const { return items_[end].item.ends; }

    // `transition` is the last word of a shift or a return. `is_first` if it begins its call.
    [[nodiscard]] Link find(Log::Word transition, bool is_first, ItemId item) {
        const std::uint64_t key = key_of(transition, (index_of(item) << 1U) | (is_first ? 1U : 0U));
        const Bucket& bucket = bucket_for(key);
        return bucket.key == key ? bucket.link : add(key, transition, is_first, item);
    }

    [[nodiscard]] const Instruction* code(CodeId id) const { return code_.data() + index_of(id); }
    // A copy that no later link changes, so a tree can keep it.
    [[nodiscard]] std::shared_ptr<const std::vector<Chain>> chains();

    // Once it is, each new link is `several`, which costs only time.
    [[nodiscard]] bool is_full() const;

private:
    static constexpr std::uint64_t no_key = ~std::uint64_t{0};

    struct ItemWithLookahead {
        Item item;
        TokenId next;
    };
    struct Bucket {
        std::uint64_t key = no_key;
        Link link{};
    };
    // A transition, spelled out.
    struct Step {
        std::vector<Item> consumers;  // the items that it moves
        TokenId first_token;          // of what they consume
        State to;                     // with its guards resolved
        TokenId next;
        bool is_first;
    };
    // What leads to an item from within its routine: a consumer, or else a left corner's end.
    struct Predecessor {
        std::size_t count = 0;
        Item item{};  // at the terminal or the call
        bool is_corner = false;
    };

    [[nodiscard]] Bucket& bucket_for(std::uint64_t key) {
        for (auto place = static_cast<std::size_t>(scrambled(key) >> shift_);;
             place = (place + 1) & (buckets_.size() - 1)) {
            if (buckets_[place].key == key || buckets_[place].key == no_key) return buckets_[place];
        }
    }
    Link add(std::uint64_t key, Log::Word transition, bool is_first, ItemId item);
    [[nodiscard]] Step step_of(Log::Word transition, bool is_first, TokenId next);
    [[nodiscard]] TerminalId terminal_at(const Slot& slot) const;
    [[nodiscard]] Link link_from(const Step& step, const Item& consumer, bool is_first);
    [[nodiscard]] static Instructions opening_code(bool opens_node, TerminalId terminal);
    [[nodiscard]] Link work_out(const Step& step, Item target);
    [[nodiscard]] Predecessor predecessor_of(const Step& step, const Item& target);
    [[nodiscard]] bool spell_from(const Step& step, const Item& from, const Item& target,
                                  Instructions& code);
    [[nodiscard]] bool spell_prefix(const Step& step, const Item& item, Instructions& code);
    [[nodiscard]] const EmptyPaths& paths_after(const Step& step, const Item& item);
    [[nodiscard]] const EmptyPaths& paths_from_origin(const Step& step, RoutineId routine);

    ItemId item_for(const Item& item, TokenId next);
    std::uint32_t chain_for(std::uint32_t rule, const Instruction& inner);
    void store_nest(Instruction nest, bool holds_one_cell);
    CodeId store(const Instructions& code);

    Tables& tables_;
    const Network& network_;
    EmptyPathCache paths_;

    // Open addressing, at most half full. A key's place is the top bits of its hash.
    std::vector<Bucket> buckets_;
    unsigned shift_;
    std::size_t link_count_ = 0;

    IdVector<ItemId, ItemWithLookahead> items_;
    std::map<std::pair<Item, TokenId>, ItemId> item_ids_;
    Instructions code_{Instruction{}};
    std::vector<Chain> chains_;
    std::map<std::tuple<std::uint32_t, std::uint32_t, FieldId, LabelId>, std::uint32_t> chain_ids_;
    std::shared_ptr<const std::vector<Chain>> shared_chains_;
};

}  // namespace grd
