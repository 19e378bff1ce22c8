// What a derivation says of its own shaping, between its tokens and rules.
#pragma once

#include <cstdint>

namespace grd {

class Mark {
public:
    enum class Kind : std::uint8_t {
        none,
        // RDP's ^, ^^ and ^^^, for the item that comes next.
        under,
        over,
        above,
        // These begin a stretch, which lasts to its `end` or else to that of the rule. If it
        // matches nothing it adds nothing, or an empty leaf, or makes the current node empty.
        silent,
        leaf,
        emptying,
        end,
    };

    Mark() = default;
    // `label` is the number of an empty node's name.
    explicit Mark(Kind kind, std::uint32_t label = 0)
        : bits_((label << kind_bits) | static_cast<std::uint32_t>(kind)) {}
    [[nodiscard]] static Mark from_bits(std::uint32_t bits) {
        return Mark(static_cast<Kind>(bits & ((1U << kind_bits) - 1)), bits >> kind_bits);
    }

    [[nodiscard]] Kind kind() const { return static_cast<Kind>(bits_ & ((1U << kind_bits) - 1)); }
    [[nodiscard]] std::uint32_t label() const { return bits_ >> kind_bits; }
    [[nodiscard]] std::uint32_t bits() const { return bits_; }
    explicit operator bool() const { return bits_ != 0; }

private:
    static constexpr unsigned kind_bits = 3;

    std::uint32_t bits_ = 0;
};

}  // namespace grd
