#include "runtime/scan/layout.hpp"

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
                if (brackets_ == 0) end_line(span);
                continue;
            }
            if (!begin_line(span)) break;
            if (role == LayoutRole::opens) ++brackets_;
            if (role == LayoutRole::closes && brackets_ > 0) --brackets_;
            add(scanned_.kinds[at], span);
        }
        if (!made_.error && scanned_.error && begin_line(scanned_.error->span))
            made_.error = scanned_.error;
        if (!made_.error && brackets_ == 0 && !made_.kinds.empty()) {
            const Span end{last_end_, last_end_};
            end_line(end);
            for (; blocks_.size() > 1; blocks_.pop_back()) add(layout_.dedent, end);
        }
        made_.kinds.push_back(made_.error ? no_token_ : end_of_input);
        return std::move(made_);
    }

private:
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

    // Before each token. Returns false if the scan ends here.
    bool begin_line(Span token) {
        if (std::exchange(is_in_line_, true)) return true;
        const Indentation line =
            Indentation::of(text_.substr(line_start_, token.begin - line_start_));
        const Span here{token.begin, token.begin};
        if (line.is_deeper_than(blocks_.back())) {
            blocks_.push_back(line);
            add(layout_.indent, here);
            return true;
        }
        std::size_t kept = blocks_.size();
        while (blocks_[kept - 1].wide > line.wide) --kept;
        const Indentation block = blocks_[kept - 1];
        if (block == line) {
            for (; blocks_.size() > kept; blocks_.pop_back()) add(layout_.dedent, here);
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
    std::vector<Indentation> blocks_{Indentation{}};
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
