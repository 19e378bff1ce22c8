#include "traces/outline.hpp"

namespace grd {

Output& Outline::line(std::size_t depth, bool is_last_child) {
    guide_ends_.resize(depth);
    guides_.resize(depth == 0 ? 0 : guide_ends_.back());
    if (depth > 0) {
        const std::size_t hidden = (depth - 1) / levels_shown * levels_shown;
        if (hidden > 0) output_ << "[+" << hidden << "] ";
        output_ << std::string_view(guides_).substr(guide_ends_[hidden])
                << (is_last_child ? "└─ " : "├─ ");
        guides_ += is_last_child ? "   " : "│  ";
    }
    guide_ends_.push_back(guides_.size());
    return output_;
}

}  // namespace grd
