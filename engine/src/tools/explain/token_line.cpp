#include "tools/explain/token_line.hpp"

#include <algorithm>
#include <utility>

namespace grd::explaining {

TokenLine::TokenLine(const Source& source, const Tokens& tokens) : text_(source.text()) {
    tokens_.reserve(tokens.kinds.size());
    for (Position at = 0; at <= tokens.count(); ++at)
        tokens_.push_back({tokens.kinds[at], tokens.span_at(at), at + 1});
}

TokenLine::TokenLine(Parse& parse) : TokenLine(*parse.source(), parse.tokens_with_spans()) {
    if (!parse.accepted() && (parse.tokens().error || parse.language().analysis().has_soft_tokens))
        rescan(parse, parse.tokens());
}

// A soft token that is skipped gives way to what follows it.
std::vector<ScannedToken> TokenLine::scan_all(const ScanState& state) {
    constexpr std::size_t most_skipped = 64;
    std::vector<ScannedToken> all;
    std::vector<ScannedToken> some;
    std::vector<ScanState> states{state};
    for (std::size_t i = 0; i < states.size() && i < most_skipped; ++i) {
        scanner_->find_readings(states[i], [](TokenId /*token*/) { return true; }, some);
        for (ScannedToken& token : some) {
            if (token.kind == no_id<TokenId>) {
                states.push_back(token.after);
            } else {
                all.push_back(std::move(token));
            }
        }
    }
    return all;
}

void TokenLine::rescan(Parse& parse, const Tokens& tokens) {
    constexpr Position branches_before_error = 256;
    constexpr Position most_after_error = 300'000;
    const Language& language = parse.language();
    const Lexicon* const lexicon = language.scanner().lexicon();
    if (lexicon == nullptr) characters_ = build_lexicon(language.graph(), language.limits());
    converted_ = language.scanner().converted(*parse.source());
    scanner_ = std::make_unique<Rescanner>(lexicon == nullptr ? characters_ : *lexicon,
                                           converted_ ? converted_->text() : text_, parse.meter());
    const Position error = parse.error_position();
    first_branch_ = error - std::min(error, branches_before_error);
    std::vector<Token> scanned;
    ScanState state;
    for (Position at = 0; at <= error + most_after_error; ++at) {
        ScannedToken token = scanner_->next(state);
        const auto is_parsed = [&](const ScannedToken& other) {
            return other.kind == tokens.kinds[at] && other.span == tokens.span_at(at);
        };
        if (at <= error && at < tokens.count() && !is_parsed(token)) {
            const std::vector<ScannedToken> all = scan_all(state);
            const auto parsed = std::ranges::find_if(all, is_parsed);
            if (parsed == all.end()) {
                states_.clear();
                return;
            }
            token = *parsed;
        }
        if (scanner_->has_soft_tokens() && at >= first_branch_) {
            positions_.emplace(state, at);
            states_.push_back(state);
        }
        if (token.kind == end_of_input)
            token.span.begin = token.span.end = at == 0 ? 0 : scanned.back().span.end;
        scanned.push_back({token.kind, token.span, at + 1});
        if (token.kind == end_of_input) break;
        state = token.after;
    }
    tokens_ = std::move(scanned);
}

Position TokenLine::position_of(const ScanState& state) {
    const auto [entry, is_new] = positions_.try_emplace(state, first_branch_ + size32(states_));
    if (is_new) {
        states_.push_back(state);
        const auto later = std::ranges::partition_point(
            tokens_, [&](const Token& token) { return token.span.begin < state.offset; });
        places_on_line_.push_back(std::min(last(), static_cast<Position>(later - tokens_.begin())));
    }
    return entry->second;
}

const std::vector<TokenLine::Token>& TokenLine::readings(Position at) {
    const auto [entry, is_new] = readings_.try_emplace(at);
    if (!is_new) return entry->second;
    if (at < first_branch_) return entry->second = {tokens_[at]};
    for (const ScannedToken& token : scan_all(ScanState(states_[at - first_branch_])))
        entry->second.push_back({token.kind, token.span, position_of(token.after)});
    return entry->second;
}

}  // namespace grd::explaining
