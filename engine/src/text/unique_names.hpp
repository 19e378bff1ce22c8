// Gives out names that differ from each other and from those reserved. Each costs a few look-ups,
// however many share its stem.
#pragma once

#include <map>
#include <set>
#include <string>

namespace grd {

class UniqueNames {
public:
    void reserve(const std::string& name) { taken_.insert(name); }

    // The name itself if it is free, and else NAME_2, NAME_3 and so on.
    std::string like(const std::string& wanted) {
        return taken_.insert(wanted).second ? wanted : with_number(wanted, 2);
    }
    // STEM_1, STEM_2 and so on.
    std::string numbered(const std::string& stem) { return with_number(stem, 1); }

private:
    std::string with_number(const std::string& stem, std::size_t lowest) {
        for (std::size_t& next = next_numbers_.try_emplace(stem, lowest).first->second;;) {
            std::string name = stem + "_" + std::to_string(next++);
            if (taken_.insert(name).second) return name;
        }
    }

    std::set<std::string> taken_;
    std::map<std::string, std::size_t> next_numbers_;
};

}  // namespace grd
