/* The passes, in order, and the public functions. */

static void grd_begin_input(grd_parser* in) {
    const size_t size = (size_t)(in->limit - in->text);
#if WITH_BYTE_ORDER_MARK
    if (size >= 3 && memcmp(in->text, "\357\273\277", 3) == 0) in->start = 3;
#endif
#if WITH_CR_AS_LF
    /* A text whose lines end in CR alone reads like one with LF. */
    if (!memchr(in->text, '\n', size) && memchr(in->text, '\r', size)) {
        grd_byte* const copy = (grd_byte*)grd_resize(in, NULL, size, 1);
        size_t i;
        for (i = 0; i < size; ++i) copy[i] = in->text[i] == '\r' ? '\n' : in->text[i];
        in->text = copy;
        in->limit = copy + size;
    }
#endif
    (void)size;
#if WITH_TOKEN_LIST
    grd_scan_all(in);
#endif
}

static void grd_build_tree(grd_parser* in) {
    grd_plan(in);
    grd_rewind(in, GRD_BUILD_TREE);
    grd_descend(in);
#if WITH_SHAPING
    grd_shape(in);
#endif
#if WITH_PRUNING
    grd_prune(in);
#endif
#if WITH_FOREST
    if (in->ambiguous.count > 0) grd_mark_ambiguous(in, in->unattached.items);
#endif
}

#if WITH_ACTIONS
static void grd_prepare_actions(grd_parser* in) {
    in->job = GRD_RUN_ACTIONS;
    grd_plan(in);
}
#endif

static void grd_explain_syntax(grd_parser* in) {
    grd_find_expected(in);
    grd_word_error(in, GRD_SYNTAX_ERROR);
}

static void grd_explain_depth(grd_parser* in) {
    grd_word_error(in, GRD_TOO_DEEP);
}

static void grd_forget(grd_parser* in) {
    const grd_options options = in->options;
    while (in->blocks) grd_release(in, in->blocks + 1);
    memset(in, 0, sizeof *in);
    in->options = options;
}

static grd_status grd_process(grd_parser* in, const char* text, size_t size,
                              void (*work)(grd_parser*), void* call) {
    const size_t max_depth = in->options.max_depth;
    const int is_too_large = size >= UINT_MAX || size >= GRD_NONE;
    int status = GRD_OUT_OF_MEMORY;
    grd_forget(in);
    in->input = size > 0 ? text : "";
    in->text = (const grd_byte*)in->input;
    in->max_depth = max_depth == 0 ? 10000 : max_depth < GRD_NONE ? (grd_word)max_depth : GRD_NONE;
    in->place = GRD_NONE;
#if WITH_ACTIONS
    in->call = call;
#endif
    (void)call;
    if (!is_too_large) {
        in->limit = in->text + size;
        status = grd_attempt(in, grd_begin_input);
    }
    if (status == GRD_OK) status = grd_attempt(in, work);
    if (status == GRD_OK) return GRD_OK;
    in->place = in->position;
    if ((status == GRD_SYNTAX_ERROR && grd_attempt(in, grd_explain_syntax) != GRD_OK) ||
        (status == GRD_TOO_DEEP && grd_attempt(in, grd_explain_depth) != GRD_OK))
        status = GRD_OUT_OF_MEMORY;
    if (status == GRD_OUT_OF_MEMORY) grd_forget(in);
    in->error.message = status != GRD_OUT_OF_MEMORY ? in->message.items
                        : is_too_large              ? "the input is too large"
                                                    : "ran out of memory";
    if (!in->error.found) in->error.found = "";
    in->error.line = in->error.column = 1;
    if (status != GRD_OUT_OF_MEMORY)
        grd_count_lines(in, in->start, in->error.offset, &in->error.line, &in->error.column);
    return (grd_status)status;
}

grd_parser* grd_create(const grd_options* given) {
    grd_options options = {NULL, NULL, NULL, 0, 0, 0};
    grd_parser* parser = NULL;
    if (given) options = *given;
#ifndef GRD_NO_HEAP
    if (!options.reallocate) options.reallocate = grd_use_heap;
#endif
    if (options.block) {
        const size_t gap = GRD_ROUNDED((size_t)options.block) - (size_t)options.block;
        if (options.block_size >= gap + GRD_ROUNDED(sizeof *parser))
            parser = (grd_parser*)(void*)((char*)options.block + gap);
    } else if (options.reallocate) {
        parser = (grd_parser*)options.reallocate(options.user, NULL, 0, sizeof *parser);
    }
    if (!parser) return NULL;
    memset(parser, 0, sizeof *parser);
    parser->options = options;
    return parser;
}

void grd_destroy(grd_parser* parser) {
    if (!parser) return;
    grd_forget(parser);
    if (!parser->options.block)
        parser->options.reallocate(parser->options.user, parser, sizeof *parser, 0);
}

grd_status grd_recognise(grd_parser* parser, const char* text, size_t size) {
    return grd_process(parser, text, size, grd_check, NULL);
}

grd_status grd_parse(grd_parser* parser, const char* text, size_t size, const grd_node** root) {
    const grd_status status = grd_process(parser, text, size, grd_build_tree, NULL);
    *root = status == GRD_OK ? parser->unattached.items : NULL;
    return status;
}

const grd_error* grd_last_error(const grd_parser* parser) {
    return parser->error.message ? &parser->error : NULL;
}

const char* grd_kind_name(unsigned kind) {
    return kind < GRD_COUNT(grd_kind_names) ? grd_text(grd_kind_names[kind]) : NULL;
}

const char* grd_field_name(unsigned field) {
    return field < GRD_COUNT(grd_field_names) ? grd_text(grd_field_names[field]) : NULL;
}

const char* grd_label_name(unsigned label) {
    return label < GRD_COUNT(grd_label_names) ? grd_text(grd_label_names[label]) : NULL;
}
