// Gives a name another spelling, in all the grammars that share it, or refuses.
//
// Each notation has its own rules for what a name may be and what it would capture. So the edited
// grammars are read again, and must have the same names in the same places, and the same graph.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "lsp/drafts.hpp"

namespace grdp::lsp {

struct FileMentions {
    std::shared_ptr<const grd::Source> source;
    std::vector<const grd::Mention*> mentions;  // in order, and each place once
};

// By the identities of the files.
[[nodiscard]] std::map<std::string, FileMentions> mentions_of(const std::vector<DraftName>& names);

// These throw Refusal, with the reason. `names` is a name with its namesakes.
void require_renamable(Drafts& drafts, const std::vector<DraftName>& names);
void require_harmless(const Workspace& workspace, const std::vector<DraftName>& names,
                      const std::string& new_name);

}  // namespace grdp::lsp
