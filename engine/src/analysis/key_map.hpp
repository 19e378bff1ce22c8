// A hash map from 64-bit keys, with open addressing, for the inner loops of the searches.
//
// Boost has a flat map only from version 1.81, and we build with 1.74. With its node-based map,
// even on an arena, `check` of the Lua sample takes 1.6 times as long.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/ids.hpp"

namespace grd {

template <class Value>
class KeyMap {
public:
    // The key's value, and whether it is new. The reference lasts until the next call.
    std::pair<Value&, bool> entry(std::uint64_t key) {
        if (2 * count_ >= buckets_.size()) grow();
        Bucket& bucket = bucket_for(key);
        const bool is_new = !std::exchange(bucket.is_used, true);
        bucket.key = key;
        count_ += is_new ? 1 : 0;
        return {bucket.value, is_new};
    }

private:
    struct Bucket {
        std::uint64_t key = 0;
        Value value{};
        bool is_used = false;
    };

    Bucket& bucket_for(std::uint64_t key) {
        for (std::size_t place = hash_of(key ^ (key >> 29U));; ++place) {
            Bucket& bucket = buckets_[place & (buckets_.size() - 1)];
            if (!bucket.is_used || bucket.key == key) return bucket;
        }
    }

    void grow() {
        const std::size_t size = buckets_.empty() ? 64 : 2 * buckets_.size();
        for (const Bucket& old : std::exchange(buckets_, std::vector<Bucket>(size))) {
            if (old.is_used) bucket_for(old.key) = old;
        }
    }

    std::vector<Bucket> buckets_;  // at most half are used
    std::size_t count_ = 0;
};

}  // namespace grd
