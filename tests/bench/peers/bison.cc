// Runs a flex scanner and a Bison parser that has no actions, on text in place.
#include "corpus.hpp"

extern "C" {
struct yy_buffer_state* yy_scan_buffer(char* text, std::size_t size);
void yy_delete_buffer(yy_buffer_state* buffer);
int yyparse();
void yyerror(const char* /*message*/) {}
}

int main(int count, char** values) {
    return time_corpus({values, values + count}, [](std::string& text) {
        yy_buffer_state* const buffer = yy_scan_buffer(text.data(), text.size() + 2);
        const bool accepted = yyparse() == 0;
        yy_delete_buffer(buffer);
        return accepted;
    });
}
