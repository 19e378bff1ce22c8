// ANTLR makes a class of each label and a member of each field, so it refuses many that other
// notations allow.
#pragma once

#include <string>

#include "notation/writing/export.hpp"

namespace grd::antlr {

// Renames, with a warning, the labels and fields that ANTLR would refuse, labels all the alternates
// of a rule that has any label, and ends each field in `=`, or in `+=` if it can occur twice.
// `start` is the name of a rule that will be added, if any.
void fit_labels(ExportedGrammar& grammar, const std::string& start, const Translation& translation);

}  // namespace grd::antlr
