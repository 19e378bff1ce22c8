/* Defines P(answer), for the parser whose prefix P gives. It is included once for each parser. */

static void P(print)(const P(node) * node, int* is_ambiguous) {
    unsigned i;
    *is_ambiguous |= node->is_ambiguous;
    say("(%s:%s#%s@%u-%u", P(field_name)(node->field), P(kind_name)(node->kind),
        P(label_name)(node->label), node->begin, node->end);
    for (i = 0; i < node->child_count; ++i) P(print)(&node->children[i], is_ambiguous);
    say(")");
}

/* Writes one answer to `said`, and returns whether there was memory for it. */
static int P(try)(P(options) options, const char* text, size_t size) {
    P(parser)* const parser = P(create)(&options);
    const P(node)* root = NULL;
    int status = parser ? (int)P(recognise)(parser, text, size) : OUT_OF_MEMORY, is_ambiguous = 0;
    const int verdict = status;
    size_t i;
    said_size = 0;
    if (status != OUT_OF_MEMORY) status = P(parse)(parser, text, size, &root);
    if (status != OUT_OF_MEMORY && status != verdict) say("the verdicts differ ");
    if (status == 0) {
        P(print)(root, &is_ambiguous);
        say(is_ambiguous ? " ambiguous" : "");
#ifdef RUNS
        say(" ");
        status = P(run)(parser, text, size);
#endif
    } else if (status != OUT_OF_MEMORY) {
        const P(error)* const error = P(last_error)(parser);
        const char* const words = strstr(error->message, "; expected");
        say("%lu:%lu %s", (unsigned long)error->line, (unsigned long)error->column, error->found);
        for (i = 0; i < error->expected_count; ++i) say(" %s", error->expected[i]);
        say("\t%s", words ? words : "");
    }
    P(destroy)(parser);
    return status != OUT_OF_MEMORY;
}

/* With `is_starved`, it also fails each allocation in turn, and tries fixed blocks of rising size.
 */
static void P(answer)(const char* text, size_t size, int is_starved) {
    P(options) options = {counted, NULL, NULL, 0, 0, 1};
    unsigned long allocations, failing;
    ration(0);
    P(try)(options, text, size);
    keep_answer();
    allocations = made;
    for (failing = 1; is_starved && failing <= allocations; ++failing) {
        ration(failing);
        require(!P(try)(options, text, size), "a failed allocation went unnoticed");
    }
    ration(0);
    options.reallocate = NULL;
    for (options.block_size = 1; is_starved; options.block_size += options.block_size / 4 + 7) {
        char* const block = (char*)malloc(options.block_size + 1);
        options.block = block + 1;
        is_starved = !P(try)(options, text, size);
        free(block);
        if (!is_starved) require(strcmp(said, kept) == 0, "a fixed block gives another answer");
    }
    puts(kept);
}

#undef P
#undef RUNS
