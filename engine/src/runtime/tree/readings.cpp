#include "runtime/tree/readings.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include "runtime/tree/stretches.hpp"

namespace grd {
namespace {

bool is_tail(const Piece& piece) {
    return piece.kind == Piece::Kind::tail;
}

// A stretch can end inside a tail call, whose node goes on to the end of the match. To be shown, a
// reading needs the rest of that node, unless the stretch only leads up to it, as in a list.
std::vector<Reading> as_shown(std::vector<Reading> readings, const Reading& rest) {
    const bool leads_to_tail =
        std::all_of(readings.begin(), readings.end(), [](const Reading& reading) {
            return std::count_if(reading.begin(), reading.end(), is_tail) == 1 &&
                   is_tail(reading.back());
        });
    for (Reading& reading : readings) {
        if (leads_to_tail) {
            reading.pop_back();
        } else {
            reading.insert(reading.end(), rest.begin(), rest.end());
        }
    }
    return readings;
}

}  // namespace

// Writes one derivation, and asks `pick` at each stretch.
class ReadingBuilder::Listener final : public DerivationListener {
public:
    struct Stretch {
        std::vector<Reading> readings;
        Reading rest{};  // of its match, if it has tail calls and is to be shown
    };
    // How many readings to list, and whether also below the root.
    struct Listing {
        std::size_t most = 0;
        bool is_everywhere = false;
    };
    using Pick =
        std::function<std::size_t(const Stretch&, const Match& node, Position from, bool is_root)>;

    Listener(const ReadingBuilder& builder, Position from, Listing listing, Pick pick)
        : network_(builder.forest_.network),
          writer_(builder.nodes_),
          at_(from),
          listing_(listing),
          pick_(std::move(pick)) {
        writer_.restart(builder.spans_, 0, builder.decisions_);
    }
    Listener(const ReadingBuilder& builder, Position from)
        : Listener(builder, from, {0, false}, {}) {}

    void open() override {
        writer_.open(at_);
        ++depth_;
    }
    void close(RuleId rule) override {
        writer_.close(static_cast<std::uint32_t>(rule), at_);
        writer_.check_size();
        --depth_;
    }
    void token(TerminalId terminal, Position to) override {
        writer_.leaf(TreeCell::symbol_of(TreeCell::Sort::token, terminal), std::exchange(at_, to),
                     to);
    }
    void decide(Decision decision) override { writer_.decide(decision); }
    void name(Naming naming) override {
        if (naming.field != FieldId::none) writer_.set_field(naming.field);
        if (naming.label != LabelId::none) writer_.set_label(naming.label);
    }
    bool takes_whole(const Match& /*match*/) override { return false; }

    void mark_stretches(DerivationSelector& selector, const Match& match,
                        std::vector<Piece>& pieces, std::size_t first) override {
        auto parts = cut_into_stretches(selector, match,
                                        listing_.is_everywhere || depth_ == 1 ? listing_.most : 0);
        pieces.resize(first);
        for (std::size_t i = 0; i < parts.size(); ++i) {
            if (parts[i].size() == 1) {
                pieces.insert(pieces.end(), parts[i][0].begin(), parts[i][0].end());
                continue;
            }
            pieces.push_back(
                {Piece::Kind::stretch, match, {}, static_cast<Decision>(stretches_.size())});
            Stretch& stretch = stretches_.emplace_back(Stretch{std::move(parts[i])});
            if (!listing_.is_everywhere || !ends_inside_tail(stretch.readings)) continue;
            for (std::size_t later = i + 1; later < parts.size(); ++later)
                stretch.rest.insert(stretch.rest.end(), parts[later][0].begin(),
                                    parts[later][0].end());
        }
    }

    std::vector<Piece> resolve(const Piece& piece, const Match& node) override {
        Stretch stretch = std::move(stretches_[index_of(piece.decision)]);
        const std::size_t index = pick_ ? pick_(stretch, node, at_, depth_ == 1) : 0;
        if (index >= stretch.readings.size())
            throw std::out_of_range("the function that chooses returned the index of no reading");
        taken_[node].push_back(index);
        return std::move(stretch.readings[index]);
    }

    [[nodiscard]] Derivation finish() {
        Derivation derivation{writer_.finish(), {}};
        for (auto& [match, taken] : taken_) {
            derivation.ambiguous.push_back(
                {match, static_cast<std::uint32_t>(network_.routines[match.routine].owner),
                 std::move(taken)});
        }
        return derivation;
    }

    [[nodiscard]] Derivation derive(const ForestInput& forest, const Match& root) {
        Choices preferred;
        Deriver(forest).derive(root, preferred, *this, nullptr);
        return finish();
    }

private:
    [[nodiscard]] static bool ends_inside_tail(const std::vector<Reading>& readings) {
        return std::any_of(readings.begin(), readings.end(), [](const Reading& reading) {
            return !reading.empty() && std::any_of(reading.begin(), reading.end() - 1, is_tail);
        });
    }

    const Network& network_;
    TreeWriter writer_;
    Position at_;
    Listing listing_;
    Pick pick_;
    std::size_t depth_ = 0;
    std::vector<Stretch> stretches_;
    std::map<Match, std::vector<std::size_t>> taken_;
};

Derivation ReadingBuilder::preferred(const Match& root) const {
    return Listener(*this, root.from).derive(forest_, root);
}

Derivation ReadingBuilder::chosen(const Match& root, const Chooser& choose,
                                  std::size_t most) const {
    Deriver deriver(forest_);
    const auto pick = [&](const Listener::Stretch& stretch, const Match& node, Position from,
                          bool /*is_root*/) {
        std::vector<Derivation> shown;
        for (const Reading& reading : as_shown(stretch.readings, stretch.rest)) {
            Listener listener(*this, from);
            deriver.derive(node, reading, listener);
            shown.push_back(listener.finish());
        }
        return choose(std::move(shown));
    };
    return Listener(*this, root.from, {most, true}, pick).derive(forest_, root);
}

std::vector<Derivation> ReadingBuilder::other_readings(const AmbiguousNode& node,
                                                       std::size_t most) const {
    std::vector<Derivation> others;
    for (std::size_t changed = 0; changed < node.taken.size(); ++changed) {
        // How many readings the stretch has is known once it has been met.
        std::size_t count = 2;
        for (std::size_t reading = 0; reading < count && others.size() < most; ++reading) {
            if (reading == node.taken[changed]) continue;
            std::size_t met = 0;
            const auto pick = [&](const Listener::Stretch& stretch, const Match& /*node*/,
                                  Position /*from*/, bool is_root) -> std::size_t {
                if (!is_root || met == node.taken.size()) return 0;
                const std::size_t number = met++;
                if (number == changed) count = stretch.readings.size();
                return std::min(number == changed ? reading : node.taken[number],
                                stretch.readings.size() - 1);
            };
            const std::size_t listed =
                std::max(reading, *std::max_element(node.taken.begin(), node.taken.end())) + 3;
            others.push_back(Listener(*this, node.match.from, {listed, false}, pick)
                                 .derive(forest_, node.match));
        }
    }
    return others;
}

std::multimap<NodeKey, AmbiguousNode> find_in_tree(const CellTree& tree,
                                                   std::vector<AmbiguousNode> ambiguous,
                                                   Slice<Span> spans) {
    std::multimap<NodeKey, AmbiguousNode> found;
    // An empty node has no text to go by, so it is known by its rule and the token after it.
    std::map<std::pair<std::uint32_t, std::size_t>, AmbiguousNode> empty;
    std::vector<std::pair<Span, AmbiguousNode>> waiting;  // the one that ends first is last
    for (AmbiguousNode& node : ambiguous) {
        const Match match = node.match;
        if (match.from == match.to) {
            empty.try_emplace({node.symbol, match.from}, std::move(node));
        } else {
            waiting.emplace_back(Span{spans[match.from].begin, spans[match.to - 1].end},
                                 std::move(node));
        }
    }
    std::sort(waiting.begin(), waiting.end(), [](const auto& one, const auto& other) {
        return std::tie(other.first.end, one.first.begin) <
               std::tie(one.first.end, other.first.begin);
    });
    std::set<std::pair<std::uint32_t, std::size_t>> met;
    std::vector<Span> path;
    const auto leave = [&](const CellTree::Node& node) {
        path.pop_back();
        const NodeKey key{node.cell, node.place};
        if (node.span.begin == node.span.end) {
            const Span* const next =
                std::partition_point(spans.begin(), spans.end(),
                                     [&](Span span) { return span.begin < node.span.begin; });
            const auto own =
                empty.find({node.symbol, static_cast<std::size_t>(next - spans.begin())});
            if (own != empty.end()) {
                found.emplace(key, own->second);
                met.insert(own->first);
            }
        }
        const bool has_text_of_parent = !path.empty() && path.back() == node.span;
        for (std::size_t i = waiting.size(); i-- > 0;) {
            const auto& [span, candidate] = waiting[i];
            if (span.end > node.span.end || span.begin < node.span.begin) break;
            if (has_text_of_parent && span == node.span && candidate.symbol != node.symbol)
                continue;
            found.emplace(key, candidate);
            waiting.erase(waiting.begin() + static_cast<std::ptrdiff_t>(i));
        }
    };
    tree.walk([&](const CellTree::Node& node, std::uint32_t /*index*/,
                  bool /*is_last*/) { path.push_back(node.span); },
              leave);
    // Shaping can leave no node over the text of one, and then the root stands for it.
    const CellTree::Node root = tree.root();
    for (auto& [span, node] : waiting)
        found.emplace(NodeKey{root.cell, root.place}, std::move(node));
    for (auto& [key, node] : empty) {
        if (!holds(met, key)) found.emplace(NodeKey{root.cell, root.place}, std::move(node));
    }
    return found;
}

}  // namespace grd
