/* Recognises in linear time and with no recursion, by following all paths a token at a time. It
   takes over when the functions give up, and explains errors.

   A vertex is a place at a position, whichever calls have come there. A call has one end at most,
   so all the paths from a vertex that finish do so at one position. When one does, the vertices
   behind it are marked back to the starts of their calls, which then return. */

enum {
    GRD_END_PLACE,
    GRD_SHIFT_PLACE,
    GRD_CALL_PLACE,
    GRD_FORK_PLACE,
    GRD_EMIT_PLACE,
    GRD_GUARD_PLACE,
    GRD_ENTER_PLACE,
    GRD_BRACKET_PLACE,
    GRD_RANK_PLACE,
    GRD_TAIL_PLACE
};

typedef struct {
    grd_word place, has_two_ways, first_in;
    grd_word way;    /* once it is marked, a vertex after it that leads to the finish */
    grd_word callee; /* the start of what it calls */
} grd_swept;

/* The edge from a call to the start of its callee has GRD_NONE for a place. */
typedef struct {
    grd_word from, next_in, resumes;
} grd_swept_edge;

typedef struct grd_sweep {
    GRD_LIST(grd_swept) vertices;
    GRD_LIST(grd_swept_edge) edges;
    grd_words arrivals, shifts; /* pairs of a vertex and a place */
    grd_words marks;            /* that are still to be made: pairs of a vertex and its way */
    /* To undo the work at this position: its marks, and how many vertices and edges there were. */
    grd_words marked;
    grd_word old_vertices, old_edges;
    grd_word* here; /* by place; an entry that is out of date fails its check */
    unsigned token;
} grd_sweep;

static void grd_push_two(grd_parser* in, grd_words* list, grd_word first, grd_word second) {
    grd_push(in, list, first);
    grd_push(in, list, second);
}

/* GRD_NONE if no path from the place goes on with the token. */
static grd_word grd_swept_at(grd_parser* in, grd_sweep* sweep, grd_word place) {
    grd_word* const known = &sweep->here[place];
    if (!grd_contains(grd_places[place].tokens, sweep->token)) return GRD_NONE;
    if (*known < sweep->old_vertices || *known >= sweep->vertices.count ||
        sweep->vertices.items[*known].place != place) {
        grd_swept* const vertex = GRD_ADD(in, sweep->vertices);
        vertex->place = place;
        vertex->has_two_ways = 0;
        vertex->first_in = vertex->way = vertex->callee = GRD_NONE;
        *known = sweep->vertices.count - 1;
    }
    return *known;
}

static void grd_go_on_at(grd_parser* in, grd_sweep* sweep, grd_word from, grd_word place);

static void grd_pass_back(grd_parser* in, grd_sweep* sweep, grd_swept_edge edge, grd_word to) {
    if (edge.resumes == GRD_NONE) {
        grd_go_on_at(in, sweep, edge.from, grd_places[sweep->vertices.items[edge.from].place].next);
    } else {
        grd_push_two(in, &sweep->marks, edge.from, to);
    }
}

static void grd_join(grd_parser* in, grd_sweep* sweep, grd_word from, grd_word to,
                     grd_word resumes) {
    grd_swept_edge edge;
    if (from == GRD_NONE || to == GRD_NONE) return;
    edge.from = from;
    edge.next_in = sweep->vertices.items[to].first_in;
    edge.resumes = resumes;
    sweep->vertices.items[to].first_in = sweep->edges.count;
    *GRD_ADD(in, sweep->edges) = edge;
    if (sweep->vertices.items[to].way != GRD_NONE) grd_pass_back(in, sweep, edge, to);
}

static void grd_go_on_at(grd_parser* in, grd_sweep* sweep, grd_word from, grd_word place) {
    grd_join(in, sweep, from, grd_swept_at(in, sweep, place), place);
}

static void grd_make_marks(grd_parser* in, grd_sweep* sweep) {
    while (sweep->marks.count > 0) {
        const grd_word way = GRD_POP(sweep->marks), id = GRD_POP(sweep->marks);
        grd_swept* const vertex = &sweep->vertices.items[id];
        grd_word edge;
        vertex->has_two_ways = vertex->way != GRD_NONE;
        if (vertex->has_two_ways) continue;
        vertex->way = way;
        grd_push(in, &sweep->marked, id);
        for (edge = vertex->first_in; edge != GRD_NONE; edge = sweep->edges.items[edge].next_in)
            grd_pass_back(in, sweep, sweep->edges.items[edge], id);
    }
}

/* Fills `shifts`, and says whether the start rule ends here. */
static int grd_goes_on_with(grd_parser* in, grd_sweep* sweep, unsigned token) {
    const int had_ended = sweep->vertices.count > 0 && sweep->vertices.items[0].way != GRD_NONE;
    grd_word i;
    sweep->token = token;
    sweep->shifts.count = 0;
    for (i = 0; i < sweep->arrivals.count; i += 2)
        grd_go_on_at(in, sweep, sweep->arrivals.items[i], sweep->arrivals.items[i + 1]);
    for (i = sweep->old_vertices; i < sweep->vertices.count; ++i) {
        const grd_place* const place = &grd_places[sweep->vertices.items[i].place];
        if (place->kind == GRD_END_PLACE) {
            grd_push_two(in, &sweep->marks, i, i);
        } else if (place->kind == GRD_SHIFT_PLACE) {
            grd_push_two(in, &sweep->shifts, i, place->next);
        } else if (place->kind == GRD_CALL_PLACE) {
            const grd_word start =
                grd_swept_at(in, sweep, grd_planned_rules[place->operand].first_place);
            sweep->vertices.items[i].callee = start;
            grd_join(in, sweep, i, start, GRD_NONE);
        } else {
            grd_go_on_at(in, sweep, i, place->next);
            if (place->kind == GRD_FORK_PLACE) grd_go_on_at(in, sweep, i, place->other);
        }
        grd_make_marks(in, sweep);
    }
    return !had_ended && sweep->vertices.count > 0 && sweep->vertices.items[0].way != GRD_NONE;
}

static void grd_undo(grd_sweep* sweep) {
    while (sweep->marked.count > 0) sweep->vertices.items[GRD_POP(sweep->marked)].way = GRD_NONE;
    sweep->vertices.count = sweep->old_vertices;
    sweep->edges.count = sweep->old_edges;
}

static void grd_sweep_input(grd_parser* in) {
    grd_sweep* const sweep = in->sweep = (grd_sweep*)grd_zeroed(in, 1, sizeof(grd_sweep));
    sweep->here = (grd_word*)grd_zeroed(in, GRD_COUNT(grd_places), sizeof(grd_word));
    grd_push_two(in, &sweep->arrivals, GRD_NONE, grd_planned_rules[GRD_START].first_place);
    for (in->position = 1;; ++in->position) {
        const grd_words arrivals = sweep->arrivals;
        const unsigned token = in->tokens.items[in->position];
        sweep->old_vertices = sweep->vertices.count;
        sweep->old_edges = sweep->edges.count;
        sweep->marked.count = 0;
        if (grd_goes_on_with(in, sweep, token) && token == grd_tok_end) return;
        if (sweep->shifts.count == 0) grd_stop(in, GRD_SYNTAX_ERROR);
        sweep->arrivals = sweep->shifts;
        sweep->shifts = arrivals;
    }
}
