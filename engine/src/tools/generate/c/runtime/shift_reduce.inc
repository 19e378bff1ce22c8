/* Bison's order: the preferred tree is the one that Bison's parser builds. That parser is run when
   the first ambiguity is met. If it rejects the input, the order has no answer. */

typedef struct {
    grd_word state, end, is_rule;
} grd_stacked;

typedef struct {
    int has_run;
    GRD_LIST(grd_stacked) stack;
    grd_map reduced; /* from a match to its place in `ends` */
    grd_words ends; /* of each, its alternate's rank, and the ends of its children that are rules */
} grd_order;

static int grd_follow_label(grd_parser* in, grd_order* order, grd_word label, grd_word end,
                            grd_word is_rule) {
    const grd_lr_row* const row = &grd_lr_rows[GRD_LAST(order->stack).state];
    grd_word i;
    for (i = row->transitions; i < row[1].transitions; i += 2) {
        if (grd_lr_transitions[i] == label) {
            grd_stacked* const top = GRD_ADD(in, order->stack);
            top->state = grd_lr_transitions[i + 1];
            top->end = end;
            top->is_rule = is_rule;
            return 1;
        }
    }
    return 0;
}

static void grd_note_reduction(grd_parser* in, grd_order* order, const grd_lr_reduction* reduction,
                               grd_word at) {
    grd_word i = order->stack.count - reduction->length;
    grd_word* const place =
        grd_value_at(in, &order->reduced, reduction->symbol, order->stack.items[i - 1].end, at);
    if (*place == GRD_NONE) *place = order->ends.count;
    grd_push(in, &order->ends, reduction->rank);
    for (; i < order->stack.count; ++i) {
        if (order->stack.items[i].is_rule) grd_push(in, &order->ends, order->stack.items[i].end);
    }
}

/* Empty rules can make the stack grow for ever. Then some state has come twice with no shift. */
static int grd_shift_and_reduce(grd_parser* in, grd_order* order) {
    const grd_stacked bottom = {0, 1, 0};
    size_t deepest = GRD_COUNT(grd_lr_rows);
    grd_word at = 1;
    for (*GRD_ADD(in, order->stack) = bottom; order->stack.count <= deepest;) {
        const grd_lr_row* const row = &grd_lr_rows[GRD_LAST(order->stack).state];
        const grd_lr_reduction *reduction = &grd_lr_reductions[row->reductions],
                               *const end = &grd_lr_reductions[row[1].reductions];
        const unsigned token = at < in->tokens.count ? in->tokens.items[at] : 0;
        if (grd_follow_label(in, order, GRD_FIRST_TOKEN_LABEL + token, at + 1, 0)) {
            ++at;
            deepest = order->stack.count + GRD_COUNT(grd_lr_rows);
            continue;
        }
        while (reduction != end && !grd_contains(reduction->on, token)) ++reduction;
        if (reduction == end || reduction->symbol == GRD_NONE) return reduction != end;
        if (reduction->rank != GRD_NONE) grd_note_reduction(in, order, reduction, at);
        order->stack.count -= reduction->length;
        grd_follow_label(in, order, reduction->symbol, at, reduction->rank != GRD_NONE);
    }
    return 0;
}

/* Adds the steps of the preferred path to `steps`. The forest has the match's live edges. */
static void grd_path_in_order(grd_parser* in, grd_order* order, const grd_forest* forest,
                              grd_word vertex, grd_stretch match, grd_words* steps) {
    grd_word first, call, edge;
    if (!order->has_run && !grd_shift_and_reduce(in, order)) grd_empty(&order->reduced);
    order->has_run = 1;
    first =
        *grd_value_at(in, &order->reduced, grd_routines[match.routine].owner, match.from, match.to);
    for (call = first + 1; first != GRD_NONE && GRD_VERTEX(forest, vertex).slot != GRD_FINISH;) {
        const grd_slot* const slot = GRD_SLOT_OF(forest, vertex);
        for (edge = GRD_VERTEX(forest, vertex).first_out; edge != 0;
             edge = GRD_EDGE(forest, edge).next_out) {
            vertex = GRD_EDGE(forest, edge).to;
            if (slot->kind == GRD_FORK
                    ? slot->arcs_end - slot->first_arc == 1 ||
                          grd_ranks[GRD_EDGE(forest, edge).arc] == order->ends.items[first]
                    : !GRD_IS_CALL(slot) ||
                          (call < order->ends.count &&
                           GRD_VERTEX(forest, vertex).at == order->ends.items[call]))
                break;
        }
        if (edge == 0) {
            steps->count = 0;
            return;
        }
        grd_push(in, steps, GRD_EDGE(forest, edge).arc);
        grd_push(in, steps, GRD_VERTEX(forest, vertex).at);
        call += GRD_IS_CALL(slot);
    }
}
