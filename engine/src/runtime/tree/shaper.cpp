#include "runtime/tree/shaper.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "runtime/tree/marks.hpp"
#include "runtime/tree/tree_writer.hpp"

namespace grd {
namespace {

// Items are applied from left to right to the current node, which they can relabel or push down.
// So the nodes are linked until all is known.
class Shaper {
public:
    explicit Shaper(const CellTree& derivation) : tree_(derivation) {}

    void apply_marks() {
        links_.push_back({tree_.root().symbol, tree_.root().span, tree_.root().naming});
        enter(tree_.root(), 0);
        while (!calls_.empty()) {
            OpenCall& call = calls_.back();
            if (call.next == call.rule.child_count) {
                calls_.pop_back();
            } else if (const Node item = tree_.child(call.rule, call.next++);
                       item.sort() == Sort::mark) {
                apply_mark(Mark::from_bits(item.number()), call);
            } else {
                apply_item(item, std::exchange(promotion_, Kind::none), call.current);
            }
        }
    }

    [[nodiscard]] CellTree flattened(bool keeps_empty_nodes) const {
        CellWriter writer;
        writer.restart(links_.size());
        std::vector<std::pair<std::uint32_t, std::uint32_t>> path;  // links, with their heights
        for (std::uint32_t next = 0; next != none || !path.empty();) {
            if (next != none) {
                path.emplace_back(next, writer.height());
                next = links_[next].first;
            } else {
                const auto [id, height] = path.back();
                const Link& link = links_[id];
                if (id == 0 || keeps_empty_nodes || !is_empty_node(link.symbol))
                    writer.nest(height, link.symbol, link.span, link.naming);
                path.pop_back();
                next = link.next;
            }
        }
        return writer.finish();
    }

private:
    using Kind = Mark::Kind;
    using Node = CellTree::Node;
    using Sort = TreeCell::Sort;
    static constexpr std::uint32_t none = unbounded;

    struct Link {
        std::uint32_t symbol;
        Span span;
        Naming naming{};
        std::uint32_t first = none;
        std::uint32_t last = none;
        std::uint32_t next = none;
    };
    struct OpenCall {
        Node rule;
        std::uint32_t next;  // of its children
        std::uint32_t current;
    };

    static bool is_empty_node(std::uint32_t symbol) {
        return symbol >= TreeCell::symbol_of(Sort::extra, TreeCell::first_empty_label);
    }

    void enter(const Node& rule, std::uint32_t current) {
        reached_ = std::max(reached_, rule.span.begin);
        calls_.push_back({rule, 0, current});
    }

    std::uint32_t add_child(std::uint32_t parent, const Link& child) {
        const std::uint32_t id = size32(links_);
        links_.push_back(child);
        Link& above = links_[parent];
        (above.first == none ? above.first : links_[above.last].next) = id;
        return above.last = id;
    }

    // A token's span is its own text, so a node that is no longer a token needs another.
    void relabel(std::uint32_t id, std::uint32_t symbol, Span span) {
        Link& link = links_[id];
        if (TreeCell{symbol, {}}.is_token()) {
            link.span = span;
        } else if (TreeCell{link.symbol, {}}.is_token()) {
            link.span = {link.first == none
                             ? link.span.begin
                             : std::min(link.span.begin, links_[link.first].span.begin),
                         std::max(span.end, link.span.end)};
        }
        link.symbol = symbol;
    }

    void apply_item(const Node& item, Kind promotion, std::uint32_t current) {
        if (item.sort() == Sort::extra) promotion = Kind::none;  // an error is never dropped
        if (promotion == Kind::above) {
            Link below = links_[current];
            below.next = none;
            below.naming.field = FieldId::none;
            if (!TreeCell{below.symbol, {}}.is_token())
                below.span.end = std::max(below.span.begin, reached_);
            links_[current].first = none;
            add_child(current, below);
        }
        if (promotion == Kind::over || promotion == Kind::above) {
            relabel(current, item.symbol, item.span);
            links_[current].naming.label = item.naming.label;
        }
        if (promotion == Kind::none)
            current = add_child(current, {item.symbol, item.span, item.naming});
        if (item.is_token()) {
            reached_ = item.span.end;
        } else {
            enter(item, current);
        }
    }

    // The place after the stretch that has just begun, if it matches nothing.
    [[nodiscard]] std::optional<std::uint32_t> end_of_empty_stretch(const OpenCall& call) const {
        std::uint32_t next = call.next;
        for (std::size_t depth = 1; next < call.rule.child_count && depth > 0; ++next) {
            const Node item = tree_.child(call.rule, next);
            if (item.sort() == Sort::mark) {
                const Kind kind = Mark::from_bits(item.number()).kind();
                if (kind >= Kind::silent) depth = kind == Kind::end ? depth - 1 : depth + 1;
            } else if (item.sort() != Sort::rule || item.span.begin < item.span.end) {
                return std::nullopt;
            }
        }
        return next;
    }

    void apply_mark(Mark mark, OpenCall& call) {
        if (mark.kind() < Kind::silent) promotion_ = mark.kind();
        if (mark.kind() < Kind::silent || mark.kind() == Kind::end) return;
        const auto end = end_of_empty_stretch(call);
        if (!end) return;
        call.next = *end;
        const std::uint32_t symbol =
            TreeCell::symbol_of(Sort::extra, TreeCell::first_empty_label + mark.label());
        if (mark.kind() == Kind::leaf) add_child(call.current, {symbol, {reached_, reached_}});
        if (mark.kind() == Kind::emptying) relabel(call.current, symbol, {reached_, reached_});
    }

    const CellTree& tree_;
    Buffer<Link> links_;
    std::vector<OpenCall> calls_;
    Kind promotion_ = Kind::none;
    std::uint32_t reached_ = 0;  // in the input
};

}  // namespace

CellTree shaped(const CellTree& derivation, bool keeps_empty_nodes) {
    Shaper shaper(derivation);
    shaper.apply_marks();
    return shaper.flattened(keeps_empty_nodes);
}

}  // namespace grd
