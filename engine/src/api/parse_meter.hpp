// Holds the work on one input to its limit, lets another thread cancel it, and knows which rule
// cost most.
#pragma once

#include <cstdint>
#include <exception>
#include <stop_token>
#include <string>
#include <utility>

#include <boost/container/flat_map.hpp>

#include "grammar/graph.hpp"
#include "support/meter.hpp"
#include "text/limits.hpp"

namespace grd {

struct Cancelled : std::exception {};

class ParseMeter final : public Meter {
public:
    // Work that is linear in the input stays within the limit at any size.
    static constexpr std::uint64_t free_steps_for_a_byte = 500;

    ParseMeter(const GrammarGraph& graph, const Limits& limits, std::size_t input_bytes,
               std::stop_token stop = {})
        : graph_(graph),
          limit_(limits.parse_steps),
          free_steps_(input_bytes * free_steps_for_a_byte),
          stop_(std::move(stop)) {}

    // For one meter over many texts.
    void allow_for(std::size_t bytes) { free_steps_ += bytes * free_steps_for_a_byte; }

    void poll() const override {
        if (stop_.stop_requested()) throw Cancelled();
    }

    [[nodiscard]] std::uint64_t spent() const { return spent_; }
    // The message, and after it which rule has cost most, if any has run.
    [[nodiscard]] std::string with_blame(const std::string& message) const;

private:
    void audit(RuleId rule, std::size_t steps) override;

    const GrammarGraph& graph_;
    Limit limit_;
    std::uint64_t free_steps_;
    std::stop_token stop_;
    std::uint64_t spent_ = 0;
    boost::container::flat_map<RuleId, std::uint64_t> by_rule_;
};

}  // namespace grd
