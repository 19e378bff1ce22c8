// The part of BodyWriter that writes brackets, as conditions and loops.
#include <fmt/core.h>

#include "tools/generate/body_writer.hpp"

namespace grd {

void BodyWriter::write_bracket(NodeId bracket) {
    const Node& node = graph_.nodes[bracket];
    const PhraseId id = plan_.phrase_at(bracket);
    const Phrase& phrase = plan_.analysis.phrases[id];
    const Branches branches = branches_of(bracket);
    const auto& default_action = annotations_of(node).action;
    const bool has_default = runs_ && node.min == 0 && default_action;
    const Statements skip = [&] {
        if (has_default) write_action(default_action.value_or(Action{}));
    };
    const bool is_plain = !plan_.is_guided(id) && !has_default;
    const Statements round = [&] { write_token_switch(branches, {}); };

    if (branches.empty() || (phrase.max == 1 && node.min == 1)) {
        code_.open("");
        branches.empty() ? skip() : write_choice(id, branches, {});
        code_.close();
    } else if (phrase.max == 1 && is_plain && branches.size() == 1) {
        code_.open(fmt::format("if ({})", test_for(branches[0].first)));
        round();
        code_.close();
    } else if (phrase.max == 1) {
        write_choice(id, branches, skip);
    } else if (!is_plain || node.min > 1 || phrase.max != unbounded ||
               (node.separator() &&
                (graph_.scannerless || graph_.nodes[node.children[1]].opening ||
                 graph_.nodes[node.children[1]].naming.field != FieldId::none))) {
        write_counted_loop(bracket, branches);
    } else if (node.min == 0 && !node.separator()) {
        code_.open(fmt::format("while ({})", test_for(first_of(branches))));
        round();
        code_.close();
    } else {
        const auto separator = node.separator();
        if (node.min == 0) code_.open(fmt::format("if ({})", test_for(first_of(branches))));
        code_.open("do");
        round();
        code_.close(fmt::format(
            " while ({});",
            separator ? dialect_.ask("accept", named(plan_.analysis.sets.first(*separator)))
                      : test_for(first_of(branches))));
        if (node.min == 0) code_.close();
    }
}

// The form that serves every loop.
void BodyWriter::write_counted_loop(NodeId bracket, const Branches& branches) {
    const Node& node = graph_.nodes[bracket];
    const PhraseId id = plan_.phrase_at(bracket);
    const auto separator = node.separator();
    const std::string done = fmt::format("done_{}_", ++loops_);
    const std::string way = fmt::format("way_{}_", loops_);
    const std::size_t depth = code_.depth();
    dialect_.open_loop(
        Dialect::Type::count, {done},
        fmt::format("{1}; ++{0}", done,
                    node.max == unbounded ? "" : fmt::format(" {} < {}", done, node.max)));
    std::string stops = way + " == 0";
    if (plan_.is_guided(id)) {
        code_.line(fmt::format("const int {} = {};", way, question_for(id, {done})));
    } else {
        std::string goes_on =
            test_for(separator ? plan_.analysis.sets.first(*separator) : first_of(branches));
        if (separator && node.min == 0)
            goes_on =
                fmt::format("({} == 0 ? {} : {})", done, test_for(first_of(branches)), goes_on);
        stops = (node.min == 0 ? "!" : fmt::format("{} >= {} && !", done, node.min)) + goes_on;
    }
    code_.open("if (" + stops + ")");
    if (const auto& action = annotations_of(node).action; runs_ && node.min == 0 && action) {
        code_.open(fmt::format("if ({} == 0)", done));
        write_action(*action);
        code_.close();
    }
    code_.line("break;");
    code_.close();
    if (separator) {
        code_.open(fmt::format("if ({} > 0)", done));
        write_item(*separator);
        code_.close();
    }
    plan_.is_guided(id) ? write_guided_switch(way, branches, {}) : write_token_switch(branches, {});
    code_.close_to(depth);
    --loops_;
}

}  // namespace grd
