// Where each name of a grammar is defined and used, for editors. The graph cannot say: it has
// nothing of a faulty grammar, of a directive's arguments, or of a rule that another replaces.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

struct Production;

// The first three share their names. A name that has no definition counts as a rule's.
enum class NameSort : std::uint8_t { rule, token, rule_template, parameter, fragment, level, mode };

struct Mention {
    Extent where;  // without angle brackets
    NameSort sort = NameSort::rule;
    bool defines = false;
    Extent whole;     // of a definition; for a parameter, that of its template
    std::string key;  // the same for all the mentions of one thing, and for no other
};

struct NameIndex {
    Notation notation = Notation::bnf;
    IdVector<FileId, std::shared_ptr<const Source>> files;
    std::vector<Mention> mentions;        // in the order of the text
    std::vector<std::string> predefined;  // built-in tokens and core rules
    // Text in which a fault makes it unclear what is a name, as it is round an unpaired quote.
    std::vector<Extent> doubtful;
    bool is_partial = false;  // a fault has kept much of the text, or a file, from being read

    [[nodiscard]] std::string_view text(Extent extent) const {
        return files[extent.file]->text(extent.span);
    }
    // The one that holds the offset, or else ends there. Null if there is none.
    [[nodiscard]] const Mention* at(FileId file, std::uint32_t offset) const;
};

// What the readers tell. They may tell a place more than once, and the first time counts.
class NameCollector {
public:
    enum class Role : std::uint8_t {
        definition,
        declaration,  // the first is the definition, if there is no other
        use,
        possible_use,  // which counts only if the name is defined
    };

    // `scope` tells the parameters of different templates apart.
    void add(Role role, NameSort sort, Extent where, Extent whole = {}, std::size_t scope = 0);
    void use(Extent where) { add(Role::use, NameSort::rule, where); }
    // Its name and the names in its body. The file is then known to be sound up to its end.
    void add_production(const Production& production, NameSort sort);
    void note_sound_until(Extent end);
    // The reader has given up on the file.
    void note_fault(FileId file) { faulty_.insert(file); }
    // Where the part of a file begins that its reader has not told of. `unbounded` if there is
    // none.
    [[nodiscard]] std::uint32_t unread_from(FileId file) {
        return faulty_.contains(file) ? sound_until_[file] : unbounded;
    }
    // As they are written, of all files.
    [[nodiscard]] std::vector<Extent> definitions() const;
    // The line of this unpaired quote, from its first quote on.
    void doubt_line(std::string_view text, Extent quote);

    // The parts that are told directly.
    [[nodiscard]] NameIndex& index() { return index_; }
    [[nodiscard]] NameIndex finish(const GrammarGraph& graph);

private:
    struct Entry {
        Role role;
        std::size_t scope;
        Mention mention;
    };

    void give_keys();
    void resolve();

    NameIndex index_;
    std::vector<Entry> entries_;
    std::map<FileId, std::uint32_t> sound_until_;
    std::set<FileId> faulty_;
};

// One spelling for all those that the notation takes for the same name.
[[nodiscard]] std::string canonical_name(Notation notation, std::string_view written);

}  // namespace grd
