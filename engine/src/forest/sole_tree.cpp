#include "forest/sole_tree.hpp"

namespace grd {
namespace {

// Nothing that begins ever fails, because the grammar is deterministic and the input a sentence.
class TreeObserver final : public Observer {
public:
    TreeObserver(const GrammarGraph& graph, TreeAssembler& tree) : graph_(graph), tree_(tree) {}

    bool begin(const Event& event) override {
        open_.push_back(event);
        if (spelling_ != 0) return false;
        if (event.rule != no_id<RuleId>) {
            if (graph_.rules[event.rule].spells) {
                spelling_ = open_.size();
            } else {
                tree_.open(event.at);
            }
        } else if (event.kind == Event::Kind::alternate && graph_.leading_self_call(event.node)) {
            tree_.nest(graph_.original(graph_.nodes[event.node].owner), event.at);
        }
        return true;
    }

    void end(bool /*ok*/, std::span<const Position> ends) override {
        const Event event = open_.back();
        if (spelling_ == open_.size()) spelling_ = 0;
        open_.pop_back();
        if (spelling_ != 0) return;
        if (event.kind == Event::Kind::terminal) {
            tree_.token(graph_.nodes[event.node].terminal, event.at, ends[0]);
        } else if (event.rule == no_id<RuleId>) {
            return;
        } else if (const auto terminal = graph_.rules[event.rule].spells) {
            tree_.token(*terminal, event.at, ends[0]);
        } else {
            tree_.close(graph_.original(event.rule), ends[0]);
        }
    }

private:
    const GrammarGraph& graph_;
    TreeAssembler& tree_;
    std::vector<Event> open_;
    std::size_t spelling_ = 0;  // the depth of the rule that is spelling a terminal, if one is
};

}  // namespace

void assemble_sole_tree(const ProductionInput& input, TreeAssembler& tree) {
    TreeObserver observer(input.graph, tree);
    match_in_production(input, observer, {.memo = false});
}

}  // namespace grd
