// In ANTLR, a channel that a `more` rule sets holds until the token is finished. The scanner's only
// memory is its stack of modes, so such a rule enters a copy of its next mode that gives no tokens.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/builder.hpp"

namespace grd::antlr {

enum class Channel : std::uint8_t { unchanged, parser, hidden };

// `channels` has what each scan rule sets, by mode and then by rule.
void carry_channels(GrammarBuilder& builder, const std::vector<std::vector<Channel>>& channels);

}  // namespace grd::antlr
