// Trees as the text of s-expressions, in which only the layout is free.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace grd {

// One layout for all the texts of a tree: a node that does not fit on its line has a line for each
// child.
[[nodiscard]] std::vector<std::string> laid_out(std::string_view sexp);

// Whether an example's tree is written with fields and labels, given both forms of the actual tree.
// It is if it has a field, or a name that only the labelled form has.
[[nodiscard]] bool is_in_labelled_form(std::string_view wanted, std::string_view plain,
                                       std::string_view labelled);

// The lines where the two differ, marked - and +, among a few that they share.
[[nodiscard]] std::string difference_between(const std::vector<std::string>& wanted,
                                             const std::vector<std::string>& actual);

}  // namespace grd
