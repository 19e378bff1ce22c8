// Small changes to a grammar. Each adds one path between two points of a rule, so it loses no
// sentence, and what was read before it is tried need not be read again.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "tools/explain/stepper.hpp"

namespace grd::explaining {

// An item that a change brings in.
struct NewItem {
    TerminalId terminal = no_id<TerminalId>;
    RuleId rule = no_id<RuleId>;
    // Otherwise a literal that the grammar lacks, as the tokens that it now scans into.
    std::vector<std::string> pieces;
    bool is_keyword = false;

    [[nodiscard]] std::string text() const;
    friend auto operator<=>(const NewItem&, const NewItem&) = default;
};
using NewItems = std::vector<NewItem>;

enum class SiteId : std::uint32_t {};

// A kind of change at one place of the grammar as it is written.
struct Site {
    enum class Kind : std::uint8_t {
        optional,    // the items from `node` to `last` may be left out
        repeat,      // they may come again, perhaps after a separator
        replace,     // the new items may stand for `node`
        add_before,  // they may come at the start of the sequence `node`
        add_after,   // or after the item `node`
        alternate,   // they are one more alternate of the choice `node`
        extension,   // the same, after a call of the rule itself
    };

    Kind kind = Kind::optional;
    NodeId node{};
    NodeId last{};
    RuleId rule{};  // as the author knows it
    // One for each copy that lowering and templates have made of the place.
    std::vector<Ends> paths;

    [[nodiscard]] bool adds() const { return kind == Kind::add_before || kind == Kind::add_after; }
};

struct Sites {
    // A lowered graph has guards that the author did not write, and those are left alone.
    Sites(const PointGraph& graph, bool is_lowered);

    IdVector<SiteId, Site> all;
    // The paths that leave each point, with the point that they lead to.
    IdVector<PointId, std::vector<std::pair<SiteId, PointId>>> from;
};

struct GrammarChange {
    SiteId site{};
    NewItems items;
    bool is_loop = false;  // items that are added may come more than once

    friend auto operator<=>(const GrammarChange&, const GrammarChange&) = default;
};

// Whether the items can begin with the token.
[[nodiscard]] bool can_begin(const PointGraph& graph, const NewItems& items,
                             const Lookahead& token);

// The change holds for as long as this lives. Cost: its items, for each copy of its site.
class Splice {
public:
    Splice(PointGraph& graph, Stepper& stepper, const Site& site, const GrammarChange& change);
    Splice(const Splice&) = delete;
    Splice& operator=(const Splice&) = delete;
    ~Splice();

private:
    [[nodiscard]] PointId add_item(const NewItem& item, PointId next);

    PointGraph& graph_;
    Stepper& stepper_;
    const Site& site_;
    std::size_t point_count_;
    std::size_t arc_count_;
    Alert alert_;
};

// Such as "add [ else_clause ] after block".
[[nodiscard]] std::string describe_change(const GrammarGraph& graph, const Site& site,
                                          const GrammarChange& change);
[[nodiscard]] Extent extent_of(const GrammarGraph& graph, const Site& site);

}  // namespace grd::explaining
