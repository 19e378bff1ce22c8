// Says what each item of the C on standard input is, going by the typedefs before it.
#include <iostream>
#include <iterator>
#include <set>

#include "typedefs.hpp"

using namespace typedefs_parser;

namespace {

// `rebuilt` asks in the order of the input, so one pass over the items keeps up with it.
Tree settled(const Tree& tree) {
    const auto items = ProgramView{tree.view()}.items();
    auto next = items.begin();
    std::set<std::string_view> types;
    return tree.rebuilt([&](const std::vector<Tree>& readings) {
        const View item = readings[0].view();
        for (; (*next).begin_offset() < item.begin_offset(); ++next) {
            if (const auto definition = (*next).as<TypedefView>())
                types.insert(definition->name().text());
        }
        // The first reading is the declaration, since its alternate is the earlier.
        return types.count(item.children()[0].text()) > 0 ? 0 : 1;
    });
}

}  // namespace

int main() {
    const std::string input(std::istreambuf_iterator<char>(std::cin), {});
    const Result<Tree> result = Parser().parse(input);
    if (result.error) {
        std::cerr << format_error(*result.error, input, "<stdin>");
        return 1;
    }
    const Tree tree = settled(result.value);
    for (const ItemView item : ProgramView{tree.view()}.items()) {
        std::cout << item.begin_place().line << ": " << name_of(item.label());
        if (const auto name = item.name()) std::cout << " of " << name->text();
        std::cout << (item.is_ambiguous() ? ", by the typedefs\n" : "\n");
    }
}
