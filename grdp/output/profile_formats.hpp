// Profiles as a table for people, and as the JSON that `transform --order-by` reads back.
#pragma once

#include "tools/profile/profile.hpp"
#include "tools/transform/transform.hpp"

namespace grdp {

[[nodiscard]] std::string profile_as_text(const grd::Profile& profile,
                                          const grd::GrammarGraph& graph);
[[nodiscard]] std::string profile_as_json(const grd::Profile& profile,
                                          const grd::GrammarGraph& graph);
// The sum of the profiles on the file's lines. Throws grd::Failure if it has none.
[[nodiscard]] grd::AlternateUses read_profiles(const grd::Source& file);

}  // namespace grdp
