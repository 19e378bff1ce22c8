#include "runtime/recover/repaired_tree.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "runtime/tree/tree_writer.hpp"

namespace grd {
namespace {

// Copies the tree of the sentence, and adds the errors. The new tree's positions count *places*:
// the sentence's tokens, and among them the runs of text that were skipped.
class ErrorSplicer {
public:
    ErrorSplicer(const Repairs& repairs, const Limit& nodes) : tree_(nodes) {
        const Tokens& tokens = repairs.kept;
        Position next = 0;
        const auto keep_until = [&](Position until) {
            for (; next < until; ++next) add_token(tokens.kinds[next], tokens.spans[next], false);
        };
        for (const Mistake& mistake : repairs.mistakes) {
            const Edit& edit = mistake.edit;
            keep_until(edit.at);
            const std::uint32_t gap = spans_.empty() ? edit.span.begin : spans_.back().end;
            const Span skipped = edit.first_skipped ? edit.span : Span{gap, gap};
            for (const TokenId& token : edit.inserted)
                add_token(token,
                          &token == edit.inserted.data() ? skipped : Span{skipped.end, skipped.end},
                          true);
            if (edit.inserted.empty()) add_place(skipped, true);
        }
        keep_until(tokens.count());
        sentence_.push_back(end_of_input);
        places_.push_back(size32(spans_));
        tree_.restart(spans_, spans_.size(), Decisions::kept);
    }

    [[nodiscard]] const std::vector<TokenId>& sentence() const { return sentence_; }

    // The spans of `plain` count tokens.
    [[nodiscard]] CellTree spliced(const CellTree& plain) {
        plain.walk(
            [&](const CellTree::Node& node, std::uint32_t /*index*/, bool /*is_last*/) {
                if (node.sort() == TreeCell::Sort::rule) open(node.span.begin);
                if (node.sort() == TreeCell::Sort::mark)
                    decide(static_cast<Decision>(node.number()));
                if (node.is_token()) token(node);
            },
            [&](const CellTree::Node& node) {
                if (node.sort() == TreeCell::Sort::rule) close(node);
            });
        return tree_.finish();
    }

private:
    void open(Position from) {
        if (depth_++ > 0) add_skipped_before(from);
        tree_.open(done_);
    }
    void close(const TreeCell& rule) {
        if (--depth_ == 0) add_skipped_before(rule.span.end);
        tree_.close(rule.symbol, done_, rule.naming);
    }
    void decide(Decision decision) {
        add_skipped_before(at_);
        tree_.decide(decision);
    }
    void token(const TreeCell& terminal) {
        const auto [from, to] = terminal.span;
        add_skipped_before(from);
        const Position end = to == from ? done_ : places_[to - 1] + 1;
        if (std::find(is_edit_.begin() + done_, is_edit_.begin() + end, true) ==
            is_edit_.begin() + end) {
            tree_.leaf(terminal.symbol, std::exchange(done_, end), end, terminal.naming);
        } else {
            add_error(end);
            tree_.set_field(terminal.naming.field);
        }
        at_ = to;
    }

    void add_place(Span span, bool is_edit) {
        spans_.push_back(span);
        is_edit_.push_back(is_edit);
    }
    void add_token(TokenId token, Span span, bool is_edit) {
        sentence_.push_back(token);
        places_.push_back(size32(spans_));
        add_place(span, is_edit);
    }

    void add_error(Position end) {
        tree_.open(done_);
        if (spans_[done_].begin < spans_[end - 1].end)
            tree_.leaf(TreeCell::symbol_of(TreeCell::Sort::extra, TreeCell::skipped_text), done_,
                       end);
        tree_.close(TreeCell::symbol_of(TreeCell::Sort::extra, TreeCell::error), done_ = end);
    }
    void add_skipped_before(Position token) {
        if (done_ < places_[token]) add_error(places_[token]);
    }

    TreeWriter tree_;
    std::vector<TokenId> sentence_;
    std::vector<Position> places_;  // by token
    std::vector<Span> spans_;       // by place
    std::vector<bool> is_edit_;
    Position at_ = 0;    // the tokens that are in the tree
    Position done_ = 0;  // and the places
    std::size_t depth_ = 0;
};

}  // namespace

CellTree repaired_tree(TableParser& parser, const Repairs& repairs,
                       const TableParser::Options& options) {
    ErrorSplicer splicer(repairs, parser.limits().tree.nodes);
    parser.recognise(splicer.sentence(), options);
    return splicer.spliced(parser.preferred_tree_of_positions());
}

}  // namespace grd
