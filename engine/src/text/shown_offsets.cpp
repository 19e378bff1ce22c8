#include "text/shown_offsets.hpp"

#include "text/encoding.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

constexpr std::uint32_t offset_block = 64;

}  // namespace

ShownOffsets::ShownOffsets(const Source& source) : text_(source.text()) {
    if (!is_bytes(source.encoding().name)) return;
    std::size_t characters = 0;
    for (std::size_t begin = 0; begin <= text_.size(); begin += offset_block) {
        block_starts_.push_back(static_cast<std::uint32_t>(characters));
        characters += count_code_points(text_.substr(begin, offset_block));
    }
}

std::uint32_t ShownOffsets::counted_back(std::uint32_t offset) const {
    const std::uint32_t in_block = offset % offset_block;
    return block_starts_[offset / offset_block] +
           static_cast<std::uint32_t>(count_code_points(text_.substr(offset - in_block, in_block)));
}

}  // namespace grd
