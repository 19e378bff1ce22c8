// Bounds a search by its work and not by the clock, so that its outcome is the same on every run.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>

namespace grd {

// Thrown by a search that cannot simply return when its steps are spent.
struct OutOfSteps : std::exception {};

class Budget {
public:
    explicit Budget(std::size_t steps) : left_(steps) {}
    // At most `steps` of what `whole` has left. Spending from it spends from `whole` too.
    Budget(Budget& whole, std::size_t steps)
        : left_(std::min(steps, whole.left_)), whole_(&whole) {}

    void spend(std::size_t steps = 1) {
        for (Budget* budget = this; budget != nullptr; budget = budget->whole_) {
            budget->left_ -= std::min(steps, budget->left_);
        }
    }
    void cut_to(std::size_t steps) { left_ = std::min(left_, steps); }
    [[nodiscard]] std::size_t left() const { return left_; }
    [[nodiscard]] bool is_spent() const {
        for (const Budget* budget = this; budget != nullptr; budget = budget->whole_) {
            if (budget->left_ == 0) return true;
        }
        return false;
    }

private:
    std::size_t left_;
    Budget* whole_ = nullptr;
};

}  // namespace grd
