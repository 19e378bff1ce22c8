// The part of BodyWriter that writes a permutation: a loop with a bit for each member that has
// come.
#include <fmt/format.h>

#include <string>

#include "grammar/permutations.hpp"
#include "notation/bnf/printer.hpp"
#include "tools/generate/body_writer.hpp"

namespace grd {
namespace {

std::string lacks_any_of(const std::string& seen, MemberSet members) {
    return fmt::format(fmt::runtime(count_of_members(members) == 1 ? "({0} & {1:#x}U) == 0"
                                                                   : "({0} & {1:#x}U) != {1:#x}U"),
                       seen, members);
}

}  // namespace

void BodyWriter::write_member(NodeId alternate, std::size_t member, const std::string& seen) {
    code_.comment(bnf::write_node(graph_, alternate) +
                  std::string(mark_of(graph_.nodes[alternate].occurs)));
    code_.line(fmt::format("{} |= {:#x}U;", seen, bit_of_member(member)));
    write_alternate(alternate);
}

void BodyWriter::write_guided_members(NodeId bracket, const std::string& seen) {
    const std::string way = fmt::format("way_{}_", loops_);
    // After the last member, stopping is no choice, and the planner has noted none.
    if (const Permutation permutation = permutation_of(graph_, bracket);
        permutation.repeatable == 0)
        code_.line(fmt::format("if ({} == {:#x}U) break;", seen, permutation.all));
    code_.line(
        fmt::format("const int {} = {};", way, question_for(plan_.phrase_at(bracket), seen)));
    code_.line(fmt::format("if ({} == 0) break;", way));
    if (const auto separator = graph_.nodes[bracket].separator()) {
        code_.open(fmt::format("if ({} != 0)", seen));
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
void BodyWriter::write_predicted_members(NodeId bracket, const std::string& seen) {
    const GrammarSets& sets = plan_.analysis.sets;
    const Permutation permutation = permutation_of(graph_, bracket);
    const std::string fail =
        fmt::format("in_.fail({});", qualified(names_.numbered_set(TokenSet(graph_))));
    const auto separator = graph_.nodes[bracket].separator();
    const auto fail_if = [&](const std::string& test) {
        code_.line(fmt::format("if ({}) {}", test, fail));
    };
    if (separator) {
        const std::string is_open = permutation.repeatable != 0
                                        ? ""
                                        : fmt::format("{} == {:#x}U || ", seen, permutation.all);
        code_.open(fmt::format("if ({} != 0)", seen));
        code_.open(fmt::format("if ({}!{})", is_open, test_for(sets.first(*separator))));
        if (permutation.required != 0) fail_if(lacks_any_of(seen, permutation.required));
        code_.line("break;");
        code_.close();
        write_item(*separator);
        code_.close();
    }
    const NodeList& members = graph_.alternates(bracket);
    for (std::size_t member = 0; member < members.size(); ++member) {
        const std::string is_allowed = permutation.allows(permutation.all, member)
                                           ? ""
                                           : lacks_any_of(seen, bit_of_member(member)) + " && ";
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
        fail_if(seen + " != 0");
    } else if (permutation.required != 0) {
        fail_if(lacks_any_of(seen, permutation.required));
    } else if (!permutation.may_be_empty) {
        fail_if(seen + " == 0");
    }
    code_.line("break;");
}

void BodyWriter::write_permutation(NodeId bracket) {
    const std::string seen = fmt::format("seen_{}_", ++loops_);
    code_.open(fmt::format("for ([[maybe_unused]] std::uint64_t {} = 0;;)", seen));
    if (plan_.is_guided(plan_.phrase_at(bracket))) {
        write_guided_members(bracket, seen);
    } else {
        write_predicted_members(bracket, seen);
    }
    code_.close();
    --loops_;
}

}  // namespace grd
