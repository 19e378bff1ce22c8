// Checks a JSON file with PEGTL's own grammar, and no actions.
#include <tao/pegtl.hpp>
#include <tao/pegtl/contrib/json.hpp>

int main(int, char** arguments) {
    namespace peg = tao::pegtl;
    peg::file_input<peg::tracking_mode::lazy> input(arguments[1]);
    return peg::parse<peg::seq<peg::json::text, peg::eof>>(input) ? 0 : 1;
}
