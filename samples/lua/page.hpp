// The text that the formatter writes. It goes through the tree's tokens in order, and puts back
// the comments between them, so the formatter need only say where the spaces and line ends go.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "lua.hpp"

class Page {
public:
    explicit Page(const lua_parser::Tree& tree) {
        tree.view().walk([&](lua_parser::View node) {
            if (node.is_token()) tokens_.push_back(node);
        });
        skipped_ = tokens_.empty() ? tree.skipped() : tokens_[0].skipped_before();
    }

    void space() { gap_ = std::max(gap_, Gap::space); }
    void new_line() { gap_ = Gap::line; }
    void indent() { ++depth_; }
    // The comments at the end of a block belong to it.
    void outdent() {
        put_comments();
        --depth_;
    }
    [[nodiscard]] bool is_before_comment() const {
        return std::any_of(skipped_.begin(), skipped_.end(),
                           [](const lua_parser::Skipped& piece) { return piece.is_comment; });
    }

    // It must be the input's next token, so no slip in the formatter can change the program.
    void token(std::string_view text) {
        if (next_ == tokens_.size() || tokens_[next_].text() != text)
            throw std::logic_error("the formatter wrote " + std::string(text) + " out of turn");
        put_comments();
        // Where a space would go, the author's own line end is kept.
        if (gap_ == Gap::space && line_ends_ > 0) gap_ = Gap::continuation;
        // These pairs would open a comment and a long string.
        if (!text_.empty() && text_.back() == text[0] && (text[0] == '-' || text[0] == '['))
            space();
        put(text, gap_);
        gap_ = Gap::none;
        skipped_ = tokens_[next_++].skipped_after();
    }

    [[nodiscard]] std::string finish() {
        if (next_ < tokens_.size()) throw std::logic_error("the formatter left out a token");
        new_line();
        put_comments();
        return text_.empty() ? text_ : text_ + '\n';
    }

private:
    enum class Gap : unsigned char { none, space, continuation, line };

    void put(std::string_view text, Gap gap) {
        if (gap >= Gap::continuation && !text_.empty()) {
            text_.append(gap == Gap::line && line_ends_ > 1 ? 2 : 1, '\n');
            text_.append(2 * (depth_ + (gap == Gap::continuation ? 1 : 0)), ' ');
        } else if (gap == Gap::space && !text_.empty()) {
            text_ += ' ';
        }
        text_ += text;
        line_ends_ = 0;
    }

    // A comment stays on the line of the token before it, or on a line of its own.
    void put_comments() {
        for (const lua_parser::Skipped& piece : std::exchange(skipped_, {})) {
            if (piece.is_comment) {
                put(piece.text, line_ends_ > 0 ? std::max(gap_, Gap::continuation) : Gap::space);
                space();
            } else {
                const char line_end = piece.text.find('\n') == std::string_view::npos ? '\r' : '\n';
                line_ends_ = std::count(piece.text.begin(), piece.text.end(), line_end);
            }
        }
    }

    std::vector<lua_parser::View> tokens_;
    std::size_t next_ = 0;
    lua_parser::Run<lua_parser::Skipped> skipped_{};  // before the next token, and not yet put
    std::ptrdiff_t line_ends_ = 0;                    // in the input, since what was put last
    Gap gap_ = Gap::none;
    std::size_t depth_ = 0;
    std::string text_;
};
