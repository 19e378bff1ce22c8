#include "runtime/recover/rescanner.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace grd {

// The outermost mode lies on the bottom until it is first set, and just above it from then on.
void Rescanner::Modes::apply(const std::vector<ModeChange>& changes) {
    first = unbounded;
    for (const ModeChange change : changes) {
        if (id == SharedStack::bottom) id = stacks.pushed(id, 0);
        if (change.kind == ModeChange::Kind::push) id = stacks.pushed(id, change.mode);
        if (change.kind == ModeChange::Kind::set) id = stacks.with_top(id, change.mode);
        if (change.kind == ModeChange::Kind::pop && stacks.popped(id) != SharedStack::bottom)
            id = stacks.popped(id);
        if (stacks.popped(id) == SharedStack::bottom && stacks.top(id) == 0)
            id = SharedStack::bottom;
    }
}

ScannedToken Rescanner::match(const ScanState& state) {
    Modes modes{modes_, state.modes};
    for (std::size_t begin = state.offset; begin < text_.size();) {
        const Lexicon::Mode& mode = lexicon_.modes[modes.current()];
        begin = matcher_.after_blanks(mode, begin);
        if (begin == text_.size()) break;
        const SharedStack before = modes.id;
        std::optional<ScanError> error;
        if (taken_ != nullptr && taken_->offset == begin) modes.first = taken_->soft->own_mode;
        const Matcher::Lexeme found = matcher_.match(begin, modes, error);
        if (mode.soft_leads[matcher_.byte_at(begin)] && taken_ == nullptr)
            note_soft_starts(begin, before, found);
        if (found.yields != Lexicon::skipped) {
            const Span span = Span::between(begin, found.end);
            return {static_cast<TokenId>(found.yields),
                    span,
                    {span.end, modes.id},
                    before,
                    error ? std::make_shared<const ScanError>(*error) : nullptr};
        }
        begin = found.end;
    }
    return {end_of_input, {state.offset, state.offset}, {state.offset, state.modes}, state.modes};
}

// The next token, as it is without regard to indentation.
ScannedToken Rescanner::lexeme_at(const ScanState& state) {
    constexpr std::size_t most_kept = 1U << 16U;
    const auto remembered = [&] {
        const std::uint64_t key = key_of(state.offset, state.modes);
        if (const auto known = lexemes_.find(key); known != lexemes_.end()) return known->second;
        if (lexemes_.size() == most_kept) lexemes_.clear();
        return lexemes_.emplace(key, match(state)).first->second;
    };
    ScannedToken token = has_soft_tokens_ ? match(state) : remembered();
    token.after = {token.after.offset, token.after.modes, state.blocks, state.brackets, true};
    return token;
}

SharedStack Rescanner::without_deleted(SharedStack blocks) const {
    while (blocks_.top(blocks).kind == Block::Kind::deleted) blocks = blocks_.popped(blocks);
    return blocks;
}

// If the top block is one.
void Rescanner::leave_base(ScanState& state) const {
    const std::uint32_t brackets = blocks_.top(state.blocks).brackets;
    if (brackets == 0) return;
    state.blocks = blocks_.popped(state.blocks);
    state.brackets += brackets;
    state.is_in_line = true;
}

bool Rescanner::is_in_inner_block(SharedStack blocks) const {
    if (lexicon_.layout.block_openers.empty()) return false;
    while (blocks != SharedStack::bottom && blocks_.top(blocks).brackets == 0)
        blocks = blocks_.popped(blocks);
    return blocks != SharedStack::bottom;
}

// `state` is just past the line end that follows a block's opener.
void Rescanner::try_inner_block(ScanState& state, std::uint32_t opener_end) {
    const auto role_of = [&](const ScannedToken& token) {
        return lexicon_.layout.roles[index_of(token.kind)];
    };
    ScanState line = state;
    ScannedToken next = lexeme_at(line);
    for (; role_of(next) == LayoutRole::line_end; next = lexeme_at(line)) line = next.after;
    if (next.kind == end_of_input || next.error || role_of(next) == LayoutRole::closes) return;
    const Indentation base = Indentation::of_line_before(text_, opener_end);
    if (indentation_at(line, next.span.begin).is_deeper_than(base))
        state.blocks = blocks_.pushed(
            state.blocks, {base, Block::Kind::written, std::exchange(state.brackets, 0)});
}

// At the end of the input, or before the bracket that closes round a block. When the line and the
// blocks have been ended, it gives `end_of_input`.
ScannedToken Rescanner::ending_blocks(ScanState state, std::uint32_t at) const {
    TokenId kind = end_of_input;
    if (state.brackets == 0 && std::exchange(state.is_in_line, false)) {
        kind = lexicon_.layout.newline;
    } else if (state.brackets == 0) {
        state.blocks = without_deleted(state.blocks);
        if (state.blocks != SharedStack::bottom && blocks_.top(state.blocks).brackets == 0) {
            kind = lexicon_.layout.dedent;
            state.blocks = blocks_.popped(state.blocks);
        }
        leave_base(state);
    }
    return {kind, {at, at}, state, state.modes};
}

Indentation Rescanner::indentation_at(const ScanState& state, std::uint32_t token) const {
    return Indentation::of(text_.substr(state.offset, token - state.offset));
}

// What comes before the first token of a line, which is at `at`.
std::optional<ScannedToken> Rescanner::block_token(ScanState& state, std::uint32_t at) {
    if (state.is_in_line) return std::nullopt;
    const Indentation line = indentation_at(state, at);
    while (!state.is_in_line) {
        const Block block = blocks_.top(state.blocks);
        const Block below = blocks_.top(blocks_.popped(state.blocks));
        const Indentation outer = below.indentation;
        if (block.brackets > 0 && !line.is_deeper_than(block.indentation)) {
            leave_base(state);
            return std::nullopt;
        }
        if (block.kind == Block::Kind::unknown && line.is_deeper_than(outer)) {
            state.blocks = blocks_.with_top(state.blocks, {line});
            return std::nullopt;
        }
        if (line == block.indentation) return std::nullopt;
        ScannedToken token{lexicon_.layout.indent, {at, at}, state, state.modes};
        if (line.is_deeper_than(block.indentation)) {
            token.after.blocks = blocks_.pushed(state.blocks, {line});
        } else if (state.blocks == SharedStack::bottom ||
                   (below.brackets > 0 ? line.wide >= block.indentation.wide
                                       : line.wide > outer.wide)) {
            token.kind = lexicon_.no_token;
            token.error = std::make_shared<const ScanError>(
                ScanError{token.span, misfit_message(line.wide >= block.indentation.wide)});
        } else {
            token.kind = lexicon_.layout.dedent;
            state.blocks = blocks_.popped(state.blocks);
            leave_base(state);
            token.after = state;
            if (block.kind == Block::Kind::deleted) continue;
        }
        return token;
    }
    return std::nullopt;
}

void Rescanner::count_bracket(TokenId token, ScanState& state) const {
    const LayoutRole role = lexicon_.layout.roles[index_of(token)];
    if (role == LayoutRole::opens) ++state.brackets;
    if (role == LayoutRole::closes && state.brackets > 0) --state.brackets;
    state.follows_block_opener = state.brackets > 0 && lexicon_.layout.opens_block(token);
}

ScannedToken Rescanner::with_layout(ScanState state) {
    for (const ScanState first = state;;) {
        ScannedToken token = lexeme_at(state);
        if (token.kind == end_of_input) return ending_blocks(first, first.offset);
        const LayoutRole role = lexicon_.layout.roles[index_of(token.kind)];
        if (role == LayoutRole::line_end) {
            if (std::exchange(state.follows_block_opener, false))
                try_inner_block(token.after, state.offset);
            if (state.is_in_line && token.after.brackets == 0) {
                token.after.is_in_line = false;
                return {lexicon_.layout.newline, token.span, token.after, token.modes};
            }
            state.offset = token.after.offset;
            state.modes = token.after.modes;
            continue;
        }
        if (role == LayoutRole::closes && state.brackets == 0 && is_in_inner_block(state.blocks)) {
            ScannedToken before = ending_blocks(state, token.span.begin);
            if (before.kind != end_of_input) return before;
            state = before.after;
        } else if (!state.ignores_indentation) {
            if (auto before = block_token(state, token.span.begin)) return std::move(*before);
        }
        token.after.blocks = state.blocks;
        token.after.brackets = state.brackets;
        count_bracket(token.kind, token.after);
        return token;
    }
}

ScannedToken Rescanner::next(ScanState state) {
    if (taken_ == nullptr) soft_starts_.clear();
    ScannedToken token = has_layout() ? with_layout(state) : lexeme_at(state);
    if (!lexicon_.spacing.matters() || token.error) return token;
    const Gap gap =
        std::max(state.gap, gap_in(text_.substr(state.offset, token.span.begin - state.offset)));
    token.kind = lexicon_.spacing.copy_of(token.kind, gap);
    token.after.gap = token.span.begin < token.span.end ? Gap::none : gap;
    return token;
}

// The first rule of the mode for each token. The lexicon says which they are only through its DFA.
const Rescanner::RulesByToken& Rescanner::rules_of(std::uint32_t mode) {
    const auto [entry, is_new] = rules_.try_emplace(mode);
    if (!is_new) return entry->second;
    std::set<std::uint32_t> cells(lexicon_.byte_cells.begin(), lexicon_.byte_cells.end());
    cells.insert(lexicon_.wide_cells.begin(), lexicon_.wide_cells.end());
    std::set<std::uint32_t> rules;
    for (const Lexicon::NestedRule nested : lexicon_.modes[mode].nested) rules.insert(nested.rule);
    std::set<Lexicon::State> seen{Lexicon::dead, Lexicon::wide};
    for (std::vector<Lexicon::State> pending{lexicon_.modes[mode].start}; !pending.empty();) {
        const Lexicon::State state = pending.back();
        pending.pop_back();
        if (!seen.insert(state).second) continue;
        rules.insert(lexicon_.table[state + Lexicon::rule_cell]);
        for (const std::uint32_t cell : cells) pending.push_back(lexicon_.table[state + cell]);
    }
    rules.erase(Lexicon::no_rule);
    for (const std::uint32_t rule : rules)
        entry->second.emplace(lexicon_.rules[rule].yields, &lexicon_.rules[rule]);
    return entry->second;
}

// The token may be any copy. The next one keeps the gap that it has.
ScanStates Rescanner::after_inserting(ScanState state, TokenId token) {
    token = plain(token);
    if (lexicon_.modes.size() > 1) {
        Modes modes{modes_, state.modes};
        const RulesByToken& rules = rules_of(modes.current());
        const auto rule = rules.find(static_cast<std::uint32_t>(token));
        if (rule != rules.end()) modes.apply(rule->second->changes);
        state.modes = modes.id;
    }
    if (!has_layout()) return {state};
    count_bracket(token, state);
    const Block block = blocks_.top(state.blocks);
    if (token == lexicon_.layout.dedent) {
        // A block that was inserted whole leaves the next line as it is.
        state.ignores_indentation = block.kind == Block::Kind::written;
        state.blocks = without_deleted(state.blocks);
        if (blocks_.top(state.blocks).brackets == 0) state.blocks = blocks_.popped(state.blocks);
        leave_base(state);
    }
    if (token != lexicon_.layout.indent) return {state};
    state.ignores_indentation = true;
    ScanStates states;
    const auto add = [&](std::size_t step, Block::Kind kind) {
        states.emplace_back(state).blocks = blocks_.pushed(
            state.blocks, {{block.indentation.wide + step, block.indentation.narrow + step}, kind});
    };
    add(1, Block::Kind::unknown);
    for (const std::size_t step : {1U, 2U, 3U, 4U, 8U}) add(step, Block::Kind::inserted);
    return states;
}

ScanStates Rescanner::after_deleting(const ScanState& state, const ScannedToken& token) {
    ScanState after = token.after;
    const TokenId kind = plain(token.kind);
    if (lexicon_.spacing.matters())
        after.gap = std::max(state.gap,
                             gap_in(text_.substr(state.offset, token.span.begin - state.offset)));
    if (token.span.begin < token.span.end || !has_layout()) {
        after.modes = token.modes;
        after.brackets = state.brackets;
        after.is_in_line = true;
        after.follows_block_opener = state.follows_block_opener;
        if (has_layout() && kind == lexicon_.layout.newline) after.blocks = state.blocks;
        // What does not scan may lie inside a token that is matched in pieces.
        if (token.error && after.modes != token.after.modes) return {after, token.after};
        return {after};
    }
    if (kind == lexicon_.layout.indent) {
        after.blocks = blocks_.with_top(
            after.blocks, {blocks_.top(after.blocks).indentation, Block::Kind::deleted});
        return {after};
    }
    const bool is_layout = kind == lexicon_.layout.dedent || (token.error && !after.is_in_line);
    if (!is_layout || lexeme_at(after).kind == end_of_input || state.ignores_indentation)
        return {after};
    // The line counts as part of the block. Or else it is right, and the block's first was wrong.
    if (!token.error) {
        after.blocks = state.blocks;
        after.brackets = state.brackets;
        after.is_in_line = state.is_in_line;
    }
    ScanStates states{after};
    states[0].ignores_indentation = true;
    if (token.error && after.blocks != SharedStack::bottom)
        states.emplace_back(after).blocks = blocks_.with_top(
            after.blocks,
            {indentation_at(after, token.span.begin), blocks_.top(after.blocks).kind});
    return states;
}

// A line that is skipped whole is as good as blank.
ScanState Rescanner::after_skipping_to(ScanState state, std::uint32_t offset) const {
    state.offset = offset;
    if (!has_layout() ||
        (offset < text_.size() && text_[offset] != '\n' && text_[offset] != '\r')) {
        state.is_in_line = true;
        state.ignores_indentation = false;
    }
    return state;
}

}  // namespace grd
