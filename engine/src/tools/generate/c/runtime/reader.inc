/* The words that the parse functions are written in. While they only recognise, each costs a test
   of `job`. */

/* These would have done here too. */
GRD_APART void grd_note_passed(grd_parser* in, grd_word tokens) {
    unsigned token;
    for (token = 0; token < GRD_TOKENS && in->job == GRD_EXPLAIN; ++token) {
        if (grd_contains(tokens, token)) in->expected[token] |= GRD_CANDIDATE;
    }
}

GRD_INLINE void grd_pass(grd_parser* in, grd_word tokens) {
    if (in->token == grd_tok_none) grd_note_passed(in, tokens);
}

GRD_INLINE int grd_at(grd_parser* in, grd_word tokens) {
    if (grd_contains(tokens, in->token)) return 1;
    grd_pass(in, tokens);
    return 0;
}

GRD_STOPS void grd_reject(grd_parser* in, grd_word tokens) {
    grd_pass(in, tokens);
    grd_stop(in, GRD_SYNTAX_ERROR);
}

GRD_APART void grd_advance_at_work(grd_parser* in, grd_word tokens) {
    if (in->position == in->place) {
        grd_note_expected(in, tokens, in->token);
        grd_stop(in, GRD_SYNTAX_ERROR);
    }
    in->last_end = grd_offset_of(in, in->end);
#if !WITH_CHARACTERS
    in->last_begin = grd_offset_of(in, in->begin);
    if (in->job == GRD_BUILD_TREE)
        grd_add_leaf(in, GRD_RULES + in->token - 1, in->last_begin, in->last_end);
#endif
    grd_next_token(in);
    if (in->position == in->place) in->token = in->trial;
}

GRD_INLINE void grd_advance(grd_parser* in, grd_word tokens) {
    if (in->job == GRD_RECOGNISE) {
        grd_next_token(in);
    } else {
        grd_advance_at_work(in, tokens);
    }
}

GRD_INLINE int grd_accept(grd_parser* in, grd_word tokens) {
    if (!grd_at(in, tokens)) return 0;
    grd_advance(in, tokens);
    return 1;
}

GRD_INLINE void grd_expect(grd_parser* in, grd_word tokens) {
    if (!grd_contains(tokens, in->token)) grd_reject(in, tokens);
    grd_advance(in, tokens);
}

GRD_INLINE void grd_bar(grd_parser* in, grd_word tokens) {
    if (grd_contains(tokens, in->token)) grd_stop(in, GRD_SYNTAX_ERROR);
}

/* A rule begins with `enter` and ends with `leave`, which closes every node opened in between. */
GRD_INLINE grd_word grd_enter(grd_parser* in) {
    if (++in->depth > in->max_depth) grd_stop(in, GRD_TOO_DEEP);
    return in->open.count;
}

GRD_APART void grd_close_down_to(grd_parser* in, grd_word frame) {
    if (in->depth < in->described_depth) in->description = 0;
    for (; in->open.count > frame; --in->open.count) grd_nest(in);
}

GRD_INLINE void grd_leave(grd_parser* in, grd_word frame) {
    --in->depth;
    if (in->job != GRD_RECOGNISE) grd_close_down_to(in, frame);
}

GRD_APART void grd_add_open_node(grd_parser* in, unsigned kind) {
    grd_open_node* const open = GRD_ADD(in, in->open);
    open->first_child = in->unattached.count;
    open->kind = (unsigned short)kind;
    open->field = in->next_field;
    open->label = in->next_field = 0;
}

GRD_INLINE void grd_open(grd_parser* in, unsigned kind) {
    if (in->job == GRD_BUILD_TREE) grd_add_open_node(in, kind);
}

#if WITH_DESCRIPTIONS
GRD_INLINE void grd_describe(grd_parser* in, grd_word description) {
    if (in->position == in->place) grd_note_rule(in, description, in->depth);
}
#endif

/* Left recursion: what has been matched so far becomes the first child of a node of this kind. */
GRD_INLINE void grd_wrap_in(grd_parser* in, unsigned kind) {
    if (in->job != GRD_BUILD_TREE) return;
    grd_nest(in);
    GRD_LAST(in->open).kind = (unsigned short)kind;
    GRD_LAST(in->open).label = 0;
}

/* The label of the open node, and the field of the item that has just been matched. */
GRD_INLINE void grd_label(grd_parser* in, unsigned short label) {
    if (in->job == GRD_BUILD_TREE) GRD_LAST(in->open).label = label;
}

GRD_INLINE void grd_field(grd_parser* in, unsigned short field) {
    if (in->job == GRD_BUILD_TREE) GRD_LAST(in->unattached).field = field;
}

/* Before a call that is a jump, and so has no end of its own. */
GRD_INLINE void grd_field_of_next(grd_parser* in, unsigned short field) {
    in->next_field = field;
}

/* An identifier may have been scanned as a soft keyword. */
GRD_INLINE void grd_name_token(grd_parser* in, unsigned short kind) {
    if (in->job == GRD_BUILD_TREE) GRD_LAST(in->unattached).kind = kind;
}

#if WITH_SHAPING
/* How the tree is to be shaped here. */
GRD_STATIC void grd_mark(grd_parser* in, grd_word bits) {
    if (in->job != GRD_BUILD_TREE) return;
    grd_add_leaf(in, GRD_MARK, in->last_end, in->last_end);
    GRD_LAST(in->unattached).field = (unsigned short)(bits & 7);
    GRD_LAST(in->unattached).label = (unsigned short)(bits >> 3);
}

/* The same for the left-recursive call that has been matched already. */
GRD_STATIC void grd_mark_corner(grd_parser* in, grd_word bits) {
    grd_node mark, *last;
    if (in->job != GRD_BUILD_TREE) return;
    grd_mark(in, bits);
    last = &GRD_LAST(in->unattached);
    mark = *last;
    *last = last[-1];
    last[-1] = mark;
}
#endif

#if WITH_CHARACTERS
/* Without a scanner, these go round the characters of a terminal. */
GRD_INLINE void grd_begin_token(grd_parser* in) {
    in->last_begin = in->last_end;
}

GRD_INLINE void grd_end_token(grd_parser* in, unsigned kind) {
    if (in->job == GRD_BUILD_TREE) grd_add_leaf(in, kind, in->last_begin, in->last_end);
}
#endif

#if WITH_CHOICES
/* The way to take where the next token does not tell: an alternate's number, or 0 to stop. The
   rounds so far are a count, or the two halves of a permutation's set of members. */
GRD_STATIC int grd_choose(grd_parser* in, grd_word phrase, grd_word low, grd_word high) {
#if WITH_BACKING_UP
    return grd_choice_at(in, GRD_FIRST_TRIED + phrase, low, high, in->position);
#else
    (void)phrase;
    (void)low;
    (void)high;
    return (int)in->decisions.items[in->next_decision++];
#endif
}
#endif
