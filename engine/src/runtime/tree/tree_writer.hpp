// Writes the cells of a tree from left to right. The children of the open nodes wait on a stack,
// and move to the tree together when their parent is known.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "runtime/parse/network.hpp"
#include "runtime/tree/cells.hpp"
#include "support/limit.hpp"

namespace grd {

class CellWriter {
public:
    void restart(std::size_t expected_cells) {
        cells_.clear();
        cells_.make_room(expected_cells);
        long_lists_.clear();
        unattached_.clear();
    }

    // Where the children of a node that opens now will begin.
    [[nodiscard]] std::uint32_t height() const { return size32(unattached_); }
    [[nodiscard]] std::size_t size() const { return cells_.size() + unattached_.size(); }

    void leaf(std::uint32_t symbol, Span span, Naming naming) {
        unattached_.push_back(PackedCell::of({symbol, span, 0, 0, naming}));
    }
    void set_last_field(FieldId field) { unattached_.back().set_field(field); }

    // Makes all that lies above `height` the children of one node.
    GRD_INLINE void nest(std::uint32_t height, std::uint32_t symbol, Span span, Naming naming) {
        const TreeCell parent{symbol, span, size32(cells_), size32(unattached_) - height, naming};
        cells_.make_room(parent.child_count);
        if (parent.child_count >= PackedCell::many) {
            move_many(height);
        } else {
            PackedCell* out = cells_.end();
            for (const PackedCell* child = unattached_.data() + height; child != unattached_.end();)
                *out++ = *child++;
            cells_.set_end(out);
            unattached_.set_end(unattached_.data() + height);
        }
        unattached_.push_back(PackedCell::of(parent));
    }

    [[nodiscard]] CellTree finish() {
        cells_.push_back(unattached_.back());
        cells_.trim(scratch_bytes);
        unattached_.clear();
        unattached_.trim(scratch_bytes);
        return {std::move(cells_), std::move(long_lists_)};
    }

private:
    static constexpr std::size_t most_moved_at_once = scratch_bytes / sizeof(PackedCell);

    // The stack shrinks as the tree grows, so that a very long list is never in memory twice.
    GRD_NOT_INLINE void move_many(std::uint32_t height) {
        long_lists_.emplace_back(size32(cells_), size32(unattached_) - height);
        cells_.set_end(cells_.end() + (unattached_.size() - height));
        const std::size_t spare =
            unattached_.size() - height > most_moved_at_once ? 0 : scratch_bytes;
        for (PackedCell* out = cells_.end(); unattached_.size() > height; unattached_.trim(spare)) {
            PackedCell* const part =
                unattached_.end() - std::min(most_moved_at_once, unattached_.size() - height);
            out = std::copy_backward(part, unattached_.end(), out);
            unattached_.set_end(part);
        }
    }

    Buffer<PackedCell> cells_;
    decltype(CellTree::long_lists) long_lists_;
    Buffer<PackedCell> unattached_;
};

// Whether a tree has a leaf for each decision of its derivation. In a network for trees those are
// marks, which only a tree that is to be shaped needs.
enum class Decisions : std::uint8_t { dropped, kept };

// Takes positions, and gives each node the bytes from its first token to its last.
class TreeWriter {
public:
    explicit TreeWriter(const Limit& nodes) : limit_(nodes) {}

    void restart(Slice<Span> tokens, std::size_t expected_tokens, Decisions decisions) {
        tokens_ = tokens;
        keeps_decisions_ = decisions == Decisions::kept;
        has_empty_nodes_ = false;
        open_.clear();
        // Without empty nodes, each parent has two children or is part of a chain.
        writer_.restart((2 * expected_tokens) + 1);
    }

    void open(Position from) { open_.push_back({writer_.height(), from, no_symbol, {}}); }
    // For the callee of a tail call, which ends when its caller does.
    void open_tail(std::uint32_t symbol, Position from, FieldId field) {
        open_.push_back({writer_.height(), from, symbol, {field}});
    }
    GRD_INLINE void leaf(std::uint32_t symbol, Position from, Position to, Naming naming = {}) {
        writer_.leaf(symbol, span_of(from, to), naming);
    }
    void decide(Decision decision) {
        if (keeps_decisions_)
            writer_.leaf(TreeCell::symbol_of(TreeCell::Sort::mark, decision), {}, {});
    }
    // Of the node or token that has just ended.
    void set_field(FieldId field) { writer_.set_last_field(field); }
    // Of the open node.
    void set_label(LabelId label) { open_.back().naming.label = label; }
    // Makes all that the open node holds a node of its own, as its first child.
    GRD_INLINE void nest(std::uint32_t symbol, Position to, Naming naming) {
        if (open_.back().tail != no_symbol) close_tails(to);
        if (open_.back().naming.label != LabelId::none)
            naming.label = std::exchange(open_.back().naming.label, LabelId::none);
        attach(symbol, to, naming);
    }
    // Leaves what the open node holds to its parent.
    void dissolve() { open_.pop_back(); }
    void close(std::uint32_t symbol, Position to, Naming naming = {}) {
        nest(symbol, to, naming);
        dissolve();
    }

    void check_size(std::size_t promised = 0) const { limit_.check(writer_.size() + promised); }

    [[nodiscard]] CellTree finish() {
        check_size();
        open_.trim(scratch_bytes);
        CellTree tree = writer_.finish();
        if (has_empty_nodes_) move_empty_nodes_inside(tree);
        return tree;
    }

private:
    static constexpr std::uint32_t no_symbol = unbounded;

    struct Open {
        std::uint32_t height;
        Position from;
        std::uint32_t tail;  // its symbol, if it was opened as a tail
        Naming naming;
    };

    [[nodiscard]] GRD_INLINE Span span_of(Position from, Position to) {
        return from < to ? Span{tokens_[from].begin, tokens_[to - 1].end} : empty_span(from);
    }
    // An empty node lies just after the token before it.
    [[nodiscard]] GRD_NOT_INLINE Span empty_span(Position from) {
        has_empty_nodes_ = true;
        check_size();  // only empty nodes can make a tree outgrow its input without bound
        const std::uint32_t after = from == 0 ? 0 : tokens_[from - 1].end;
        return {after, after};
    }

    GRD_INLINE void attach(std::uint32_t symbol, Position to, Naming naming) {
        writer_.nest(open_.back().height, symbol, span_of(open_.back().from, to), naming);
    }

    GRD_NOT_INLINE void close_tails(Position to) {
        for (; open_.back().tail != no_symbol; open_.pop_back())
            attach(open_.back().tail, to, open_.back().naming);
    }

    // That place is outside its parent, if the parent has no token before it.
    static void move_empty_nodes_inside(CellTree& tree) {
        Buffer<PackedCell>& cells = tree.cells;
        for (std::size_t parent = cells.size(); parent-- > 0;) {
            const std::uint32_t begin = cells[parent].span.begin;
            PackedCell* child = cells.data() + cells[parent].first_child;
            for (const PackedCell* const end = child + tree.child_count(cells[parent]);
                 child != end && child->span.begin < begin; ++child) {
                child->span = {begin, begin};
            }
        }
    }

    Limit limit_;
    Slice<Span> tokens_;
    bool keeps_decisions_ = false;
    bool has_empty_nodes_ = false;
    CellWriter writer_;
    Buffer<Open> open_;
};

}  // namespace grd
