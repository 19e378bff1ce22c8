#include "runtime/scan/layout.hpp"

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

namespace grd {
namespace {

class LayoutPass {
public:
    LayoutPass(const Tokens& scanned, const Lexicon& lexicon, std::string_view text, Keep keep)
        : scanned_(scanned),
          layout_(lexicon.layout),
          no_token_(lexicon.no_token),
          text_(text),
          keeps_spans_(keep != Keep::kinds) {}

    Tokens run() {
        const std::size_t expected = scanned_.kinds.size() + (scanned_.kinds.size() / 4);
        made_.kinds.make_room(expected);
        if (keeps_spans_) made_.spans.make_room(expected);
        for (Position at = 0; at < scanned_.count() && !made_.error; ++at) {
            const Span span = scanned_.spans[at];
            const LayoutRole role = role_at(at);
            if (role == LayoutRole::line_end) {
                if (brackets_ > 0 && at > 0 && layout_.opens_block(scanned_.kinds[at - 1]))
                    try_inner_block(at);
                if (brackets_ == 0) end_line(span);
                continue;
            }
            if (role == LayoutRole::closes && brackets_ == 0 && is_in_inner_block())
                end_blocks(span.begin);
            if (!is_in_line_ && !begin_line(span)) break;
            if (role == LayoutRole::opens) ++brackets_;
            if (role == LayoutRole::closes && brackets_ > 0) --brackets_;
            add(scanned_.kinds[at], span);
        }
        if (!made_.error && scanned_.error && begin_line(scanned_.error->span))
            made_.error = scanned_.error;
        if (!made_.error && brackets_ == 0 && !made_.kinds.empty()) end_blocks(last_end_);
        made_.kinds.push_back(made_.error ? no_token_ : end_of_input);
        return std::move(made_);
    }

private:
    struct Block {
        Indentation indentation{};
        std::size_t brackets = 0;  // of a base
    };

    [[nodiscard]] LayoutRole role_at(Position at) const {
        return layout_.roles[index_of(scanned_.kinds[at])];
    }

    void add(TokenId token, Span span) {
        made_.kinds.push_back(token);
        if (keeps_spans_) made_.spans.push_back(span);
        last_end_ = span.end;
    }

    void end_line(Span span) {
        if (std::exchange(is_in_line_, false)) add(layout_.newline, span);
        line_start_ = span.end;
    }

    // At a line end after a block's opener. The next token must be deeper, and no closer.
    void try_inner_block(Position line_end) {
        Position next = line_end;
        while (next < scanned_.count() && role_at(next) == LayoutRole::line_end) ++next;
        if (next == scanned_.count() || role_at(next) == LayoutRole::closes) return;
        const Indentation base = Indentation::of_line_before(text_, last_end_);
        const std::size_t start = scanned_.spans[next - 1].end;
        if (Indentation::of(text_.substr(start, scanned_.spans[next].begin - start))
                .is_deeper_than(base))
            blocks_.push_back({base, std::exchange(brackets_, 0)});
    }

    [[nodiscard]] bool is_in_inner_block() const {
        return !layout_.block_openers.empty() &&
               std::any_of(blocks_.rbegin(), blocks_.rend(),
                           [](const Block& block) { return block.brackets > 0; });
    }

    // Until there are `kept`, or a base has been reached.
    void dedent_to(std::size_t kept, Span here) {
        while (blocks_.size() > kept && blocks_.back().brackets == 0) {
            add(layout_.dedent, here);
            blocks_.pop_back();
        }
        if (blocks_.back().brackets == 0) return;
        brackets_ = blocks_.back().brackets;
        blocks_.pop_back();
        is_in_line_ = true;
    }

    void end_blocks(std::uint32_t at) {
        end_line({at, at});
        dedent_to(1, {at, at});
    }

    // Before each token. Returns false if the scan ends here.
    bool begin_line(Span token) {
        if (std::exchange(is_in_line_, true)) return true;
        const Indentation line =
            Indentation::of(text_.substr(line_start_, token.begin - line_start_));
        const Span here{token.begin, token.begin};
        if (line.is_deeper_than(blocks_.back().indentation)) {
            blocks_.push_back({line});
            add(layout_.indent, here);
            return true;
        }
        std::size_t kept = blocks_.size();
        while (blocks_[kept - 1].brackets == 0 && blocks_[kept - 1].indentation.wide > line.wide)
            --kept;
        const Indentation block = blocks_[kept - 1].indentation;
        if (block == line || blocks_[kept - 1].brackets > 0) {
            dedent_to(kept, here);
            return true;
        }
        made_.error = {here, misfit_message(block.wide == line.wide || kept == blocks_.size())};
        return false;
    }

    const Tokens& scanned_;
    const Layout& layout_;
    TokenId no_token_;
    std::string_view text_;
    bool keeps_spans_;
    std::uint32_t last_end_ = 0;

    Tokens made_;
    std::vector<Block> blocks_{Block{}};
    std::size_t brackets_ = 0;
    std::size_t line_start_ = 0;
    bool is_in_line_ = false;
};

}  // namespace

Tokens with_layout(const Tokens& scanned, const Lexicon& lexicon, std::string_view text,
                   Keep keep) {
    return LayoutPass(scanned, lexicon, text, keep).run();
}

}  // namespace grd
