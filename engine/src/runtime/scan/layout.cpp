#include "runtime/scan/layout.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace grd {
namespace {

// Measured with tab stops of 8 and of 1. Where the two disagree about an order, the meaning of the
// text would depend on the reader's editor.
struct Indentation {
    std::size_t wide = 0;
    std::size_t narrow = 0;

    [[nodiscard]] static Indentation of(std::string_view line) {
        Indentation found;
        for (const char byte : line.substr(0, line.find_first_not_of(" \t\f"))) {
            found = {byte == '\t' ? ((found.wide / 8) + 1) * 8 : found.wide + 1, found.narrow + 1};
            if (byte == '\f') found = {};
        }
        return found;
    }
};

class LayoutPass {
public:
    LayoutPass(const Tokens& scanned, const Lexicon& lexicon, std::string_view text, Keep keep)
        : scanned_(scanned),
          layout_(lexicon.layout),
          no_token_(lexicon.no_token),
          text_(text),
          goes_on_(keep == Keep::everything),
          keeps_spans_(keep != Keep::kinds) {}

    Tokens run() {
        const std::size_t expected = scanned_.kinds.size() + (scanned_.kinds.size() / 4);
        made_.kinds.make_room(expected);
        if (keeps_spans_) made_.spans.make_room(expected);
        const std::vector<Position> unclosed =
            goes_on_ ? unclosed_brackets() : std::vector<Position>();
        for (Position at = 0; at < scanned_.count() && !made_.error; ++at) {
            const Span span = scanned_.spans[at];
            const LayoutRole role = role_at(at);
            if (role == LayoutRole::line_end) {
                if (brackets_ == 0) end_line(span);
                continue;
            }
            if (!begin_line(span)) break;
            if (role == LayoutRole::opens &&
                !std::binary_search(unclosed.begin(), unclosed.end(), at))
                ++brackets_;
            if (role == LayoutRole::closes && brackets_ > 0) --brackets_;
            if (scanned_.kinds[at] == no_token_)
                made_.faults[size32(made_.kinds)] = scanned_.fault_at(at);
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

    // Such a bracket would join all the later lines, and turn one mistake into many.
    [[nodiscard]] std::vector<Position> unclosed_brackets() const {
        std::vector<Position> open;
        for (Position at = 0; at < scanned_.count(); ++at) {
            if (role_at(at) == LayoutRole::opens) open.push_back(at);
            if (role_at(at) == LayoutRole::closes && !open.empty()) open.pop_back();
        }
        return open;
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
        if (line.wide == excused_) return true;
        excused_.reset();
        if (line.wide > blocks_.back().wide && line.narrow > blocks_.back().narrow) {
            blocks_.push_back(line);
            add(layout_.indent, here);
            return true;
        }
        std::size_t kept = blocks_.size();
        while (blocks_[kept - 1].wide > line.wide) --kept;
        const Indentation block = blocks_[kept - 1];
        if (block.wide == line.wide && block.narrow == line.narrow) {
            for (; blocks_.size() > kept; blocks_.pop_back()) add(layout_.dedent, here);
            return true;
        }
        const std::string message =
            block.wide == line.wide || kept == blocks_.size()
                ? "this line mixes tabs and spaces in another way than the lines before it"
                : "this line is indented less than the one before, but matches no outer level";
        if (!goes_on_) {
            made_.error = {here, message};
            return false;
        }
        // It counts as part of the nearest block, and so do the like lines after it.
        if (kept < blocks_.size() && blocks_[kept].wide - line.wide <= line.wide - block.wide)
            ++kept;
        for (; blocks_.size() > kept; blocks_.pop_back()) add(layout_.dedent, here);
        excused_ = line.wide;
        made_.faults[size32(made_.kinds)] = message;
        add(no_token_, here);
        return true;
    }

    const Tokens& scanned_;
    const Layout& layout_;
    TokenId no_token_;
    std::string_view text_;
    bool goes_on_;
    bool keeps_spans_;
    std::uint32_t last_end_ = 0;

    Tokens made_;
    std::vector<Indentation> blocks_{Indentation{}};
    std::optional<std::size_t> excused_;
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
