#include "tools/check/candidates/candidates.hpp"

#include <algorithm>
#include <set>

#include "text/wording.hpp"
#include "tools/transform/transform.hpp"

namespace grd {
namespace {

std::string line_end_of(std::string_view text) {
    return text.find("\r\n") == std::string_view::npos ? "\n" : "\r\n";
}

std::size_t comment_openers_in(std::string_view text) {
    std::size_t count = 0;
    for (const std::string_view opener : {"//", "/*", "(*"}) {
        for (std::size_t at = text.find(opener); at != std::string_view::npos;
             at = text.find(opener, at + 1))
            ++count;
    }
    return count;
}

class CandidateList {
public:
    CandidateList(const Language& language, const Subject& subject)
        : language_(language), graph_(language.written_graph()), subject_(subject) {
        for (const RuleId varied : subject.rules) {
            const RuleId rule = language.graph().unvaried(varied);
            if (index_of(rule) < graph_.rules.size() && !graph_.rules[rule].spells &&
                std::ranges::count(rules_, rule) == 0)
                rules_.push_back(rule);
        }
    }

    std::vector<Remedy> for_finding(const Diagnostic& finding) && {
        const std::string& name = finding.name;
        const std::optional<NodeId> one = written_node(0);
        const std::optional<NodeId> other = written_node(1);
        if (one && other) {
            if (name == "repeated-alternate") add(drop_alternate(graph_, *one, *other));
            if (name == "nullable-repeat")
                add(drop_empty_rounds(language_.written_analysis(), *one));
            if (name == "ell1-conflict") add(share_beginning(graph_, *one));
            if (name == "hidden-left-recursion")
                add(split_alternate(language_.written_analysis(), *one, *other));
        }
        if (name.ends_with("-left-recursion")) add_removal_of_left_recursion();
        if (name == "operator-without-level") add_levels_at(finding.location);
        if (subject_.tokens) add_for_extenders(*subject_.tokens);
        return std::move(candidates_);
    }

private:
    static constexpr std::size_t most_of_a_kind = 3;

    // The text of a template is that of all its instances, so it is left alone.
    [[nodiscard]] std::optional<NodeId> written_node(std::size_t index) const {
        if (index >= subject_.nodes.size()) return std::nullopt;
        const Node& lowered = language_.graph().nodes[subject_.nodes[index]];
        for (const NodeId id : graph_.nodes.ids()) {
            const Node& node = graph_.nodes[id];
            if (node.kind == lowered.kind && node.where.file == lowered.where.file &&
                node.where.span.begin == lowered.where.span.begin &&
                node.where.span.end == lowered.where.span.end)
                return is_plain(node.owner) ? std::optional(id) : std::nullopt;
        }
        return std::nullopt;
    }
    [[nodiscard]] bool is_plain(RuleId rule) const {
        return !graph_.rules[rule].is_instance() && !graph_.rules[rule].spells;
    }

    [[nodiscard]] bool keeps_comments(const TextEdit& edit) const {
        return std::ranges::all_of(graph_.files, [&](const auto& file) {
            return file->name() != edit.file || comment_openers_in(file->text(edit.span)) <=
                                                    comment_openers_in(edit.replacement);
        });
    }

    void add(std::optional<Remedy> remedy) {
        if (!remedy || !std::ranges::all_of(remedy->edits,
                                            [&](const TextEdit& e) { return keeps_comments(e); }))
            return;
        std::ranges::stable_sort(remedy->edits, {}, [](const TextEdit& edit) {
            return std::tie(edit.file, edit.span.begin);
        });
        candidates_.push_back(std::move(*remedy));
    }

    void add_levels_at(const Location& place) {
        for (const RuleId rule : graph_.rules.ids()) {
            if (!is_plain(rule)) continue;
            const auto is_there = [&](NodeId alternate) {
                const Location at = graph_.locate(graph_.nodes[alternate].where);
                return at.line == place.line && at.column == place.column && at.file == place.file;
            };
            if (std::ranges::any_of(graph_.alternates(graph_.rules[rule].body), is_there))
                add(add_levels(graph_, rule));
        }
    }

    void add_for_extenders(const TokenSet& tokens) {
        const std::size_t tried = std::min(rules_.size(), most_of_a_kind);
        for (std::size_t i = 0; i < tried; ++i) {
            if (is_plain(rules_[i])) add(add_levels(graph_, rules_[i]));
        }
        const std::vector<Remedy> levels = candidates_;
        const std::size_t enough = candidates_.size() + most_of_a_kind;
        for (const NodeId id : graph_.nodes.ids()) {
            const Node& node = graph_.nodes[id];
            if (node.kind == NodeKind::terminal && candidates_.size() < enough &&
                is_plain(node.owner) && std::ranges::count(rules_, node.owner) > 0 &&
                language_.written_analysis().sets.first(id).intersects(tokens))
                add(bind_to_nearest(language_, id));
        }

        // An operand that can be left out needs both. A failed trial is dear, so there is only one.
        if (!levels.empty()) add_longest({rules_.front()}, levels.front());
        for (std::size_t i = 0; i < tried; ++i) add_longest({rules_[i]}, {});
        if (rules_.size() > 1) add_longest(rules_, {});
    }

    void add_longest(const std::vector<RuleId>& rules, Remedy first) {
        std::vector<std::string> names;
        names.reserve(rules.size());
        for (const RuleId rule : rules) names.push_back(graph_.rules[rule].name);
        const std::vector<Definition>& definitions = graph_.rules[rules.front()].definitions;
        if (definitions.empty()) return;
        const std::string directive = "LONGEST(" + joined(names, " ") + ")";
        first.edits.push_back(directive_after(graph_, definitions.back().whole, directive));
        add(Remedy{.title = (first.title.empty() ? "add " : first.title + ", and ") + directive,
                   .edits = std::move(first.edits),
                   .trees = Remedy::Trees::fewer});
    }

    // From the first line that differs to the last.
    [[nodiscard]] TextEdit changed_lines(std::string_view old, std::string_view text) const {
        const auto same =
            static_cast<std::size_t>(std::ranges::mismatch(old, text).in1 - old.begin());
        const std::size_t begin = old.substr(0, same).rfind('\n') + 1;
        std::size_t kept = 0;
        for (std::size_t back = 1; begin + back <= std::min(old.size(), text.size()) &&
                                   old[old.size() - back] == text[text.size() - back];
             ++back) {
            if (old[old.size() - back] == '\n') kept = back;
        }
        const Span span{static_cast<std::uint32_t>(begin),
                        static_cast<std::uint32_t>(old.size() - kept)};
        return replacing(graph_, {FileId{}, span},
                         std::string(text.substr(begin, text.size() - kept - begin)));
    }

    // The rewrite can multiply a grammar, and drops actions. Then it is no remedy.
    void add_removal_of_left_recursion() {
        constexpr std::size_t slack = 200;
        if (graph_.files.size() > 1 || graph_.has_templates() || graph_.has_permutations() ||
            &language_.graph() != &graph_)
            return;
        const std::string_view old = graph_.files[FileId{}]->text();
        Diagnostics notes;
        std::string text;
        Limits limits = language_.limits();
        limits.rewritten_items.most =
            std::min(limits.rewritten_items.most, (4 * graph_.nodes.size()) + slack);
        try {
            text = transform(graph_, {.remove_left_recursion = true}, limits, notes);
        } catch (const Failure&) {
            return;
        } catch (const LimitError&) {
            return;
        }
        if (text.size() > (2 * old.size()) + slack ||
            std::ranges::count(notes, Severity::warning, &Diagnostic::severity) > 0)
            return;
        add(Remedy{
            .title = "remove the left recursion, as grdp transform --remove-left-recursion does",
            .edits = {changed_lines(old, text)},
            .sentences = Remedy::Sentences::kept,
            .trees = Remedy::Trees::reshaped});
    }

    const Language& language_;
    const GrammarGraph& graph_;
    const Subject& subject_;
    std::vector<RuleId> rules_;
    std::vector<Remedy> candidates_;
};

}  // namespace

std::vector<Remedy> candidates_for(const Language& language, const Diagnostic& finding,
                                   const Subject& subject) {
    return CandidateList(language, subject).for_finding(finding);
}

TextEdit replacing(const GrammarGraph& graph, Extent where, std::string text) {
    return {graph.files[where.file]->name(), where.span, std::move(text)};
}

TextEdit appending(const GrammarGraph& graph, Extent after, std::string text) {
    return replacing(graph, {after.file, {after.span.end, after.span.end}}, std::move(text));
}

TextEdit directive_after(const GrammarGraph& graph, Extent neighbour, const std::string& text) {
    const std::string_view whole = graph.files[neighbour.file]->text();
    const std::size_t end = std::min(whole.find_first_of("\r\n", neighbour.span.end), whole.size());
    const std::size_t next = std::min(whole.find_first_not_of(" \t", neighbour.span.end), end);
    if (next < end && !whole.substr(next).starts_with("//"))
        return appending(graph, neighbour, " " + text);
    return appending(graph, {neighbour.file, {0, static_cast<std::uint32_t>(end)}},
                     line_end_of(whole) + text);
}

TextEdit directive_before(const GrammarGraph& graph, Extent neighbour, const std::string& text) {
    const std::string_view whole = graph.files[neighbour.file]->text();
    const std::uint32_t begin = neighbour.span.begin;
    const std::size_t next = whole.find_first_not_of(" \t", neighbour.span.end);
    const bool has_own_line =
        (begin == 0 || whole[begin - 1] == '\n') &&
        (next == std::string_view::npos || whole[next] == '\r' || whole[next] == '\n');
    return replacing(graph, {neighbour.file, {begin, begin}},
                     text + (has_own_line ? line_end_of(whole) : " "));
}

}  // namespace grd
