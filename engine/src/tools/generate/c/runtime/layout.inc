/* Turns indentation into NEWLINE, INDENT and DEDENT tokens, by the rules of Python's reference
   manual. A block that opens inside brackets lies on a base: an entry for the line of its opener,
   which keeps the count of the brackets. The stack of blocks is linked, and no entry changes, so a
   copy of the state can go its own way. */

enum { GRD_NO_ROLE, GRD_LINE_END, GRD_OPENS, GRD_CLOSES, GRD_OPENS_BLOCK };

/* It begins as all zeros. */
typedef struct {
    grd_word top; /* in `indentations`, from 1; 0 is the outermost block */
    grd_word brackets, bases;
    grd_word line_start, last_end;
    /* A line end after a block's opener inside brackets. The next token says whether it counts. */
    grd_span doubtful;
    int is_in_line, follows_opener;
} grd_layout;

static grd_indentation grd_indentation_of(const grd_parser* in, grd_word from, grd_word to) {
    grd_indentation found = {0, 0, 0, 0};
    if (from < in->start) from = in->start;
    for (; from < to && in->text[from] != 0 && strchr(" \t\f", in->text[from]); ++from) {
        found.wide = in->text[from] == '\t' ? (found.wide / 8 + 1) * 8 : found.wide + 1;
        ++found.narrow;
        if (in->text[from] == '\f') found.wide = found.narrow = 0;
    }
    return found;
}

static grd_indentation grd_block_at(const grd_parser* in, grd_word place) {
    return place == 0 ? grd_indentation_of(in, 0, 0) : in->indentations.items[place - 1];
}

static void grd_push_block(grd_parser* in, grd_layout* layout, grd_indentation block) {
    block.below = layout->top;
    *GRD_ADD(in, in->indentations) = block;
    layout->top = in->indentations.count;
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
}

/* The block opens if the token at `at` is deeper than the opener's line. */
static void grd_try_inner_block(grd_parser* in, grd_layout* layout, grd_word at) {
    grd_word line = layout->last_end;
    grd_indentation base;
    while (line > 0 && in->text[line - 1] != '\n' && in->text[line - 1] != '\r') --line;
    base = grd_indentation_of(in, line, layout->last_end);
    if (!grd_is_deeper(grd_indentation_of(in, layout->line_start, at), base)) return;
    base.brackets = layout->brackets;
    layout->brackets = 0;
    ++layout->bases;
    grd_push_block(in, layout, base);
    grd_end_line(in, layout, layout->doubtful.begin, layout->doubtful.end);
}

/* Until the block `kept` or a base is on top. */
static void grd_dedent_to(grd_parser* in, grd_layout* layout, grd_word kept, grd_word at) {
    grd_indentation block = grd_block_at(in, layout->top);
    for (; layout->top != kept && block.brackets == 0; block = grd_block_at(in, layout->top)) {
        grd_lay(in, layout, GRD_DEDENT, at, at);
        layout->top = block.below;
    }
    if (block.brackets == 0) return;
    layout->brackets = block.brackets;
    layout->top = block.below;
    --layout->bases;
    layout->is_in_line = 1;
}

static void grd_end_blocks(grd_parser* in, grd_layout* layout, grd_word at) {
    grd_end_line(in, layout, at, at);
    layout->line_start = at;
    grd_dedent_to(in, layout, 0, at);
}

/* Before each token. Returns 0 if the scan ends here. */
static int grd_begin_line(grd_parser* in, grd_layout* layout, grd_word at) {
    grd_word kept = layout->top;
    grd_indentation line, block;
    if (layout->is_in_line) return 1;
    layout->is_in_line = 1;
    line = grd_indentation_of(in, layout->line_start, at);
    block = grd_block_at(in, kept);
    if (grd_is_deeper(line, block)) {
        grd_push_block(in, layout, line);
        grd_lay(in, layout, GRD_INDENT, at, at);
        return 1;
    }
    while (block.brackets == 0 && block.wide > line.wide)
        block = grd_block_at(in, kept = block.below);
    if (block.brackets > 0 || (block.wide == line.wide && block.narrow == line.narrow)) {
        grd_dedent_to(in, layout, kept, at);
        return 1;
    }
    in->fault = block.wide == line.wide || kept == layout->top
                    ? "this line mixes tabs and spaces in another way than the lines before it"
                    : "this line is indented less than the one before, but matches no outer level";
    grd_keep_token(in, grd_tok_none, at, at);
    return 0;
}

/* Adds the tokens that a scanned one stands for. Returns 0 if the scan ends here. */
static int grd_lay_token(grd_parser* in, grd_layout* layout, unsigned token, grd_word begin,
                         grd_word end) {
    const int role = grd_roles[token] & 3, follows_opener = layout->follows_opener;
    layout->follows_opener = grd_roles[token] & GRD_OPENS_BLOCK;
    if (role == GRD_LINE_END) {
        if (layout->brackets == 0) grd_end_line(in, layout, begin, end);
        if (layout->brackets > 0 && follows_opener) {
            layout->doubtful.begin = begin;
            layout->doubtful.end = end;
        }
        layout->line_start = end;
        return 1;
    }
    if (token == grd_tok_end) {
        if (layout->brackets == 0 && layout->last_end > 0)
            grd_end_blocks(in, layout, layout->last_end);
        grd_keep_token(in, token, begin, end);
        return 0;
    }
    if (layout->doubtful.end > 0 && role != GRD_CLOSES && token != grd_tok_none)
        grd_try_inner_block(in, layout, begin);
    layout->doubtful.end = 0;
    if (role == GRD_CLOSES && layout->brackets == 0 && layout->bases > 0)
        grd_end_blocks(in, layout, begin);
    if (!grd_begin_line(in, layout, begin)) return 0;
    if (role == GRD_OPENS) ++layout->brackets;
    if (role == GRD_CLOSES && layout->brackets > 0) --layout->brackets;
    grd_lay(in, layout, token, begin, end);
    return token != grd_tok_none;
}
