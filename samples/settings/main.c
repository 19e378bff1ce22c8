/* Lists the settings on standard input. It uses no heap: the parser lives in one fixed block. */
#include <stdio.h>

#include "settings.h"

static void print_number(Receiver* self, const char* section, const char* name, double value) {
    printf("%d. %s.%s is %g\n", ++self->count, section, name, value);
}

static void print_text(Receiver* self, const char* section, const char* name, const char* value) {
    printf("%d. %s.%s is \"%s\"\n", ++self->count, section, name, value);
}

int main(void) {
    static char input[4096], block[8192];
    const size_t size = fread(input, 1, sizeof input, stdin);
    Receiver receiver = {print_number, print_text, 0};
    settings_options options = {0};
    settings_parser* parser;
    const settings_error* error;

    if (getchar() != EOF) {
        (void)fputs("the input is too long\n", stderr);
        return 1;
    }
    options.block = block;
    options.block_size = sizeof block;
    options.max_depth = 100;
    parser = settings_create(&options);
    if (parser == NULL) return 1;
    if (settings_run(parser, input, size, &receiver) == SETTINGS_OK) return 0;

    error = settings_last_error(parser);
    (void)fprintf(stderr, "%lu:%lu: %s\n", (unsigned long)error->line, (unsigned long)error->column,
                  error->message);
    return 1;
}
