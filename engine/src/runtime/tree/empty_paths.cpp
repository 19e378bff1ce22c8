#include "runtime/tree/empty_paths.hpp"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace grd {

void spell_naming(Naming naming, Instructions& code) {
    if (naming.field != FieldId::none)
        code.push_back({Instruction::Kind::field, static_cast<std::uint32_t>(naming.field)});
    if (naming.label != LabelId::none)
        code.push_back({Instruction::Kind::label, static_cast<std::uint32_t>(naming.label)});
}

EmptyPaths::EmptyPaths(const Network& network, SlotId slot, Rounds rounds, TokenId next,
                       Tails tails)
    : next_(next), tails_(tails) {
    add({slot, rounds});
    for (std::uint32_t vertex = 0; vertex < vertices_.size(); ++vertex) follow(network, vertex);
}

void EmptyPaths::add(const Vertex& vertex) {
    const auto [entry, is_new] =
        index_.try_emplace({vertex.slot, vertex.rounds.bits()}, size32(vertices_));
    if (is_new) {
        vertices_.push_back(vertex);
    } else {
        vertices_[entry->second].has_second_path = true;
    }
}

std::uint32_t EmptyPaths::find(SlotId slot, Rounds rounds) const {
    const auto found = index_.find({slot, rounds.bits()});
    return found == index_.end() ? none : found->second;
}

// It reaches what the ClosureBuilder does. That takes no empty rounds, so a routine that can have
// them is never spelled out from these paths.
void EmptyPaths::follow_counter(const Network& network, std::uint32_t from) {
    const Vertex vertex = vertices_[from];
    const Slot& slot = network.slots[vertex.slot];
    const Slice<Arc> arcs = network.arcs_of(slot);
    const CounterWays ways = network.ways_from(slot, vertex.rounds);
    if (ways.may_stop) add({finish, {}, from, ways.may_go_on ? arcs[2].decision : no_id<Decision>});
    if (ways.may_go_on) add({arcs[ways.arc].to, ways.next, from});
}

void EmptyPaths::follow(const Network& network, std::uint32_t from) {
    const Vertex vertex = vertices_[from];
    const Slot& slot = network.slots[vertex.slot];
    if (slot.kind == Slot::Kind::counter) {
        follow_counter(network, from);
    } else if (slot.kind == Slot::Kind::guard) {
        if (!network.contains(slot.tokens, next_)) add({slot.next, vertex.rounds, from});
    } else if (slot.kind == Slot::Kind::tail_call && tails_ == Tails::jump) {
        add({network.routines[slot.routine].start, {}, from});
    } else if (slot.is_call()) {
        calls_.push_back(from);
        if (network.can_be_empty(slot.routine, next_)) add({slot.next, vertex.rounds, from});
    } else if (const auto rounds = network.rounds_past(slot, vertex.rounds)) {
        for (const Arc& arc : network.arcs_of(slot))
            add({arc.to, *rounds, from, arc.decision, arc.label});
    }
}

const EmptyPaths& EmptyPathCache::from(SlotId slot, Rounds rounds, TokenId next,
                                       EmptyPaths::Tails tails) {
    constexpr std::size_t bytes_for_a_vertex = 96;
    const auto [entry, is_new] =
        known_.try_emplace({slot, rounds.bits(), next, tails}, network_, slot, rounds, next, tails);
    if (is_new) bytes_ += sizeof(*entry) + (bytes_for_a_vertex * entry->second.size());
    return entry->second;
}

void EmptyPathCache::spell_decision(Decision decision, Instructions& code) const {
    if (decision != no_id<Decision> && decisions_ == Decisions::kept)
        code.push_back({Instruction::Kind::decide, static_cast<std::uint32_t>(decision)});
}

bool EmptyPathCache::spell(const EmptyPaths& paths, std::uint32_t vertex, Instructions& code,
                           std::size_t depth) {
    std::vector<std::uint32_t> path;
    for (; vertex != EmptyPaths::none; vertex = paths[vertex].parent) {
        if (paths[vertex].has_second_path) return false;
        path.push_back(vertex);
    }
    for (std::size_t i = path.size() - 1; i-- > 0;) {
        const Slot& left = network_.slots[paths[path[i + 1]].slot];
        if (left.kind == Slot::Kind::tail_call && paths.tails() == EmptyPaths::Tails::jump) {
            spell_naming({FieldId::none, left.naming.label}, code);
            code.push_back({Instruction::Kind::open_tail,
                            static_cast<std::uint32_t>(network_.routines[left.routine].owner),
                            {left.naming.field}});
        } else if (left.is_call() && !spell_empty_match(left, paths.next(), code, depth)) {
            return false;
        } else {
            spell_naming(left.naming, code);
        }
        spell_naming({FieldId::none, paths[path[i]].label}, code);
        spell_decision(paths[path[i]].decision, code);
    }
    return true;
}

// An empty match can be exponentially large, and as deep as the grammar is long.
bool EmptyPathCache::spell_empty_match(const Slot& call, TokenId next, Instructions& code,
                                       std::size_t depth) {
    constexpr std::size_t deepest = 32;
    constexpr std::size_t longest = 1000;
    const Routine& routine = network_.routines[call.routine];
    if (depth == deepest || code.size() > longest) return false;
    if (call.is_corner && decisions_ == Decisions::kept) return false;
    if (routine.spells != no_id<TerminalId>) {
        code.push_back(
            {Instruction::Kind::token, TreeCell::symbol_of(TreeCell::Sort::token, routine.spells)});
        return true;
    }
    const EmptyPaths& inside = from(routine.start, {}, next, EmptyPaths::Tails::jump);
    const std::uint32_t end = inside.find(finish, {});
    code.push_back({Instruction::Kind::open});
    if (end == EmptyPaths::none || !spell(inside, end, code, depth + 1) ||
        !spell_end(call.routine, false, code)) {
        return false;
    }
    code.push_back({Instruction::Kind::dissolve});
    return true;
}

bool EmptyPathCache::spell_end(RoutineId id, bool is_corner, Instructions& code) const {
    const Routine& routine = network_.routines[id];
    if (routine.cycle != Routine::no_cycle || routine.rounds_can_be_empty) return false;
    if (routine.has_corners && !is_corner) spell_decision(Decision::stop, code);
    if (routine.is_rule)
        code.push_back({Instruction::Kind::nest,
                        static_cast<std::uint32_t>(routine.owner),
                        {},
                        routine.is_labelled_late});
    return true;
}

}  // namespace grd
