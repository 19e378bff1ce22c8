/* The program: PROGRAM [--quiet] [--labels] [--max-depth N] FILE... */

typedef struct {
    int is_quiet, has_labels;
} grd_switches;

/* As a JSON string. DEL and the C1 controls are escaped too, since they can act on a terminal. */
static void grd_print_text(const grd_byte* p, const grd_byte* end) {
    const char* const special = "\"\\\n\r\t\b\f";
    for (putchar('"'); p != end; ++p) {
#if WITH_BYTES
        const int is_c1 = *p >= 0x80 && *p < 0xA0;
        if (*p >= 0xA0) {
            printf("%c%c", 0xC0 | *p >> 6, *p & 0xBF);
            continue;
        }
#else
        const int is_c1 = *p == 0xC2 && p + 1 != end && p[1] < 0xA0;
        p += is_c1;
#endif
        if (!is_c1 && *p >= ' ' && *p != '"' && *p != '\\' && *p != 0x7F) {
            putchar(*p);
        } else if (*p != 0 && strchr(special, *p)) {
            printf("\\%c", "\"\\nrtbf"[strchr(special, *p) - special]);
        } else {
            printf("\\u%04x", (unsigned)*p);
        }
    }
    putchar('"');
}

static void grd_print_tree(grd_parser* in) {
    const grd_byte* const text = (const grd_byte*)in->input;
    const int has_labels = in->job;
    GRD_LIST(const grd_node*) pending = {NULL, 0, 0}; /* NULL closes a rule */
    for (*GRD_ADD(in, pending) = in->unattached.items; pending.count > 0;) {
        const grd_node* const node = GRD_POP(pending);
        unsigned i;
        if (node != in->unattached.items) putchar(node ? ' ' : ')');
        if (!node) continue;
        if (has_labels && node->field != 0) printf("%s:", grd_field_name(node->field));
        if (!node->is_token || node->child_count > 0) {
            putchar('(');
            *GRD_ADD(in, pending) = NULL;
        }
        if (node->is_token) {
            grd_print_text(text + node->begin, text + node->end);
        } else {
            fputs(has_labels && node->label != 0 ? grd_label_name(node->label)
                                                 : grd_kind_name(node->kind),
                  stdout);
        }
        for (i = node->child_count; i-- > 0;) *GRD_ADD(in, pending) = &node->children[i];
    }
    putchar('\n');
}

/* These three return the exit code. */
static int grd_answer(grd_parser* parser, const char* path, const char* text, size_t size,
                      grd_switches switches) {
    const grd_node* root;
    int status = GRD_OK;
#if WITH_ACTIONS
    status = grd_with_defaults(parser, text, size);
#else
    if (switches.is_quiet) status = grd_recognise(parser, text, size);
#endif
    if (status == GRD_OK && !switches.is_quiet) status = grd_parse(parser, text, size, &root);
    parser->job = switches.has_labels;
    if (status == GRD_OK && !switches.is_quiet) status = grd_attempt(parser, grd_print_tree);
    if (status == GRD_OK) return 0;
    fflush(stdout);
    if (status == GRD_OUT_OF_MEMORY) {
        fputs("error: ran out of memory\n", stderr);
        return 3;
    }
    fprintf(stderr, "%s:%lu:%lu: error: %s%s\n", strcmp(path, "-") == 0 ? "<stdin>" : path,
            (unsigned long)parser->error.line, (unsigned long)parser->error.column,
            parser->error.message, status == GRD_TOO_DEEP ? ", as does --max-depth N" : "");
    return status == GRD_TOO_DEEP ? 3 : 1;
}

static int grd_answer_file(grd_parser* parser, const char* path, grd_switches switches) {
    FILE* const file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    char *text = NULL, *larger = NULL;
    size_t size = 0, room = 0;
    int code = 2;
    while (file && size == room) {
        room = 2 * room + 16384;
        larger = room > size ? (char*)realloc(text, room) : NULL;
        if (!larger) break;
        text = larger;
        size += fread(text + size, 1, room - size, file);
    }
    if (!file || ferror(file)) {
        fprintf(stderr, "error: cannot read '%s': %s\n", path, strerror(errno));
    } else if (!larger) {
        fputs("error: ran out of memory\n", stderr);
        code = 3;
    } else {
        code = grd_answer(parser, path, text, size, switches);
    }
    if (file && file != stdin) fclose(file);
    free(text);
    return code;
}

int main(int count, char** arguments) {
    grd_options options = {NULL, NULL, NULL, 0, 0, 0};
    grd_switches switches = {0, 0};
    grd_parser* parser;
    int paths = 0, is_usable = 1, worst = 0, i;
    for (i = 1; i < count; ++i) {
        if (strcmp(arguments[i], "--quiet") == 0) {
            switches.is_quiet = 1;
        } else if (strcmp(arguments[i], "--labels") == 0) {
            switches.has_labels = 1;
        } else if (strcmp(arguments[i], "--max-depth") == 0 && i + 1 < count) {
            char* rest;
            options.max_depth = strtoul(arguments[++i], &rest, 10);
            if (*rest != 0 || options.max_depth == 0) is_usable = 0;
        } else {
            if (strncmp(arguments[i], "--", 2) == 0) is_usable = 0;
            arguments[++paths] = arguments[i];
        }
    }
    if (!is_usable || paths == 0) {
        fprintf(stderr, "usage: %s [--quiet] [--labels] [--max-depth N] FILE...\n",
                count > 0 ? arguments[0] : "parser");
        return 2;
    }
    parser = grd_create(&options);
    if (!parser) {
        fputs("error: ran out of memory\n", stderr);
        return 3;
    }
    for (i = 1; i <= paths; ++i) {
        const int code = grd_answer_file(parser, arguments[i], switches);
        if (code > worst) worst = code;
    }
    grd_destroy(parser);
    if (fflush(stdout) == 0 && !ferror(stdout)) return worst;
    fputs("error: cannot write to standard output\n", stderr);
    return 2;
}
