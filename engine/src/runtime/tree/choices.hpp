// Names one derivation by the option it takes at each point where there are several, in the order
// met. All zeros is the preferred derivation, and `advance` counts through the rest like an
// odometer.
#pragma once

#include <cstddef>
#include <vector>

namespace grd {

class Choices {
public:
    // The derivation that leaves the preferred one at its choice of this number, by one option.
    [[nodiscard]] static Choices rival_at(std::size_t choice) {
        Choices rival;
        rival.taken_.resize(choice + 1);
        rival.taken_.back().option = 1;
        return rival;
    }

    [[nodiscard]] std::size_t choose(std::size_t options) {
        if (options == 1) return 0;
        if (made_ == taken_.size()) taken_.emplace_back();
        Taken& taken = taken_[made_++];
        taken.options = options;
        return taken.option < options ? taken.option : options - 1;
    }
    [[nodiscard]] std::size_t made() const { return made_; }

    // After a derivation has been built: moves to the next. Returns false if that was the last.
    bool advance() {
        made_ = 0;
        while (!taken_.empty() && ++taken_.back().option >= taken_.back().options)
            taken_.pop_back();
        return !taken_.empty();
    }

private:
    struct Taken {
        std::size_t option = 0;
        std::size_t options = 0;
    };

    std::vector<Taken> taken_;
    std::size_t made_ = 0;
};

}  // namespace grd
