// The part of BodyWriter that writes a permutation: a loop with a bit for each member that has
// come.
#include <fmt/format.h>

#include <string>

#include "grammar/permutations.hpp"
#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/generate/body_writer.hpp"

namespace grd {

class BodyWriter::Seen {
public:
    Seen(std::size_t loop, std::size_t members, std::size_t width) : width_(width) {
        for (std::size_t first = 0; first < members; first += width)
            words_.push_back(fmt::format("seen_{}_{}", loop, first == 0 ? "" : "high_"));
    }

    [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
    [[nodiscard]] std::string adding(std::size_t member) const {
        return fmt::format("{} |= {:#x}U;", words_[member / width_],
                           bit_of_member(member % width_));
    }
    [[nodiscard]] std::string is(MemberSet members) const {
        return each("{0} == {1:#x}U", " && ", members, true);
    }
    [[nodiscard]] std::string has_any() const { return each("{0} != {1}", " || ", 0, true); }
    [[nodiscard]] std::string lacks_any_of(MemberSet members) const {
        return each(
            count_of_members(members) == 1 ? "({0} & {1:#x}U) == 0" : "({0} & {1:#x}U) != {1:#x}U",
            " || ", members, false);
    }

private:
    // The test for each word and its part of the members.
    [[nodiscard]] std::string each(const char* test, std::string_view between, MemberSet members,
                                   bool with_empty_parts) const {
        std::vector<std::string> tests;
        for (std::size_t i = 0; i < words_.size(); ++i) {
            const MemberSet part = (members >> (i * width_)) & (~MemberSet{0} >> (64 - width_));
            if (part != 0 || with_empty_parts)
                tests.push_back(fmt::format(fmt::runtime(test), words_[i], part));
        }
        return tests.size() == 1 ? tests[0] : "(" + joined(tests, between) + ")";
    }

    std::size_t width_;
    std::vector<std::string> words_;
};

void BodyWriter::write_member(NodeId alternate, std::size_t member, const Seen& seen) {
    code_.comment(bnf::write_node(graph_, alternate) +
                  std::string(mark_of(graph_.nodes[alternate].occurs)));
    code_.line(seen.adding(member));
    write_alternate(alternate);
}

void BodyWriter::write_guided_members(NodeId bracket, const Seen& seen) {
    const std::string way = fmt::format("way_{}_", loops_);
    // After the last member, stopping is no choice, and the planner has noted none.
    if (const Permutation permutation = permutation_of(graph_, bracket);
        permutation.repeatable == 0)
        code_.line(fmt::format("if ({}) break;", seen.is(permutation.all)));
    dialect_.make_room_to_declare();
    code_.line(fmt::format("const int {} = {};", way,
                           question_for(plan_.phrase_at(bracket), seen.words())));
    code_.line(fmt::format("if ({} == 0) break;", way));
    if (const auto separator = graph_.nodes[bracket].separator()) {
        code_.open(fmt::format("if ({})", seen.has_any()));
        write_item(*separator);
        code_.close();
    }
    code_.open("switch (" + way + ")");
    const NodeList& members = graph_.alternates(bracket);
    for (std::size_t member = 0; member < members.size(); ++member)
        write_case({fmt::format("case {}", plan_.number_of(members[member]))},
                   [&] { write_member(members[member], member, seen); });
    code_.line("default: break;");
    code_.close();
}

// Each test that fails notes its tokens as expected, so a failure has none to add.
void BodyWriter::write_predicted_members(NodeId bracket, const Seen& seen) {
    const GrammarSets& sets = plan_.analysis.sets;
    const Permutation permutation = permutation_of(graph_, bracket);
    const std::string fail = dialect_.ask("fail", dialect_.set(TokenSet(graph_))) + ";";
    const auto separator = graph_.nodes[bracket].separator();
    const auto fail_if = [&](const std::string& test) {
        code_.line(fmt::format("if ({}) {}", test, fail));
    };
    if (separator) {
        const std::string is_open =
            permutation.repeatable != 0 ? "" : seen.is(permutation.all) + " || ";
        code_.open(fmt::format("if ({})", seen.has_any()));
        code_.open(fmt::format("if ({}!{})", is_open, test_for(sets.first(*separator))));
        if (permutation.required != 0) fail_if(seen.lacks_any_of(permutation.required));
        code_.line("break;");
        code_.close();
        write_item(*separator);
        code_.close();
    }
    const NodeList& members = graph_.alternates(bracket);
    for (std::size_t member = 0; member < members.size(); ++member) {
        const std::string is_allowed = permutation.allows(permutation.all, member)
                                           ? ""
                                           : seen.lacks_any_of(bit_of_member(member)) + " && ";
        code_.open(fmt::format("if ({}{})", is_allowed, test_for(sets.first(members[member]))));
        write_member(members[member], member, seen);
        code_.line("continue;");
        code_.close();
    }
    if (separator && !permutation.may_be_empty) {
        code_.line(fail);
        return;
    }
    if (separator) {
        fail_if(seen.has_any());
    } else if (permutation.required != 0) {
        fail_if(seen.lacks_any_of(permutation.required));
    } else if (!permutation.may_be_empty) {
        fail_if(seen.is(0));
    }
    code_.line("break;");
}

void BodyWriter::write_permutation(NodeId bracket) {
    const Seen seen(++loops_, graph_.alternates(bracket).size(), dialect_.members_in_a_word());
    const std::size_t depth = code_.depth();
    dialect_.open_loop(Dialect::Type::members, seen.words(), ";");
    if (plan_.is_guided(plan_.phrase_at(bracket))) {
        write_guided_members(bracket, seen);
    } else {
        write_predicted_members(bracket, seen);
    }
    code_.close_to(depth);
    --loops_;
}

}  // namespace grd
