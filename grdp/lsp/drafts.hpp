// Finds the grammars that a file is part of. A file that another includes is no grammar by itself:
// alone it would lack names, and a rename would miss their uses.
//
// Those that could include it are the open buffers, and the .bnf and .g4 files in its folder, in
// the one above, and under the editor's folders. One is read as a grammar only if its text has the
// file's name.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "lsp/draft.hpp"

namespace grdp::lsp {

// Under each of the editor's folders, the nearest first.
inline constexpr std::size_t max_entries_searched = 20'000;

// A name in one grammar.
struct DraftName {
    Draft* draft;
    std::string key;

    friend bool operator==(const DraftName&, const DraftName&) = default;
};

class Drafts {
public:
    explicit Drafts(const Workspace& workspace) : workspace_(workspace) {}

    // Forgets the drafts that are out of date. Pointers to the others hold until the next call.
    void refresh();
    // Forgets those that nothing has asked for since the last call.
    void drop_unused();
    void look_at_folders_again();

    // At least one.
    [[nodiscard]] std::vector<Draft*> around(const std::string& path);
    // The name in each grammar that shares one of its mentions, or one of those of such a grammar.
    [[nodiscard]] std::vector<DraftName> with_namesakes(const DraftName& name);
    // A file that seems to include this one, and is too faulty to tell. Empty if there is none.
    [[nodiscard]] std::string doubtful_includer(const std::string& path);

private:
    [[nodiscard]] Draft& draft_at(const std::string& path);
    [[nodiscard]] std::vector<std::string> files_naming(const std::string& path);
    void search(const std::string& folder, bool goes_down);

    const Workspace& workspace_;
    std::map<std::string, std::unique_ptr<Draft>> drafts_;  // by identity
    std::set<std::string> used_;
    std::set<std::pair<std::string, bool>> searched_;
    std::map<std::string, std::shared_ptr<const grd::Source>> on_disk_;  // by identity
};

}  // namespace grdp::lsp
