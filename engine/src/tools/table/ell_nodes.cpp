#include "tools/table/ell_nodes.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "grammar/permutations.hpp"
#include "text/utf8.hpp"
#include "tools/table/table.hpp"

namespace grd {
namespace {

// Each rule is first shaped with its repeated parts shared. Numbering then copies them, since each
// copy has a FOLLOW of its own.
class EllNumberer {
public:
    EllNumberer(const Analysis& analysis, const FlatGrammar& flat, const Limit& size)
        : graph_(analysis.graph), sets_(analysis.sets), flat_(flat), size_(size) {
        UniqueNames taken;
        names_ = distinct_rule_names(graph_, taken);
    }

    std::vector<EllNode> run() {
        require_small_permutations(graph_, "an ELL(1) table");
        TokenSet end(graph_);
        end.insert(end_of_input);
        const NodeId body = graph_.rules[graph_.start].body;
        number(call(graph_.start, body), end);
        for (std::size_t next = 0; next < nodes_.size(); ++next) number_successors(next);
        EllNode marker = blank(Kind::end, body, "$");
        marker.first = end;
        marker.shortest = 1;
        nodes_.push_back(std::move(marker));
        return std::move(nodes_);
    }

private:
    using Kind = EllNode::Kind;
    using Shape = std::uint32_t;

    // A node costs as much as this many entries.
    static constexpr std::size_t node_size = 20;

    [[nodiscard]] EllNode blank(Kind kind, NodeId origin, const std::string& marking) const {
        constexpr std::size_t longest_marking = 40;
        const TokenSet none(graph_);
        return {kind, origin, clipped(marking, longest_marking), {}, none, none, none};
    }

    Shape add(EllNode shape) {
        size_.check(spent_ += node_size + shape.successors.size());
        shapes_.push_back(std::move(shape));
        return size32(shapes_) - 1;
    }

    Shape call(RuleId rule, NodeId origin) {
        EllNode made = blank(Kind::nonterminal, origin, names_[rule]);
        made.first = sets_.first(graph_.rules[rule].body);
        made.barred = sets_.barred_if_empty(graph_.rules[rule].body);
        made.shortest = flat_[FlatGrammar::symbol_of(phrase_of(rule))].outlook.shortest;
        callees_[size32(shapes_)] = rule;
        return add(std::move(made));
    }

    Shape product(const std::vector<Shape>& factors, NodeId origin) {
        std::vector<Shape> primes;
        for (const Shape factor : factors) {
            if (shapes_[factor].kind == Kind::product) {
                primes.insert(primes.end(), shapes_[factor].successors.begin(),
                              shapes_[factor].successors.end());
                size_.check(spent_ + primes.size());
            } else {
                primes.push_back(factor);
            }
        }
        if (primes.size() == 1) return primes[0];
        EllNode made = blank(primes.empty() ? Kind::empty : Kind::product, origin,
                             primes.empty() ? "#" : markings(primes, " "));
        for (auto prime = primes.rbegin(); prime != primes.rend(); ++prime) {
            made.first = shapes_[*prime].ahead(made.first);
            made.barred |= shapes_[*prime].barred;
            made.shortest = plus(made.shortest, shapes_[*prime].shortest);
        }
        made.successors = std::move(primes);
        return add(std::move(made));
    }

    Shape alternative(std::vector<Shape> options, NodeId origin) {
        if (options.size() == 1) return options[0];
        EllNode made = blank(Kind::alternative, origin, "( " + markings(options, " | ") + " )");
        made.shortest = too_long;
        for (const Shape id : options) {
            const EllNode& option = shapes_[id];
            made.first |= option.first;
            if (option.shortest == 0)
                made.barred = made.shortest == 0 ? made.barred & option.barred : option.barred;
            made.shortest = std::min(made.shortest, option.shortest);
        }
        made.successors = std::move(options);
        return add(std::move(made));
    }

    Shape option(Shape body, NodeId origin) {
        return alternative({body, product({}, origin)}, origin);
    }

    Shape star(Shape body, NodeId origin) {
        EllNode made = blank(Kind::star, origin, "{ " + shapes_[body].marking + " }");
        made.first = shapes_[body].first;
        made.successors = {body};
        return add(std::move(made));
    }

    [[nodiscard]] std::string markings(const std::vector<Shape>& parts,
                                       const char* separator) const {
        constexpr std::size_t enough = 200;
        std::string text;
        for (std::size_t i = 0; i < parts.size() && text.size() < enough; ++i)
            text += (i == 0 ? "" : separator) + shapes_[parts[i]].marking;
        return text;
    }

    // For `write_out`.
    struct PermutationParts {
        EllNumberer& shapes;
        NodeId id;
        std::vector<Shape> members;
        std::optional<Shape> separator;

        [[nodiscard]] Shape member(std::size_t index) const { return members[index]; }
        Shape sequence(const std::vector<Shape>& pieces) {
            std::vector<Shape> solid;
            for (const Shape piece : pieces) {
                if (shapes.shapes_[piece].origin != id || shapes.shapes_[piece].kind != Kind::empty)
                    solid.push_back(piece);
            }
            return shapes.product(solid, id);
        }
        Shape choice(std::vector<Shape> pieces) {
            return shapes.alternative(std::move(pieces), id);
        }
        Shape option(Shape piece) { return shapes.option(piece, id); }
        Shape star(Shape piece) { return shapes.star(piece, id); }
        Shape separated(Shape piece) { return separator ? sequence({*separator, piece}) : piece; }
    };

    Shape permutation(NodeId id) {
        PermutationParts parts{*this, id};
        for (const NodeId member : graph_.alternates(id)) parts.members.push_back(shape_of(member));
        if (const auto separator = graph_.nodes[id].separator())
            parts.separator = shape_of(*separator);
        return write_out(permutation_of(graph_, id), parts.separator.has_value(), parts);
    }

    Shape repeat(NodeId id) {
        const Node& node = graph_.nodes[id];
        if (node.is_permutation) return permutation(id);
        if (node.max == 0 || !sets_.productive(node.children[0])) return product({}, id);
        const Shape body = shape_of(node.children[0]);
        const auto separator = node.separator();
        if (!separator && node.min == 0 && node.max == unbounded) return star(body, id);
        const std::uint32_t needed = std::max(node.min, 1U);
        std::vector<Shape> rounds{body};
        if (!separator || sets_.productive(*separator)) {
            const Shape later = separator ? product({shape_of(*separator), body}, id) : body;
            size_.check(node_size * (node.max == unbounded ? needed : node.max));
            rounds.insert(rounds.end(), needed - 1, later);
            if (node.max == unbounded) {
                rounds.push_back(star(later, id));
            } else if (node.max > needed) {
                rounds.push_back(option(later, id));
                for (std::uint32_t count = needed + 1; count < node.max; ++count)
                    rounds.back() = option(product({later, rounds.back()}, id), id);
            }
        }
        const Shape whole = product(rounds, id);
        return node.min == 0 ? option(whole, id) : whole;
    }

    // Recurses for each bracket.
    Shape shape_of(NodeId id) {
        const Node& node = graph_.nodes[id];
        if (node.kind == NodeKind::call) return call(node.callee, id);
        if (node.kind == NodeKind::repeat) return repeat(id);
        if (const Guard* guard = node.guard()) {
            EllNode made = blank(Kind::empty, id, guard->text);
            made.barred = sets_.barred_if_empty(id);
            return add(std::move(made));
        }
        if (node.kind == NodeKind::terminal) {
            EllNode made = blank(Kind::terminal, id, graph_.terminals[node.terminal].name);
            made.first = sets_.first(id);
            made.shortest = 1;
            return add(std::move(made));
        }
        std::vector<Shape> parts;
        for (const NodeId child : node.children) {
            if (graph_.nodes[child].kind != NodeKind::action && sets_.productive(child))
                parts.push_back(shape_of(child));
        }
        return node.kind == NodeKind::choice ? alternative(std::move(parts), id)
                                             : product(parts, id);
    }

    // A product's successors are numbered with it.
    std::uint32_t number(Shape shape, TokenSet follow) {
        const std::uint32_t own = size32(nodes_);
        const auto place = [&](Shape placed) {
            size_.check(spent_ += node_size);
            nodes_.push_back(shapes_[placed]);
            shape_of_node_.push_back(placed);
        };
        place(shape);
        nodes_[own].follow = follow;
        if (shapes_[shape].kind != Kind::product) return own;
        for (const Shape factor : shapes_[shape].successors) place(factor);
        std::iota(nodes_[own].successors.begin(), nodes_[own].successors.end(), own + 1);
        for (std::size_t factor = nodes_.size() - 1; factor > own; --factor) {
            nodes_[factor].follow = follow;
            follow = nodes_[factor].ahead(follow);
        }
        return own;
    }

    void number_successors(std::size_t id) {
        if (nodes_[id].kind == Kind::product) return;
        if (nodes_[id].kind == Kind::nonterminal) {
            const RuleId rule = callees_[shape_of_node_[id]];
            const NodeId body = graph_.rules[rule].body;
            if (!roots_.contains(rule)) roots_[rule] = number(shape_of(body), sets_.follow(body));
            nodes_[id].successors = {roots_[rule]};
            return;
        }
        TokenSet follow = nodes_[id].follow;
        if (nodes_[id].kind == Kind::star) follow |= nodes_[id].first;
        for (std::size_t i = 0; i < nodes_[id].successors.size(); ++i) {
            const std::uint32_t successor = number(nodes_[id].successors[i], follow);
            nodes_[id].successors[i] = successor;
        }
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const FlatGrammar& flat_;
    const Limit& size_;
    IdVector<RuleId, std::string> names_;
    std::vector<EllNode> shapes_;  // their successors are shapes too
    std::map<Shape, RuleId> callees_;
    std::vector<EllNode> nodes_;
    std::vector<Shape> shape_of_node_;
    std::map<RuleId, std::uint32_t> roots_;
    std::size_t spent_ = 0;
};

}  // namespace

std::vector<EllNode> ell_nodes(const Analysis& analysis, const FlatGrammar& flat,
                               const Limit& size) {
    return EllNumberer(analysis, flat, size).run();
}

}  // namespace grd
