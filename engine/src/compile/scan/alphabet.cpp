#include "compile/scan/alphabet.hpp"

#include "support/sorted.hpp"
#include "text/utf8.hpp"

namespace grd {

Alphabet::Alphabet(std::span<const Pattern* const> patterns) : interval_starts_{0} {
    std::vector<const Pattern*> pending(patterns.begin(), patterns.end());
    while (!pending.empty()) {
        const Pattern& pattern = *pending.back();
        pending.pop_back();
        for (const Pattern& part : pattern.parts) pending.push_back(&part);
        if (!classes_.try_emplace(pattern.characters).second) continue;
        for (const auto range : pattern.characters.ranges()) {
            interval_starts_.push_back(range.first);
            interval_starts_.push_back(range.last + 1);
        }
    }
    sort_and_deduplicate(interval_starts_);

    // Each set moves the intervals that it holds out of their class, into a new one.
    std::vector<std::size_t> labels(interval_starts_.size(), unused);
    std::size_t labels_used = 1;
    for (const auto& [set, classes] : classes_) {
        std::map<std::size_t, std::size_t> moved;
        for (const std::size_t interval : intervals_of(set)) {
            const auto [entry, is_new] = moved.try_emplace(labels[interval], labels_used);
            if (is_new) ++labels_used;
            labels[interval] = entry->second;
        }
    }

    std::map<std::size_t, CharacterClass> numbers{{unused, unused}};
    for (std::size_t i = 0; i < labels.size(); ++i) {
        const CharacterClass number = numbers.try_emplace(labels[i], size32(numbers)).first->second;
        interval_classes_.push_back(number);
        members_.resize(numbers.size());
        const char32_t last = i + 1 < labels.size() ? interval_starts_[i + 1] - 1 : max_code_point;
        if (interval_starts_[i] <= last) members_[number].add({interval_starts_[i], last});
    }
    for (auto& [set, classes] : classes_) {
        for (const std::size_t interval : intervals_of(set)) {
            classes.push_back(interval_classes_[interval]);
        }
        sort_and_deduplicate(classes);
    }
    for (char32_t code = 0; code < ascii_.size(); ++code) ascii_[code] = search(code);
}

CharacterClass Alphabet::search(char32_t code) const {
    const auto after = std::ranges::upper_bound(interval_starts_, code);
    return interval_classes_[static_cast<std::size_t>(after - interval_starts_.begin()) - 1];
}

std::vector<std::size_t> Alphabet::intervals_of(const CodePointSet& set) const {
    std::vector<std::size_t> intervals;
    for (const auto range : set.ranges()) {
        for (auto start = std::ranges::lower_bound(interval_starts_, range.first);
             start != interval_starts_.end() && *start <= range.last; ++start) {
            intervals.push_back(static_cast<std::size_t>(start - interval_starts_.begin()));
        }
    }
    return intervals;
}

}  // namespace grd
