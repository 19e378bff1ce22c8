// Checks JSON with PEGTL's own grammar, and no actions.
#include <tao/pegtl.hpp>
#include <tao/pegtl/contrib/json.hpp>

#include "corpus.hpp"

int main(int count, char** values) {
    namespace peg = tao::pegtl;
    return time_corpus({values, values + count}, [](const std::string& text) {
        peg::memory_input<peg::tracking_mode::lazy> input(text, "");
        return peg::parse<peg::seq<peg::json::text, peg::eof>>(input);
    });
}
