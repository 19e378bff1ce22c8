/* The derivations of a match, which is a routine over a span. The routine's slots are unfolded over
   the return sets into a graph, and each path from its start to its finish is one way to derive the
   match. Only the graphs of one origin are kept. Vertex 0 and edge 0 stand for none. */

enum {
    GRD_FINISH,
    GRD_TERMINAL,
    GRD_CALL,
    GRD_TAIL_CALL,
    GRD_FORK,
    GRD_BRACKET,
    GRD_COUNTER,
    GRD_GUARD
};
#define GRD_IS_CALL(slot) ((slot)->kind == GRD_CALL || (slot)->kind == GRD_TAIL_CALL)

typedef struct {
    grd_word routine, from, to;
} grd_stretch;

typedef struct {
    grd_word slot, at;
    grd_word rounds; /* twice those begun, and 1 if the latest may not stay empty */
    grd_word first_in;
    /* Marks of the searches, and the first of the edges that lead from here to the finish. */
    grd_word live, fence, swept, first_out;
} grd_vertex;

typedef struct {
    grd_word from, to, arc, next_in, next_out;
} grd_edge;

typedef struct {
    grd_word reach, start, epoch;
} grd_graph;

typedef struct {
    GRD_LIST(grd_vertex) vertices;
    GRD_LIST(grd_edge) edges;
    grd_graph* graphs; /* by routine */
    grd_map joins, finishes;
    grd_words own_calls, own_finishes; /* of the graph that is being unfolded */
    grd_word origin, epoch;
} grd_forest;

#define GRD_VERTEX(forest, id) ((forest)->vertices.items[id])
#define GRD_EDGE(forest, id) ((forest)->edges.items[id])
#define GRD_SLOT_OF(forest, vertex) (&grd_slots[GRD_VERTEX(forest, vertex).slot])

static grd_word grd_vertex_for(grd_parser* in, grd_forest* forest, grd_word slot, grd_word at,
                               grd_word rounds) {
    grd_vertex* vertex;
    if (grd_slots[slot].joins) {
        grd_word* const known = grd_value_at(in, &forest->joins, slot, at, rounds);
        if (*known != GRD_NONE) return *known;
        *known = forest->vertices.count;
    }
    vertex = GRD_ADD(in, forest->vertices);
    memset(vertex, 0, sizeof *vertex);
    vertex->slot = slot;
    vertex->at = at;
    vertex->rounds = rounds;
    return forest->vertices.count - 1;
}

static void grd_add_edge(grd_parser* in, grd_forest* forest, grd_word from, grd_word slot,
                         grd_word at, grd_word rounds, grd_word arc) {
    const grd_word to = grd_vertex_for(in, forest, slot, at, rounds);
    grd_edge* const edge = GRD_ADD(in, forest->edges);
    edge->from = from;
    edge->to = to;
    edge->arc = arc;
    edge->next_in = GRD_VERTEX(forest, to).first_in;
    GRD_VERTEX(forest, to).first_in = forest->edges.count - 1;
}

static void grd_add_return(grd_parser* in, grd_forest* forest, grd_word call, grd_word end) {
    const grd_vertex vertex = GRD_VERTEX(forest, call);
    const grd_slot* const slot = &grd_slots[vertex.slot];
    if (end > vertex.at && grd_contains(slot->tokens, in->tokens.items[end]))
        grd_add_edge(in, forest, call, slot->next, end, vertex.rounds / 2 * 2, GRD_NONE);
}

/* A match function leaves out the ends that only its own left recursion can use. So the ends of
   such a call are those that the graph itself comes to. */
static void grd_leave_call(grd_parser* in, grd_forest* forest, grd_word id,
                           const grd_stretch* match) {
    const grd_vertex vertex = GRD_VERTEX(forest, id);
    const grd_slot* const slot = &grd_slots[vertex.slot];
    const grd_routine* const callee = &grd_routines[slot->routine];
    grd_word i;
    if (slot->routine == match->routine && vertex.at == match->from) {
        grd_push(in, &forest->own_calls, id);
        for (i = 0; i < forest->own_finishes.count; ++i)
            grd_add_return(in, forest, id, GRD_VERTEX(forest, forest->own_finishes.items[i]).at);
    } else if (vertex.at < match->to && grd_contains(callee->first, in->tokens.items[vertex.at])) {
        const grd_set ends = grd_ends_of(in, callee->phrase, vertex.at);
        for (i = 0; i < grd_size(in, ends) && grd_member(in, ends, i) <= match->to; ++i)
            grd_add_return(in, forest, id, grd_member(in, ends, i));
    }
    if (grd_can_be_empty(in, callee->phrase, vertex.at))
        grd_add_edge(in, forest, id, slot->next, vertex.at, vertex.rounds, GRD_NONE);
}

static void grd_leave_counter(grd_parser* in, grd_forest* forest, grd_word id) {
    const grd_vertex vertex = GRD_VERTEX(forest, id);
    const grd_slot* const slot = &grd_slots[vertex.slot];
    const grd_routine* const routine = &grd_routines[slot->routine];
    const grd_phrase* const phrase = &grd_phrases[routine->phrase];
    const grd_word done = vertex.rounds / 2;
    const int may_go_on = grd_way_after(in, phrase, done, 0) != 0;
    int may_stop = done >= routine->min;
    grd_word next = 2 * (phrase->max == GRD_NONE && may_stop && done > 0 ? done : done + 1) +
                    (routine->is_endless && may_stop);
    if (vertex.rounds & 1) return;
    if (phrase->permutation != 0) {
        may_stop = grd_may_stop(in, phrase, done);
        next = vertex.rounds;
    }
    if (may_go_on)
        grd_add_edge(in, forest, id, grd_arcs[slot->first_arc + (done > 0)].to, vertex.at, next,
                     GRD_NONE);
    /* After the last round, stopping is no choice. */
    if (may_stop)
        grd_add_edge(in, forest, id, GRD_FINISH, vertex.at, 0,
                     may_go_on ? slot->first_arc + 2U : GRD_NONE);
}

static void grd_leave_fork(grd_parser* in, grd_forest* forest, grd_word id) {
    grd_vertex vertex = GRD_VERTEX(forest, id);
    const grd_slot* const slot = &grd_slots[vertex.slot];
    grd_word arc;
    if (slot->member != 0) {
        const grd_phrase* const phrase = &grd_phrases[grd_routines[slot->routine].phrase];
        if (grd_way_after(in, phrase, vertex.rounds / 2, slot->member - 1U) != slot->member) return;
        vertex.rounds = 2 * grd_one_more(in, phrase, vertex.rounds / 2, slot->member);
    }
    for (arc = slot->first_arc; arc < slot->arcs_end; ++arc) {
        if (grd_arcs[arc].tokens == 0 ||
            grd_contains(grd_arcs[arc].tokens, in->tokens.items[vertex.at]))
            grd_add_edge(in, forest, id, grd_arcs[arc].to, vertex.at, vertex.rounds, arc);
    }
}

static void grd_leave_vertex(grd_parser* in, grd_forest* forest, grd_word id,
                             const grd_stretch* match) {
    const grd_vertex vertex = GRD_VERTEX(forest, id);
    const grd_slot* const slot = &grd_slots[vertex.slot];
    const unsigned token = in->tokens.items[vertex.at];
    grd_word i;
    switch (slot->kind) {
        case GRD_FINISH:
            grd_push(in, &forest->own_finishes, id);
            for (i = 0; i < forest->own_calls.count; ++i)
                grd_add_return(in, forest, forest->own_calls.items[i], vertex.at);
            break;
        case GRD_TERMINAL:
            if (vertex.at < match->to && grd_contains(slot->tokens, token))
                grd_add_edge(in, forest, id, slot->next, vertex.at + 1, vertex.rounds / 2 * 2,
                             GRD_NONE);
            break;
        case GRD_GUARD:
            if (!grd_contains(slot->tokens, token))
                grd_add_edge(in, forest, id, slot->next, vertex.at, vertex.rounds, GRD_NONE);
            break;
        case GRD_CALL:
        case GRD_TAIL_CALL: grd_leave_call(in, forest, id, match); break;
        case GRD_COUNTER: grd_leave_counter(in, forest, id); break;
        default: grd_leave_fork(in, forest, id);
    }
}

/* Of the alternates of one chain of `|>` that reach a finish, only the first stays. */
static void grd_apply_preferences(grd_forest* forest, grd_word finish) {
    grd_word* link = &GRD_VERTEX(forest, finish).first_in;
    while (*link != 0) {
        const grd_slot* const own = GRD_SLOT_OF(forest, GRD_EDGE(forest, *link).from);
        grd_word other = own->chain == 0 ? 0 : GRD_VERTEX(forest, finish).first_in;
        for (; other != 0; other = GRD_EDGE(forest, other).next_in) {
            const grd_slot* const rival = GRD_SLOT_OF(forest, GRD_EDGE(forest, other).from);
            if (rival->chain == own->chain && rival < own) break;
        }
        if (other != 0) {
            *link = GRD_EDGE(forest, *link).next_in;
        } else {
            link = &GRD_EDGE(forest, *link).next_in;
        }
    }
}

/* Returns the finish of the match's graph, if it has one, and sets `start`. */
static grd_word grd_unfold(grd_parser* in, grd_forest* forest, const grd_stretch* match,
                           grd_word* start) {
    grd_graph* graph;
    grd_word i;
    if (!forest->graphs) {
        forest->graphs = (grd_graph*)grd_zeroed(in, GRD_COUNT(grd_routines), sizeof(grd_graph));
        GRD_RESERVE(in, forest->vertices, 1);
        GRD_RESERVE(in, forest->edges, 1);
    }
    if (match->from != forest->origin) {
        forest->origin = match->from;
        ++forest->epoch;
        forest->vertices.count = forest->edges.count = 1;
        grd_empty(&forest->finishes);
    }
    graph = &forest->graphs[match->routine];
    if (graph->epoch != forest->epoch || graph->reach < match->to) {
        graph->epoch = forest->epoch;
        graph->reach = match->to;
        grd_empty(&forest->joins);
        forest->own_calls.count = forest->own_finishes.count = 0;
        graph->start =
            grd_vertex_for(in, forest, grd_routines[match->routine].start, match->from, 0);
        for (i = graph->start; i < forest->vertices.count; ++i)
            grd_leave_vertex(in, forest, i, match);
        for (i = 0; i < forest->own_finishes.count; ++i) {
            const grd_word finish = forest->own_finishes.items[i];
            grd_apply_preferences(forest, finish);
            *grd_value_at(in, &forest->finishes, graph->start, GRD_VERTEX(forest, finish).at, 0) =
                finish;
        }
    }
    *start = graph->start;
    i = *grd_value_at(in, &forest->finishes, graph->start, match->to, 0);
    return i == GRD_NONE ? 0 : i;
}

/* Among the edges that leave one vertex, the lowest is preferred: the earliest arc, or the longest
   match. */
static grd_word grd_place_of_edge(const grd_forest* forest, grd_word edge) {
    return GRD_IS_CALL(GRD_SLOT_OF(forest, GRD_EDGE(forest, edge).from))
               ? GRD_NONE - GRD_VERTEX(forest, GRD_EDGE(forest, edge).to).at
               : edge;
}
