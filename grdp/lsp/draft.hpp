// One grammar, from its first file, as the buffers and the disk had it at one moment. Each thing
// is worked out when it is first asked for.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lsp/service.hpp"
#include "notation/names/name_index.hpp"
#include "tools/check/report.hpp"

namespace grdp::lsp {

class Draft {
public:
    // `edited` has texts in place of some files, by their identities.
    Draft(const Workspace& workspace, std::string path,
          std::map<std::string, std::string> edited = {});

    [[nodiscard]] const std::string& path() const { return path_; }
    // Whether each file that it has read, or tried to, is still the same.
    [[nodiscard]] bool is_current() const;

    [[nodiscard]] const grd::NameIndex& names();
    [[nodiscard]] std::optional<grd::FileId> file_at(const std::string& path);

    // Null if the grammar has an error.
    [[nodiscard]] const std::shared_ptr<const grd::Language>& language();
    // The same grammar with another start. Throws grd::Failure.
    [[nodiscard]] std::shared_ptr<const grd::Language> starting_at(const std::string& rule,
                                                                   const grd::Limits& limits);
    // What loading it has to say.
    [[nodiscard]] const grd::Diagnostics& faults();
    // Null if the grammar has an error, or its check met a limit.
    [[nodiscard]] const grd::Report* report();
    // What `check` has to say.
    [[nodiscard]] const grd::Diagnostics& findings();
    // For the finding with this index in the report. The first call tries those of all.
    [[nodiscard]] std::vector<grd::Remedy> remedies_for(std::size_t finding);

    // For its diagnostics. A place that is in no file of it is the start of the first.
    [[nodiscard]] PlaceFinder place_finder();

private:
    struct Read {
        std::optional<std::string> bytes;
        grd::Diagnostics faults;  // if there are no bytes
    };

    [[nodiscard]] Read read_now(const std::string& path) const;
    // These throw grd::Failure.
    [[nodiscard]] const std::string& bytes_of(const std::string& path);
    [[nodiscard]] grd::OpenPart opener();
    [[nodiscard]] std::shared_ptr<const grd::Language> load(grd::LoadSettings settings,
                                                            grd::Diagnostics& warnings);

    const Workspace& workspace_;
    std::string path_;
    std::map<std::string, std::string> edited_;
    std::map<std::string, Read> reads_;
    std::optional<grd::NameIndex> names_;
    std::optional<std::shared_ptr<const grd::Language>> language_;
    grd::Diagnostics faults_;
    bool is_examined_ = false;
    bool has_remedies_ = false;
    std::optional<grd::Report> report_;
};

}  // namespace grdp::lsp
