#include "runtime/tree/links.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace grd {
namespace {

constexpr unsigned first_bucket_bits = 6;

void append(Instructions& code, const Instructions& more) {
    code.insert(code.end(), more.begin(), more.end());
}

}  // namespace

Links::Links(Tables& tables, Decisions decisions)
    : tables_(tables),
      network_(tables.network()),
      paths_(network_, decisions),
      buckets_(std::size_t{1} << first_bucket_bits),
      shift_(64 - first_bucket_bits) {}

bool Links::is_full() const {
    constexpr std::size_t most_bytes = std::size_t{64} << 20U;
    constexpr std::size_t bytes_for_a_map_entry = 80;
    return (buckets_.size() * sizeof(Bucket)) + (code_.size() * sizeof(Instruction)) +
               paths_.bytes() + ((items_.size() + chains_.size()) * bytes_for_a_map_entry) >
           most_bytes;
}

ItemId Links::item_for(const Item& item, TokenId next) {
    const auto [entry, is_new] = item_ids_.try_emplace({item, tables_.alike(next)});
    if (is_new) entry->second = items_.add({item, tables_.alike(next)});
    return entry->second;
}

ItemId Links::end_of(RoutineId routine, TokenId next) {
    return item_for({finish, routine}, next);
}

std::uint32_t Links::chain_for(std::uint32_t rule, const Instruction& inner) {
    const std::uint32_t symbol = inner.operand;
    const auto [entry, is_new] = chain_ids_.try_emplace(
        {rule, symbol, inner.naming.field, inner.naming.label}, size32(chains_));
    if (is_new) {
        const bool extends = TreeCell::sort_of(symbol) == TreeCell::Sort::chain;
        chains_.push_back({rule, symbol,
                           1 + (extends ? chains_[TreeCell::number_of(symbol)].length : 1),
                           inner.naming});
        shared_chains_.reset();
    }
    return TreeCell::symbol_of(TreeCell::Sort::chain, entry->second);
}

std::shared_ptr<const std::vector<Chain>> Links::chains() {
    if (!shared_chains_) shared_chains_ = std::make_shared<const std::vector<Chain>>(chains_);
    return shared_chains_;
}

// A node that is sure to have one child joins that child's cell.
void Links::store_nest(Instruction nest, bool holds_one_cell) {
    if (holds_one_cell) {
        code_.back().operand = chain_for(nest.operand, code_.back());
        code_.back().naming = nest.naming;
        return;
    }
    if (nest.is_labelled_late) spell_naming(std::exchange(nest.naming, {}), code_);
    code_.push_back(nest);
}

// Names move into the instruction that makes their node, and a node that opens only to hold one
// cell need not open.
CodeId Links::store(const Instructions& code) {
    using Kind = Instruction::Kind;
    if (code.empty()) return CodeId::nothing;
    const std::size_t first = code_.size();
    const auto is_at = [&](std::size_t back, Kind kind) {
        return code_.size() >= first + back && code_[code_.size() - back].kind == kind;
    };
    Naming pending;  // a label is followed by its nest, or by a tail call
    for (Instruction instruction : code) {
        const bool holds_one_token = is_at(2, Kind::open) && is_at(1, Kind::token);
        if (instruction.kind == Kind::open_tail) spell_naming(std::exchange(pending, {}), code_);
        if (instruction.kind == Kind::label) {
            pending.label = static_cast<LabelId>(instruction.operand);
        } else if (instruction.kind == Kind::field &&
                   (is_at(1, Kind::token) || is_at(1, Kind::nest))) {
            code_.back().naming.field = static_cast<FieldId>(instruction.operand);
        } else if (instruction.kind == Kind::nest) {
            instruction.naming = std::exchange(pending, {});
            store_nest(instruction,
                       holds_one_token || (is_at(1, Kind::nest) && !code_.back().is_labelled_late));
        } else if (instruction.kind == Kind::dissolve && holds_one_token) {
            code_.erase(code_.end() - 2);
        } else if (instruction.kind == Kind::dissolve && is_at(1, Kind::nest)) {
            code_.back().kind = Kind::close;
        } else {
            code_.push_back(instruction);
        }
    }
    code_.emplace_back();
    return static_cast<CodeId>(first);
}

Links::Step Links::step_of(Log::Word transition, bool is_first, TokenId next) {
    if (Log::kind_of(transition) == Log::Kind::shift) {
        const Shift shift = tables_.shift_at(Log::operand_of<Cell>(transition));
        return {tables_.shifting(tables_.resolved(shift.from, shift.token), shift.token),
                shift.token, tables_.resolved(shift.to, next), next, is_first};
    }
    const auto id = Log::operand_of<ReturnId>(transition);
    const Return back = tables_.return_of(id);
    return {tables_.calling(back.from, tables_.ended_by(id)), back.first_token,
            tables_.resolved(back.to, next), next, is_first};
}

const EmptyPaths& Links::paths_after(const Step& step, const Item& item) {
    return paths_.from(network_.slots[item.slot].next, item.rounds.after_consuming(), step.next,
                       EmptyPaths::Tails::jump);
}

const EmptyPaths& Links::paths_from_origin(const Step& step, RoutineId routine) {
    return paths_.from(network_.routines[routine].start, {}, tables_.first_token_of(step.to),
                       EmptyPaths::Tails::wait);
}

Links::Predecessor Links::predecessor_of(const Step& step, const Item& target) {
    Predecessor before;
    const auto consider = [&](const Item& item, bool is_corner) {
        if (paths_after(step, item).find(target.slot, target.rounds) != EmptyPaths::none)
            before = {before.count + 1, item, is_corner};
    };
    for (const Item& consumer : step.consumers) {
        if (consumer.ends == target.ends) consider(consumer, false);
    }
    const EmptyPaths& opening = paths_from_origin(step, target.ends);
    for (const std::uint32_t vertex : opening.calls()) {
        const EmptyPaths::Vertex& call = opening[vertex];
        if (tables_.completes(step.to, network_.slots[call.slot].routine))
            consider({call.slot, target.ends, call.rounds}, true);
    }
    return before;
}

bool Links::spell_from(const Step& step, const Item& from, const Item& target, Instructions& code) {
    spell_naming(network_.slots[from.slot].naming, code);
    const EmptyPaths& paths = paths_after(step, from);
    return paths_.spell(paths, paths.find(target.slot, target.rounds), code);
}

// What lies between the start of a routine and the first thing that it consumes.
bool Links::spell_prefix(const Step& step, const Item& item, Instructions& code) {
    const EmptyPaths& paths = paths_from_origin(step, item.ends);
    const std::uint32_t vertex = paths.find(item.slot, item.rounds);
    return vertex != EmptyPaths::none && paths_.spell(paths, vertex, code);
}

// A call of a rule that only spells a terminal counts as that terminal.
TerminalId Links::terminal_at(const Slot& slot) const {
    return slot.is_call() ? network_.routines[slot.routine].spells : slot.terminal;
}

// The link, without its code, back to an item that consumed.
Link Links::link_from(const Step& step, const Item& consumer, bool is_first) {
    const Slot& slot = network_.slots[consumer.slot];
    Link link;
    link.before = is_first ? Link::at_origin : item_for(consumer, step.first_token);
    if (terminal_at(slot) == no_id<TerminalId>) link.callee = end_of(slot.routine, step.next);
    return link;
}

Instructions Links::opening_code(bool opens_node, TerminalId terminal) {
    Instructions code;
    if (opens_node) code.push_back({Instruction::Kind::open});
    if (terminal != no_id<TerminalId>)
        code.push_back(
            {Instruction::Kind::token, TreeCell::symbol_of(TreeCell::Sort::token, terminal)});
    return code;
}

// Goes down from the target through the left corners that end here, to the item that consumed.
// The nodes of those corners all begin at the origin, so they share one open node, which each
// `nest` wraps once more. Only a routine with something before its corner needs one of its own.
Link Links::work_out(const Step& step, Item target) {
    using Kind = Instruction::Kind;
    std::vector<Instructions> parts(1);  // of the code, the last first
    Instructions prologue;
    if (target.slot == finish) {
        if (!tables_.completes(step.to, target.ends)) return {Link::unreached};
        if (!paths_.spell_end(target.ends, false, parts[0])) return {};
        parts[0].push_back({Kind::dissolve});
    }
    Predecessor before = predecessor_of(step, target);
    if (before.count == 0 && target.slot != finish) return {Link::unreached};

    Link link;
    Instructions code;
    for (;; before = predecessor_of(step, target)) {
        if (before.count != 1 || !spell_from(step, before.item, target, parts.emplace_back()))
            return {};
        const Slot& slot = network_.slots[before.item.slot];
        const TerminalId terminal = terminal_at(slot);
        const bool is_first = before.is_corner || step.is_first;
        Instructions prefix;
        if (is_first && !spell_prefix(step, before.item, prefix)) return {};
        // A generated parser is told of a corner's alternate only after the corner.
        if (slot.is_corner) parts.push_back(std::exchange(prefix, {}));
        if (!prefix.empty()) prologue.push_back({Kind::open});
        append(prologue, prefix);

        if (before.is_corner && terminal == no_id<TerminalId>) {
            if (!paths_.spell_end(slot.routine, slot.is_corner, parts.emplace_back())) return {};
            if (!prefix.empty()) parts.back().push_back({Kind::dissolve});
            target = {finish, slot.routine};
            continue;
        }
        link = link_from(step, before.item, is_first);
        code = opening_code(is_first && prefix.empty(), terminal);
        break;
    }
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) append(code, *part);
    link.code = store(code);
    link.prologue = store(prologue);
    return link;
}

Link Links::add(std::uint64_t key, Log::Word transition, bool is_first, ItemId item) {
    if (is_full()) return {};
    const ItemWithLookahead target = items_[item];
    const Link link = work_out(step_of(transition, is_first, target.next), target.item);
    if (2 * ++link_count_ > buckets_.size()) {
        const std::vector<Bucket> old =
            std::exchange(buckets_, std::vector<Bucket>(2 * buckets_.size()));
        --shift_;
        for (const Bucket& bucket : old) {
            if (bucket.key != no_key) bucket_for(bucket.key) = bucket;
        }
    }
    bucket_for(key) = {key, link};
    return link;
}

}  // namespace grd
