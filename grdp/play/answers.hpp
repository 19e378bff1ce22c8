// The questions that the page asks about a draft. Each answer is a JSON object; web/play.js has
// their types.
#pragma once

#include <string_view>

#include "play/draft.hpp"
#include "traces/output.hpp"

namespace grdp::play {

using Answerer = void (*)(Draft&, grd::Output&);

// Null if there is no such question.
[[nodiscard]] Answerer answerer_for(std::string_view name);

}  // namespace grdp::play
