// A step of the build, which writes the man page and the completions into the current folder.
#include <fstream>
#include <sstream>

#include "commands/limits.hpp"
#include "package/texts.hpp"
#include "program.hpp"

namespace grdp {

std::vector<std::string> parts_of(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

std::string with_backslashes(std::string_view text, std::string_view special) {
    std::string escaped;
    for (const char byte : text) {
        if (special.find(byte) != std::string_view::npos) escaped += '\\';
        escaped += byte;
    }
    return escaped;
}

}  // namespace grdp

int main() {
    using namespace grdp;
    CommonOptions common;
    const auto commands = all_commands();
    Outline outline{.shared = shared_options(common)};
    for (const auto& command : commands)
        outline.subcommands.push_back(
            {command->describe(), own_options(command->describe(), common)});
    CommandLimits limits;
    for (const grd::Limit* limit : limits.all()) outline.limits.emplace_back(limit->name);

    for (const auto& [name, text] :
         {std::pair("grdp.1", man_page(outline)), std::pair("grdp.bash", bash_completion(outline)),
          std::pair("_grdp", zsh_completion(outline)),
          std::pair("grdp.fish", fish_completion(outline))}) {
        if (!(std::ofstream(name) << text).flush()) return 1;
    }
}
