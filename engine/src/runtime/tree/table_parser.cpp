#include "runtime/tree/table_parser.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

namespace grd {

TableParser::TableParser(const Network& network, Returns returns, Decisions decisions,
                         const ParserLimits& limits)
    : network_(network), returns_(returns), decisions_(decisions), limits_(limits) {}

void TableParser::forget_input() {
    last_record_.reset();
    order_.reset();
    fallback_.reset();
    chart_.reset();
}

void TableParser::empty_caches(Meter* meter) {
    forget_input();
    caches_ = std::make_unique<Caches>(network_, returns_, limits_.table_megabytes);
    tables().begin_input(meter);
}

void TableParser::begin(Meter* meter) {
    if (!caches_ || tables().is_full()) empty_caches(meter);
    if (caches_->builder && caches_->builder->is_full()) caches_->builder.reset();
    tables().begin_input(meter);
}

void TableParser::end() {
    forget_input();
    log_.release_memory();
}

TableParser::Verdict TableParser::run() {
    // A log has no bit vectors. Ordinary input stays far below this bound.
    constexpr std::size_t log_words_for_a_token = 32;
    constexpr std::size_t log_words_for_any_input = 100'000;
    const Position count = whole().to;
    const bool is_whole_text = tokens_[count] == end_of_input;
    Interpreter::Options options;
    if (options_.linearity.is_proved || options_.may_give_up)
        options.most_reread = most_reread(tokens_.size());
    if (options_.wants_tree) {
        options.log = &log_;
        options.most_log_words = log_words_for_any_input +
                                 (log_words_for_a_token *
                                  std::min(tokens_.size(), Log::max_size / log_words_for_a_token));
    }
    Interpreter interpreter(tables(), tokens_, options);
    const std::vector<Position> ends = interpreter.match(network_.start, 0);
    const bool lost_log = options_.wants_tree && !interpreter.last_record();
    if (options_.may_give_up && (interpreter.gave_up() || lost_log)) return {false, 0, true};
    if (!interpreter.gave_up()) {
        last_record_ = interpreter.last_record();
        return {is_whole_text && !ends.empty() && ends.back() == count, interpreter.furthest()};
    }
    LinearParse& fallback = fallback_.emplace(tables(), tokens_, options_.linearity);
    return {fallback.accepted(), fallback.furthest()};
}

void TableParser::assume_accepted(Slice<TokenId> tokens) {
    tokens_ = tokens;
    options_ = {};
    forget_input();
}

TableParser::Verdict TableParser::recognise(Slice<TokenId> tokens, const Options& options) {
    assume_accepted(tokens);
    options_ = options;
    try {
        tables().set_can_be_emptied(true);
        const Verdict verdict = run();
        tables().set_can_be_emptied(false);
        return verdict;
    } catch (const Tables::Full&) {
        empty_caches(tables().meter());
        return run();
    }
}

TreeBuilder& TableParser::builder() {
    if (!caches_->builder)
        caches_->builder = std::make_unique<TreeBuilder>(tables(), decisions_, limits_.tree);
    return *caches_->builder;
}

const WholeChart& TableParser::whole_chart() {
    if (!chart_) {
        Interpreter::Options options;
        options.chart = &chart_.emplace(tables());
        static_cast<void>(Interpreter(tables(), tokens_, options).match(network_.start, 0));
    }
    return *chart_;
}

ParseRecord TableParser::record() {
    if (!options_.wants_tree && !fallback_) {
        options_.wants_tree = true;
        run();
    }
    if (last_record_) return {&log_};
    if (!options_.linearity.is_proved) return {nullptr, nullptr, &whole_chart()};
    if (!fallback_) fallback_.emplace(tables(), tokens_, options_.linearity);
    return {nullptr, &fallback_->memo()};
}

CellTree TableParser::preferred_tree(Slice<Span> spans, std::vector<Ambiguity>* ambiguities) {
    const ParseRecord found = record();
    CallRecord root{};
    if (last_record_) root = static_cast<CallRecord>(*last_record_);
    if (found.memo != nullptr) root = found.memo->root();
    return builder().preferred({found, tokens_, spans, {whole(), root}, decisions_, ambiguities});
}

CellTree TableParser::preferred_tree_of_positions() {
    std::vector<Span> spans(whole().to);
    for (Position at = 0; at < spans.size(); ++at) spans[at] = {at, at + 1};
    return preferred_tree(spans, nullptr);
}

CellTree TableParser::tree_at(const Ambiguity& ambiguity, Slice<Span> spans, Choices choices) {
    return builder().chosen({record(), tokens_, spans, ambiguity.call, Decisions::dropped},
                            ambiguity.match, choices);
}

CellTree TableParser::tree(Slice<Span> spans, Choices& choices) {
    return builder().chosen(
        {{nullptr, nullptr, &whole_chart()}, tokens_, spans, {whole()}, decisions_}, whole(),
        choices);
}

ForestInput TableParser::forest() {
    const WholeChart& chart = whole_chart();
    order_ = make_order(tables(), {nullptr, nullptr, &chart}, tokens_, limits_.tree.forest_steps);
    return {network_, chart, tokens_, limits_.tree.forest_steps, order_.get()};
}

}  // namespace grd
