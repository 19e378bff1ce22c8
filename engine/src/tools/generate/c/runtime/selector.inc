/* Chooses the preferred path through a match's graph. A search back from the finish marks the
   vertices that lie on some path. Going forward, it then takes the earliest alternate and the
   longest match. A bracket is one item, so its end is chosen first, and the paths that end it
   elsewhere are fenced off. */

enum { GRD_A_DECISION, GRD_A_CHILD, GRD_A_CORNER };

/* A decision is in place of the match's routine. */
typedef struct {
    grd_stretch match;
    grd_word kind;
} grd_piece;

/* Of the routines on a match's cycle: whether a child over the same span may be one. */
enum { GRD_UNKNOWN, GRD_IS_ABOVE, GRD_IS_CANDIDATE, GRD_IS_ALLOWED };

typedef struct {
    grd_forest forest;
    grd_word last_mark, live, fence;
    int has_choices, avoids_cycles;
    grd_words pending;
    grd_words inside; /* the vertices of the brackets whose end has been chosen among several */
    grd_words fences; /* triples: a bracket's exit, the outer fence, and its start in `inside` */
    grd_words preferred;
    grd_byte* standings;
    grd_words with_standing; /* those above, then the candidates */
    GRD_LIST(grd_piece) pieces;
#if WITH_ORDER
    grd_order order;
#endif
} grd_selector;

static int grd_is_barred(grd_parser* in, grd_selector* selector, const grd_edge* edge,
                         const grd_stretch* match) {
    const grd_forest* const forest = &selector->forest;
    const grd_slot* const slot = GRD_SLOT_OF(forest, edge->from);
    if (!selector->avoids_cycles || !GRD_IS_CALL(slot) ||
        GRD_VERTEX(forest, edge->from).at != match->from ||
        GRD_VERTEX(forest, edge->to).at != match->to ||
        grd_routines[slot->routine].cycle != grd_routines[match->routine].cycle)
        return 0;
    if (selector->standings[slot->routine] == GRD_UNKNOWN) {
        selector->standings[slot->routine] = GRD_IS_CANDIDATE;
        grd_push(in, &selector->with_standing, slot->routine);
    }
    return selector->standings[slot->routine] != GRD_IS_ALLOWED;
}

static void grd_reach(grd_parser* in, grd_selector* selector, grd_word id) {
    grd_vertex* const vertex = &GRD_VERTEX(&selector->forest, id);
    vertex->live = vertex->fence = selector->live;
    vertex->first_out = 0;
    grd_push(in, &selector->pending, id);
}

/* Links each vertex's edges that lead to the finish. Returns the start, if it has any. */
static grd_word grd_mark_paths(grd_parser* in, grd_selector* selector, const grd_stretch* match) {
    grd_forest* const forest = &selector->forest;
    grd_word start, id = grd_unfold(in, forest, match, &start);
    if (id == 0) return 0;
    selector->live = selector->fence = ++selector->last_mark;
    selector->has_choices = 0;
    for (grd_reach(in, selector, id); selector->pending.count > 0;) {
        id = GRD_POP(selector->pending);
        for (id = GRD_VERTEX(forest, id).first_in; id != 0; id = GRD_EDGE(forest, id).next_in) {
            grd_edge* const edge = &GRD_EDGE(forest, id);
            grd_vertex* const from = &GRD_VERTEX(forest, edge->from);
            if (selector->avoids_cycles && grd_is_barred(in, selector, edge, match)) continue;
            if (from->live == selector->live) {
                selector->has_choices = 1;
            } else {
                grd_reach(in, selector, edge->from);
            }
            edge->next_out = from->first_out;
            from->first_out = id;
        }
    }
    return GRD_VERTEX(forest, start).live == selector->live ? start : 0;
}

/* Allows no child, over the same span, that could only be derived through the rules above. It is a
   least fixed point: a routine is allowed once it can match through allowed ones alone. */
static void grd_avoid_cycles(grd_parser* in, grd_selector* selector, const grd_stretch* match) {
    const grd_word above = selector->with_standing.count;
    grd_word allowed = 0, known = GRD_NONE, i;
    selector->avoids_cycles = 1;
    while (known != allowed + selector->with_standing.count) {
        known = allowed + selector->with_standing.count;
        grd_mark_paths(in, selector, match);
        /* Down to find the candidates, then back up, which settles a chain in one round. */
        for (i = 0; i < 2 * (selector->with_standing.count - above); ++i) {
            const grd_word back = 2 * (selector->with_standing.count - above) - 1 - i;
            grd_stretch other = *match;
            other.routine = selector->with_standing.items[above + (i < back ? i : back)];
            if (selector->standings[other.routine] == GRD_IS_ALLOWED ||
                !grd_mark_paths(in, selector, &other))
                continue;
            selector->standings[other.routine] = GRD_IS_ALLOWED;
            ++allowed;
        }
    }
}

/* Chooses the furthest end for the bracket, and fences off the paths that end elsewhere. */
static void grd_enter_bracket(grd_parser* in, grd_selector* selector, grd_word id,
                              const grd_stretch* match) {
    grd_forest* const forest = &selector->forest;
    const grd_word exit_slot = GRD_SLOT_OF(forest, id)->next, swept = ++selector->last_mark;
    grd_word last = 0, exits = 0, next = selector->inside.count;
    for (grd_push(in, &selector->pending, id); selector->pending.count > 0;) {
        id = GRD_POP(selector->pending);
        for (id = GRD_VERTEX(forest, id).first_out; id != 0; id = GRD_EDGE(forest, id).next_out) {
            const grd_word to = GRD_EDGE(forest, id).to;
            grd_vertex* const vertex = &GRD_VERTEX(forest, to);
            if (vertex->fence != selector->fence || vertex->swept == swept) continue;
            vertex->swept = swept;
            if (vertex->slot != exit_slot) {
                grd_push(in, &selector->pending, to);
            } else if (exits++ == 0 || vertex->at > GRD_VERTEX(forest, last).at) {
                last = to;
            }
        }
    }
    if (exits == 1) return;
    grd_push(in, &selector->fences, last);
    grd_push(in, &selector->fences, selector->fence);
    grd_push(in, &selector->fences, next);
    GRD_VERTEX(forest, last).fence = selector->fence = swept;
    for (grd_push(in, &selector->inside, last); next < selector->inside.count; ++next) {
        for (id = GRD_VERTEX(forest, selector->inside.items[next]).first_in; id != 0;
             id = GRD_EDGE(forest, id).next_in) {
            grd_vertex* const from = &GRD_VERTEX(forest, GRD_EDGE(forest, id).from);
            if (from->swept != swept || from->fence == swept || from->slot == exit_slot ||
                grd_is_barred(in, selector, &GRD_EDGE(forest, id), match))
                continue;
            from->fence = swept;
            grd_push(in, &selector->inside, GRD_EDGE(forest, id).from);
        }
    }
}

static void grd_leave_brackets_at(grd_selector* selector, grd_word vertex) {
    grd_words* const fences = &selector->fences;
    for (; fences->count > 0 && fences->items[fences->count - 3] == vertex; fences->count -= 3) {
        selector->fence = fences->items[fences->count - 2];
        while (selector->inside.count > GRD_LAST(*fences))
            GRD_VERTEX(&selector->forest, GRD_POP(selector->inside)).fence = selector->fence;
    }
}

/* `step` is a place in `preferred`, which has the path that ANTLR's or Bison's order gave. */
static const grd_edge* grd_best_edge(const grd_selector* selector, grd_word vertex,
                                     grd_word* step) {
    const grd_forest* const forest = &selector->forest;
    const grd_words* const preferred = &selector->preferred;
    grd_word best = 0, id;
    for (id = GRD_VERTEX(forest, vertex).first_out; id != 0; id = GRD_EDGE(forest, id).next_out) {
        const grd_edge* const edge = &GRD_EDGE(forest, id);
        if (GRD_VERTEX(forest, edge->to).fence != selector->fence) continue;
        if (*step < preferred->count && edge->arc == preferred->items[*step] &&
            GRD_VERTEX(forest, edge->to).at == preferred->items[*step + 1]) {
            *step += 2;
            return edge;
        }
        if (best == 0 || grd_place_of_edge(forest, id) < grd_place_of_edge(forest, best)) best = id;
    }
    *step = preferred->count;
    return &GRD_EDGE(forest, best);
}

static void grd_add_piece(grd_parser* in, grd_selector* selector, grd_word kind, grd_word routine,
                          grd_word from, grd_word to) {
    grd_piece* const piece = GRD_ADD(in, selector->pieces);
    piece->kind = kind;
    piece->match.routine = routine;
    piece->match.from = from;
    piece->match.to = to;
}

/* Appends the children and the decisions of the preferred path to `pieces`. */
static void grd_split(grd_parser* in, grd_selector* selector, const grd_stretch* match) {
    const grd_forest* const forest = &selector->forest;
    grd_word vertex = grd_mark_paths(in, selector, match), step = 0;
    selector->preferred.count = selector->fences.count = selector->inside.count = 0;
#if WITH_ORDER
    if (selector->has_choices)
        grd_path_in_order(in, &selector->order, forest, vertex, *match, &selector->preferred);
#endif
    while (GRD_VERTEX(forest, vertex).slot != GRD_FINISH) {
        const grd_slot* const slot = GRD_SLOT_OF(forest, vertex);
        const grd_edge* edge;
        if (selector->has_choices && slot->kind == GRD_BRACKET)
            grd_enter_bracket(in, selector, vertex, match);
        edge = grd_best_edge(selector, vertex, &step);
        if (edge->arc != GRD_NONE && grd_arcs[edge->arc].decision != 0)
            grd_add_piece(in, selector, GRD_A_DECISION, grd_arcs[edge->arc].decision - 1U, 0, 0);
        if (GRD_IS_CALL(slot))
            grd_add_piece(in, selector, GRD_A_CHILD + slot->is_corner, slot->routine,
                          GRD_VERTEX(forest, vertex).at, GRD_VERTEX(forest, edge->to).at);
        vertex = edge->to;
        grd_leave_brackets_at(selector, vertex);
    }
    selector->avoids_cycles = 0;
}
