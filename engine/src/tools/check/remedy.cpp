#include "tools/check/remedy.hpp"

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {

std::string consequences_of(const Remedy& remedy) {
    std::string text = "The language stays the same";
    if (remedy.sentences == Remedy::Sentences::lost) text = "That changes the language";
    if (remedy.sentences == Remedy::Sentences::unknown)
        text = "No sentence was found that it loses, but there may be one";
    if (remedy.sentences == Remedy::Sentences::kept) {
        switch (remedy.trees) {
            case Remedy::Trees::kept: text += ", and so do the trees"; break;
            case Remedy::Trees::reordered:
                text += "; of an ambiguous input another tree may be preferred";
                break;
            case Remedy::Trees::fewer:
                text += "; an ambiguous input keeps fewer trees, maybe not the preferred one";
                break;
            case Remedy::Trees::reshaped: text += "; trees change shape"; break;
        }
    }
    const std::optional<std::string>& lost = remedy.lost_sentence;
    text += lost ? ": it loses  " + (lost->empty() ? "(nothing)" : printable(*lost)) : ".";
    if (remedy.reaches_production) text += "\nThe grammar then selects production mode.";
    return text;
}

std::string with_edits(const std::string& file, std::string_view text,
                       const std::vector<TextEdit>& edits) {
    std::string result;
    std::size_t copied = 0;
    for (const TextEdit& edit : edits) {
        if (edit.file != file) continue;
        result += text.substr(copied, edit.span.begin - copied);
        result += edit.replacement;
        copied = edit.span.end;
    }
    return result += text.substr(copied);
}

}  // namespace grd
