// Counts the work of one parse, and every so often hands it to an auditor, which may throw to end
// the parse. A step takes a few nanoseconds.
//
// The rule at work is looked up only for an audit, so what each rule cost is a sample. Audits begin
// close together, so that short parses have one too.
#pragma once

#include <cstddef>
#include <utility>

#include "support/ids.hpp"

namespace grd {

class Meter {
public:
    Meter() = default;
    Meter(const Meter&) = delete;
    Meter& operator=(const Meter&) = delete;
    virtual ~Meter() = default;

    // For work that is not counted: it may still be ended here.
    virtual void poll() const = 0;

    template <class FindRule>
    friend void spend(Meter* meter, std::size_t steps, const FindRule& rule_at_work) {
        if (meter == nullptr) return;
        meter->unaudited_ += steps;
        if (meter->unaudited_ < meter->interval_) return;
        if (meter->interval_ < longest_interval) ++meter->interval_;
        meter->audit(rule_at_work(), std::exchange(meter->unaudited_, 0));
    }

private:
    // A prime, which no loop keeps in step with.
    static constexpr std::size_t longest_interval = 4093;

    // There is no rule while the input is scanned.
    virtual void audit(RuleId rule, std::size_t steps) = 0;

    std::size_t unaudited_ = 0;
    std::size_t interval_ = 1;
};

inline void spend_on_scanning(Meter* meter, std::size_t steps) {
    spend(meter, steps, [] { return no_id<RuleId>; });
}

}  // namespace grd
