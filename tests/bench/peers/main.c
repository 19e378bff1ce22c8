/* Runs a flex and Bison recogniser on one file. */
#include <stdio.h>

extern FILE* yyin;
int yyparse(void);

void yyerror(const char* message) {
    fprintf(stderr, "%s\n", message);
}

int main(int argc, char** argv) {
    yyin = argc == 2 ? fopen(argv[1], "rb") : NULL;
    return yyin == NULL ? 2 : yyparse();
}
