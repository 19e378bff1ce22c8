/* Goes over the preferred derivation, and notes the decisions that the parse functions will ask
   for, and the matches that could have other children. */

typedef struct {
    grd_selector selector;
    /* The open rules. In place of a kind, each has the number of pieces that come after it. */
    GRD_LIST(grd_piece) open;
} grd_deriver;

/* The open rules that cover the same span: to enter one of them again would go round a cycle. */
static void grd_note_rules_above(grd_parser* in, grd_deriver* deriver, const grd_stretch* match) {
    grd_selector* const selector = &deriver->selector;
    grd_word i;
    if (!selector->standings)
        selector->standings = (grd_byte*)grd_zeroed(in, GRD_COUNT(grd_routines), 1);
    while (selector->with_standing.count > 0)
        selector->standings[GRD_POP(selector->with_standing)] = GRD_UNKNOWN;
    for (i = deriver->open.count; i-- > 0;) {
        const grd_stretch* const above = &deriver->open.items[i].match;
        if (above->from != match->from || above->to != match->to) break;
        selector->standings[above->routine] = GRD_IS_ABOVE;
        grd_push(in, &selector->with_standing, above->routine);
    }
}

static void grd_swap_pieces(grd_selector* selector, grd_word one, grd_word other) {
    const grd_piece piece = selector->pieces.items[one];
    selector->pieces.items[one] = selector->pieces.items[other];
    selector->pieces.items[other] = piece;
}

static void grd_expand(grd_parser* in, grd_deriver* deriver, grd_piece piece) {
    grd_selector* const selector = &deriver->selector;
    const grd_routine* const routine = &grd_routines[piece.match.routine];
    grd_word first = selector->pieces.count, last;
    if (routine->is_rule) {
        *GRD_ADD(in, deriver->open) = piece;
        GRD_LAST(deriver->open).kind = first;
    }
    if (routine->cycle != 0) {
        grd_note_rules_above(in, deriver, &piece.match);
        grd_avoid_cycles(in, selector, &piece.match);
    }
    grd_split(in, selector, &piece.match);
    if (selector->has_choices && in->options.marks_ambiguity) {
        grd_push(in, &in->ambiguous, routine->kind);
        grd_push(in, &in->ambiguous, GRD_LAST(deriver->open).match.from);
        grd_push(in, &in->ambiguous, GRD_LAST(deriver->open).match.to);
    }
    /* A loop of left-recursive rules matches the corner before it asks for the alternate. */
    if (routine->has_corners) {
        if (selector->pieces.count > first + 1 &&
            selector->pieces.items[first + 1].kind == GRD_A_CORNER)
            grd_swap_pieces(selector, first, first + 1);
        if (piece.kind != GRD_A_CORNER) grd_add_piece(in, selector, GRD_A_DECISION, 0, 0, 0);
    }
    for (last = selector->pieces.count; first + 1 < last;)
        grd_swap_pieces(selector, first++, --last);
}

static void grd_derive(grd_parser* in) {
    grd_deriver deriver;
    memset(&deriver, 0, sizeof deriver);
    grd_add_piece(in, &deriver.selector, GRD_A_CHILD, GRD_START, 1, in->tokens.count - 1);
    while (deriver.selector.pieces.count > 0) {
        grd_piece piece;
        while (deriver.open.count > 0 &&
               GRD_LAST(deriver.open).kind == deriver.selector.pieces.count)
            --deriver.open.count;
        piece = GRD_POP(deriver.selector.pieces);
        if (piece.kind == GRD_A_DECISION) {
            grd_push(in, &in->decisions, piece.match.routine);
        } else {
            grd_expand(in, &deriver, piece);
        }
    }
    grd_release(in, deriver.selector.forest.vertices.items);
    grd_release(in, deriver.selector.forest.edges.items);
}
