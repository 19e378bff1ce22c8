/* Turns indentation into NEWLINE, INDENT and DEDENT tokens, by the rules of Python's reference
   manual. A block that opens inside brackets lies on a base: an entry for the line of its opener,
   which keeps the count of the brackets. */

enum { GRD_NO_ROLE, GRD_LINE_END, GRD_OPENS, GRD_CLOSES, GRD_OPENS_BLOCK };

/* Measured with tab stops of 8 and of 1. */
typedef struct {
    size_t wide, narrow, brackets;
} grd_indentation;

typedef struct {
    const unsigned short* tokens; /* as they were scanned */
    const grd_span* spans;
    grd_word last;
    GRD_LIST(grd_indentation) blocks;
    size_t brackets, bases;
    grd_word line_start, last_end;
    int is_in_line;
} grd_layout;

#define GRD_ROLE_AT(layout, at) (grd_roles[(layout)->tokens[at]] & 3)

static grd_indentation grd_indentation_of(const grd_parser* in, grd_word from, grd_word to) {
    grd_indentation found = {0, 0, 0};
    for (; from < to && in->text[from] != 0 && strchr(" \t\f", in->text[from]); ++from) {
        found.wide = in->text[from] == '\t' ? (found.wide / 8 + 1) * 8 : found.wide + 1;
        ++found.narrow;
        if (in->text[from] == '\f') found.wide = found.narrow = 0;
    }
    return found;
}

static int grd_is_deeper(grd_indentation one, grd_indentation other) {
    return one.wide > other.wide && one.narrow > other.narrow;
}

static void grd_lay(grd_parser* in, grd_layout* layout, unsigned token, grd_word begin,
                    grd_word end) {
    grd_keep_token(in, token, begin, layout->last_end = end);
}

static void grd_end_line(grd_parser* in, grd_layout* layout, grd_word begin, grd_word end) {
    if (layout->is_in_line) grd_lay(in, layout, GRD_NEWLINE, begin, end);
    layout->is_in_line = 0;
    layout->line_start = end;
}

/* At a line end after a block's opener. The next token must be deeper, and no closer. */
static void grd_try_inner_block(grd_parser* in, grd_layout* layout, grd_word next) {
    grd_word line = layout->last_end;
    grd_indentation base;
    while (next < layout->last && GRD_ROLE_AT(layout, next) == GRD_LINE_END) ++next;
    if (next == layout->last || GRD_ROLE_AT(layout, next) == GRD_CLOSES) return;
    while (line > in->start && in->text[line - 1] != '\n' && in->text[line - 1] != '\r') --line;
    base = grd_indentation_of(in, line, layout->last_end);
    if (!grd_is_deeper(
            grd_indentation_of(in, layout->spans[next - 1].end, layout->spans[next].begin), base))
        return;
    base.brackets = layout->brackets;
    layout->brackets = 0;
    ++layout->bases;
    *GRD_ADD(in, layout->blocks) = base;
}

/* Until there are `kept` blocks, or a base has been reached. */
static void grd_dedent_to(grd_parser* in, grd_layout* layout, grd_word kept, grd_word at) {
    while (layout->blocks.count > kept && GRD_LAST(layout->blocks).brackets == 0) {
        grd_lay(in, layout, GRD_DEDENT, at, at);
        --layout->blocks.count;
    }
    if (GRD_LAST(layout->blocks).brackets == 0) return;
    layout->brackets = GRD_POP(layout->blocks).brackets;
    --layout->bases;
    layout->is_in_line = 1;
}

static void grd_end_blocks(grd_parser* in, grd_layout* layout, grd_word at) {
    grd_end_line(in, layout, at, at);
    grd_dedent_to(in, layout, 1, at);
}

/* Before each token. Returns 0 if the scan ends here. */
static int grd_begin_line(grd_parser* in, grd_layout* layout, grd_word at) {
    const grd_indentation* block = &GRD_LAST(layout->blocks);
    grd_indentation line;
    if (layout->is_in_line) return 1;
    layout->is_in_line = 1;
    line = grd_indentation_of(in, layout->line_start, at);
    if (grd_is_deeper(line, *block)) {
        *GRD_ADD(in, layout->blocks) = line;
        grd_lay(in, layout, GRD_INDENT, at, at);
        return 1;
    }
    while (block->brackets == 0 && block->wide > line.wide) --block;
    if (block->brackets > 0 || (block->wide == line.wide && block->narrow == line.narrow)) {
        grd_dedent_to(in, layout, (grd_word)(block - layout->blocks.items) + 1, at);
        return 1;
    }
    in->fault = block->wide == line.wide || block == &GRD_LAST(layout->blocks)
                    ? "this line mixes tabs and spaces in another way than the lines before it"
                    : "this line is indented less than the one before, but matches no outer level";
    grd_keep_token(in, grd_tok_none, at, at);
    return 0;
}

static void grd_lay_all(grd_parser* in, grd_layout* layout) {
    const grd_span last = layout->spans[layout->last];
    grd_word at;
    for (at = 1; at < layout->last; ++at) {
        const grd_span span = layout->spans[at];
        const int role = GRD_ROLE_AT(layout, at);
        if (role == GRD_LINE_END) {
            if (layout->brackets > 0 && (grd_roles[layout->tokens[at - 1]] & GRD_OPENS_BLOCK))
                grd_try_inner_block(in, layout, at);
            if (layout->brackets == 0) grd_end_line(in, layout, span.begin, span.end);
            continue;
        }
        if (role == GRD_CLOSES && layout->brackets == 0 && layout->bases > 0)
            grd_end_blocks(in, layout, span.begin);
        if (!grd_begin_line(in, layout, span.begin)) return;
        if (role == GRD_OPENS) ++layout->brackets;
        if (role == GRD_CLOSES && layout->brackets > 0) --layout->brackets;
        grd_lay(in, layout, layout->tokens[at], span.begin, span.end);
    }
    if (layout->tokens[at] == grd_tok_none) {
        if (grd_begin_line(in, layout, last.begin))
            grd_keep_token(in, grd_tok_none, last.begin, last.end);
        return;
    }
    if (layout->brackets == 0 && in->tokens.count > 1) grd_end_blocks(in, layout, layout->last_end);
    grd_keep_token(in, grd_tok_end, last.begin, last.end);
}

static void grd_apply_layout(grd_parser* in) {
    unsigned short* const tokens = in->tokens.items;
    grd_span* const spans = in->spans.items;
    grd_layout layout;
    memset(&layout, 0, sizeof layout);
    layout.tokens = tokens;
    layout.spans = spans;
    layout.last = in->tokens.count - 1;
    layout.line_start = layout.last_end = in->start;
    *GRD_ADD(in, layout.blocks) = grd_indentation_of(in, 0, 0);
    memset(&in->tokens, 0, sizeof in->tokens);
    memset(&in->spans, 0, sizeof in->spans);
    grd_keep_token(in, GRD_ANY, 0, 0);
    grd_lay_all(in, &layout);
    grd_release(in, tokens);
    grd_release(in, spans);
    grd_release(in, layout.blocks.items);
}
