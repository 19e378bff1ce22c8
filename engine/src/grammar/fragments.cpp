#include "grammar/fragments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "grammar/components.hpp"
#include "text/limits.hpp"

namespace grd {
namespace {

// All these recurse over a pattern's brackets, which are limited.
void add_references(const Pattern& pattern, std::size_t user, Edges& edges) {
    if (pattern.kind == Pattern::Kind::reference) edges.emplace_back(user, pattern.fragment);
    for (const Pattern& part : pattern.parts) add_references(part, user, edges);
}

// Returns whether the pattern can match nothing.
bool add_leading_references(const Pattern& pattern, const std::vector<bool>& nullable,
                            std::size_t user, Edges& edges) {
    if (pattern.kind == Pattern::Kind::reference) {
        edges.emplace_back(user, pattern.fragment);
        return nullable[pattern.fragment];
    }
    const bool is_sequence = pattern.kind == Pattern::Kind::sequence;
    bool is_nullable = is_sequence || (pattern.kind == Pattern::Kind::repeat && pattern.min == 0);
    for (const Pattern& part : pattern.parts) {
        if (add_leading_references(part, nullable, user, edges)) {
            is_nullable = true;
        } else if (is_sequence) {
            return false;
        }
    }
    return is_nullable;
}

class Inliner {
public:
    explicit Inliner(GrammarBuilder& builder)
        : builder_(builder),
          graph_(builder.graph()),
          fragments_(std::exchange(graph_.fragments, {})),
          kept_as_(fragments_.size()) {}

    void run() {
        Edges edges;
        std::vector<std::size_t> order;
        for (const Fragment& fragment : fragments_) {
            add_references(fragment.pattern, order.size(), edges);
            order.push_back(order.size());
        }
        const Components components(fragments_.size(), edges);
        std::uint32_t kept = 0;
        for (const std::size_t index : order) {
            if (components.on_cycle(index)) kept_as_[index] = kept++;
        }
        std::ranges::stable_sort(order, {},
                                 [&](std::size_t index) { return components.of(index); });
        for (const std::size_t index : order)
            expand(fragments_[index].pattern, fragments_[index].where, 0);
        for (Terminal& terminal : graph_.terminals) {
            expand(terminal.pattern, terminal.where, 0);
            if (graph_.scannerless && terminal.pattern.has_reference())
                builder_.error(
                    "needs-scanner",
                    "a fragment that contains itself needs a scanner; write a rule for it",
                    terminal.where);
        }
        for (std::size_t index = 0; index < fragments_.size(); ++index) {
            if (kept_as_[index]) graph_.fragments.push_back(std::move(fragments_[index]));
        }
        report_left_recursion();
    }

private:
    void expand(Pattern& pattern, Extent where, std::size_t depth) {
        if (pattern.kind != Pattern::Kind::reference) {
            for (Pattern& part : pattern.parts) expand(part, where, depth + 1);
            // A class that is written as a long choice would otherwise cost a state for each part.
            if (pattern.kind == Pattern::Kind::difference)
                pattern =
                    Pattern::without(std::move(pattern.parts[0]), std::move(pattern.parts[1]));
            if (auto characters = pattern.single_characters(); characters && !pattern.parts.empty())
                pattern = Pattern::one_of(std::move(*characters));
            if (pattern.kind == Pattern::Kind::difference && pattern.has_reference())
                builder_.error("not-regular", "'-' cannot take a fragment that contains itself",
                               where);
        } else if (const auto kept = kept_as_[pattern.fragment]) {
            pattern.fragment = *kept;
        } else {
            pattern = Pattern(fragments_[pattern.fragment].pattern);
            check_pattern_size(pattern, depth, parts_written_);
        }
    }

    void report_left_recursion() {
        const std::vector<Fragment>& kept = graph_.fragments;
        std::vector<bool> nullable(kept.size());
        Edges edges;
        for (std::vector<bool> before; before != nullable;) {
            before = nullable;
            edges.clear();
            for (std::size_t index = 0; index < kept.size(); ++index)
                nullable[index] =
                    add_leading_references(kept[index].pattern, nullable, index, edges);
        }
        const Components components(kept.size(), edges);
        for (std::size_t index = 0; index < kept.size(); ++index) {
            if (!components.on_cycle(index)) continue;
            builder_.error(
                "left-recursion",
                fmt::format(
                    "{} can begin with itself, which a part of a token may not; write a repeat",
                    kept[index].name),
                kept[index].where);
        }
    }

    GrammarBuilder& builder_;
    GrammarGraph& graph_;
    std::vector<Fragment> fragments_;
    std::vector<std::optional<std::uint32_t>> kept_as_;
    std::size_t parts_written_ = 0;
};

}  // namespace

void inline_fragments(GrammarBuilder& builder) {
    if (!builder.graph().fragments.empty()) Inliner(builder).run();
}

void check_back_references(GrammarBuilder& builder) {
    for (const Terminal& terminal : builder.graph().terminals) {
        if (!terminal.pattern.has_back_reference()) continue;
        if (builder.graph().scannerless) {
            builder.error("needs-scanner", "a back-reference needs a scanner", terminal.where);
        } else if (terminal.pattern.kind == Pattern::Kind::difference) {
            builder.error("not-regular",
                          terminal.skipped
                              ? "under INDENTATION, skipped text that can begin with a line end "
                                "cannot have a back-reference"
                              : "'-' cannot take a regex with a back-reference",
                          terminal.where);
        }
    }
}

}  // namespace grd
