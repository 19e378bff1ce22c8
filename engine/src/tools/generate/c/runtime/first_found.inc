/* ANTLR's order: the preferred derivation is the first that a left-to-right search would find.
   Write a derivation as the decisions of that search; the first is the one whose decisions come
   first in the dictionary. Within it each match has its own first derivation, which is worked out
   once, and only if a comparison gets as far. A match that needs another waits on a stack. */

#define GRD_A_MATCH GRD_NONE
#define GRD_LEAVE_LOOP (GRD_NONE - 1)
#define GRD_NO_SYMBOL (GRD_NONE - 2)

/* A decision, or else a match that stands for all of its own. */
typedef struct {
    grd_word rank;
    grd_stretch match;
} grd_symbol;

typedef struct {
    grd_word from, place, to, arc, at;
    grd_symbol symbol;
} grd_live_edge;

/* Ranges of `symbols`, and of `steps`, which has pairs of an arc and a position. */
typedef struct {
    grd_word symbols, symbols_end, steps, steps_end;
} grd_derivation;

typedef struct {
    grd_stretch match;
    grd_word start, finish;
    grd_word edges, candidates, path; /* where its parts of the three stacks begin */
    grd_word winner, rival;           /* at a call with several ends */
    grd_derivation best;
    int has_best;
} grd_job;

typedef struct {
    grd_forest forest;
    GRD_LIST(grd_job) jobs;
    GRD_LIST(grd_live_edge) edges;
    /* Pairs of first edges. A job has several only for the ways to begin a left-recursive rule. */
    grd_words candidates;
    grd_words path, steps, unread[2];
    GRD_LIST(grd_symbol) symbols;
    GRD_LIST(grd_derivation) firsts;
    grd_map known;
    grd_stretch needed;
    grd_word searches;
} grd_order;

enum { GRD_NOT_BEFORE, GRD_BEFORE, GRD_WAITS };

static int grd_is_edge_before(const void* one, const void* other) {
    const grd_live_edge *const a = (const grd_live_edge*)one, *const b =
                                                                  (const grd_live_edge*)other;
    return a->from != b->from ? a->from < b->from : a->place < b->place;
}

/* The first edge of the latest job that leaves this vertex or a later one. */
static grd_word grd_edges_from(const grd_order* order, grd_word vertex) {
    grd_word low = GRD_LAST(order->jobs).edges, high = order->edges.count;
    while (low < high) {
        const grd_word middle = low + (high - low) / 2;
        if (order->edges.items[middle].from < vertex) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void grd_copy_edge(grd_parser* in, grd_order* order, grd_word id) {
    const grd_forest* const forest = &order->forest;
    const grd_edge edge = GRD_EDGE(forest, id);
    const grd_slot* const slot = GRD_SLOT_OF(forest, edge.from);
    grd_live_edge* const copy = GRD_ADD(in, order->edges);
    memset(copy, 0, sizeof *copy);
    copy->from = edge.from;
    copy->place = grd_place_of_edge(forest, id);
    copy->to = edge.to;
    copy->arc = edge.arc;
    copy->at = GRD_VERTEX(forest, edge.to).at;
    copy->symbol.rank = GRD_IS_CALL(slot) ? GRD_A_MATCH : GRD_NO_SYMBOL;
    if (slot->kind == GRD_FORK) copy->symbol.rank = grd_ranks[edge.arc];
    if (slot->kind == GRD_COUNTER) copy->symbol.rank = edge.arc != GRD_NONE;
    if (!GRD_IS_CALL(slot)) return;
    copy->symbol.match.routine = slot->routine;
    copy->symbol.match.from = GRD_VERTEX(forest, edge.from).at;
    copy->symbol.match.to = copy->at;
}

/* The left operand of a left-recursive alternate. */
static int grd_is_operand(const grd_order* order, grd_word edge) {
    const grd_symbol* const symbol = &order->edges.items[edge].symbol;
    const grd_stretch* const match = &GRD_LAST(order->jobs).match;
    const grd_routine *const callee = &grd_routines[symbol->match.routine],
                             *const own = &grd_routines[match->routine];
    return symbol->rank == GRD_A_MATCH && own->is_rule && callee->is_rule &&
           callee->owner == own->owner && symbol->match.from == match->from;
}

static void grd_add_candidate(grd_parser* in, grd_order* order, grd_word first, grd_word second) {
    grd_push(in, &order->candidates, first);
    grd_push(in, &order->candidates, second);
}

static void grd_start_job(grd_parser* in, grd_order* order, grd_stretch match) {
    grd_forest* const forest = &order->forest;
    grd_job* const job = GRD_ADD(in, order->jobs);
    grd_word i, call;
    memset(job, 0, sizeof *job);
    job->match = match;
    job->finish = grd_unfold(in, forest, &match, &job->start);
    job->edges = order->edges.count;
    job->candidates = order->candidates.count;
    job->path = order->path.count;
    ++order->searches;
    for (grd_push(in, &order->path, job->finish); order->path.count > job->path;) {
        i = GRD_POP(order->path);
        for (i = GRD_VERTEX(forest, i).first_in; i != 0; i = GRD_EDGE(forest, i).next_in) {
            const grd_word from = GRD_EDGE(forest, i).from;
            grd_copy_edge(in, order, i);
            if (GRD_VERTEX(forest, from).live != order->searches) grd_push(in, &order->path, from);
            GRD_VERTEX(forest, from).live = order->searches;
        }
    }
    if (order->edges.count > job->edges)
        grd_sort(order->edges.items + job->edges, order->edges.count - job->edges,
                 sizeof(grd_live_edge), grd_is_edge_before);
    /* The search decides on an operator only after its left operand, so no first edge can be ruled
       out. */
    for (i = grd_edges_from(order, job->start);
         grd_routines[match.routine].is_left_recursive && i < grd_edges_from(order, job->start + 1);
         ++i) {
        const grd_word end = grd_edges_from(order, order->edges.items[i].to + 1);
        call = grd_edges_from(order, order->edges.items[i].to);
        if (call == end || !grd_is_operand(order, call)) {
            grd_add_candidate(in, order, i, GRD_NONE);
            continue;
        }
        for (; call < end; ++call) grd_add_candidate(in, order, i, call);
    }
    if (order->candidates.count == job->candidates)
        grd_add_candidate(in, order, GRD_NONE, GRD_NONE);
}

/* A whole call of a left-recursive rule ends with the decision to leave its loop. */
static void grd_append_symbol(grd_parser* in, grd_order* order, grd_word edge) {
    grd_symbol symbol = order->edges.items[edge].symbol;
    if (symbol.rank != GRD_NO_SYMBOL) *GRD_ADD(in, order->symbols) = symbol;
    if (symbol.rank != GRD_A_MATCH || !grd_routines[symbol.match.routine].is_left_recursive) return;
    memset(&symbol, 0, sizeof symbol);
    symbol.rank = GRD_LEAVE_LOOP;
    *GRD_ADD(in, order->symbols) = symbol;
}

static grd_word* grd_first_of(grd_parser* in, grd_order* order, grd_stretch match) {
    return grd_value_at(in, &order->known, match.routine, match.from, match.to);
}

static void grd_read_range(grd_parser* in, grd_words* unread, grd_word first, grd_word end) {
    grd_push(in, unread, end);
    grd_push(in, unread, first);
}

static int grd_has_unread(grd_words* unread) {
    while (unread->count > 0 && GRD_LAST(*unread) == unread->items[unread->count - 2])
        unread->count -= 2;
    return unread->count > 0;
}

/* Compares two ranges of symbols, and skips the matches that both have. */
static int grd_compare(grd_parser* in, grd_order* order, grd_word one, grd_word one_end,
                       grd_word other, grd_word other_end) {
    grd_words *const left = &order->unread[0], *const right = &order->unread[1];
    left->count = right->count = 0;
    grd_read_range(in, left, one, one_end);
    grd_read_range(in, right, other, other_end);
    while (grd_has_unread(left) && grd_has_unread(right)) {
        const grd_symbol *const a = &order->symbols.items[GRD_LAST(*left)],
                                *const b = &order->symbols.items[GRD_LAST(*right)];
        /* The longer match is opened, since it may begin with the shorter. */
        const int opens_left =
            a->rank == GRD_A_MATCH && (b->rank != GRD_A_MATCH || a->match.to >= b->match.to);
        grd_words* const opened = opens_left ? left : right;
        grd_word known;
        if (memcmp(a, b, sizeof *a) == 0) {
            ++GRD_LAST(*left);
            ++GRD_LAST(*right);
            continue;
        }
        if (a->rank != GRD_A_MATCH && b->rank != GRD_A_MATCH) return a->rank < b->rank;
        order->needed = (opens_left ? a : b)->match;
        known = *grd_first_of(in, order, order->needed);
        if (known == GRD_NONE) return GRD_WAITS;
        ++GRD_LAST(*opened);
        grd_read_range(in, opened, order->firsts.items[known].symbols,
                       order->firsts.items[known].symbols_end);
    }
    return GRD_NOT_BEFORE;
}

/* Takes the path on to the finish. A fork lists its arcs in the search's order, so only the ends of
   a call need comparing. Returns 0 if it waits. */
static int grd_complete(grd_parser* in, grd_order* order, grd_job* job) {
    grd_word vertex =
        order->path.count == job->path ? job->start : order->edges.items[GRD_LAST(order->path)].to;
    for (; vertex != job->finish; vertex = order->edges.items[job->winner].to) {
        const grd_word end = grd_edges_from(order, vertex + 1);
        if (job->rival == 0) job->rival = (job->winner = grd_edges_from(order, vertex)) + 1;
        for (; order->edges.items[job->winner].symbol.rank == GRD_A_MATCH && job->rival < end;
             ++job->rival) {
            const grd_word first = order->symbols.count;
            grd_word middle;
            int result;
            grd_append_symbol(in, order, job->rival);
            middle = order->symbols.count;
            grd_append_symbol(in, order, job->winner);
            result = grd_compare(in, order, first, middle, middle, order->symbols.count);
            order->symbols.count = first;
            if (result == GRD_WAITS) return 0;
            if (result == GRD_BEFORE) job->winner = job->rival;
        }
        job->rival = 0;
        grd_push(in, &order->path, job->winner);
    }
    return 1;
}

static grd_derivation grd_derivation_of(grd_parser* in, grd_order* order, const grd_job* job) {
    const grd_word early = job->path + 2 < order->path.count ? job->path + 2 : order->path.count;
    grd_derivation made;
    grd_word i;
    made.symbols = order->symbols.count;
    made.steps = order->steps.count;
    for (i = early; i-- > job->path;) {
        if (grd_is_operand(order, order->path.items[i]))
            *GRD_ADD(in, order->symbols) = order->edges.items[order->path.items[i]].symbol;
    }
    for (i = job->path; i < order->path.count; ++i) {
        const grd_word edge = order->path.items[i];
        grd_push(in, &order->steps, order->edges.items[edge].arc);
        grd_push(in, &order->steps, order->edges.items[edge].at);
        if (i >= early || !grd_is_operand(order, edge)) grd_append_symbol(in, order, edge);
    }
    made.symbols_end = order->symbols.count;
    made.steps_end = order->steps.count;
    return made;
}

/* Returns 0 if it waits. */
static int grd_do_job(grd_parser* in, grd_order* order, grd_job* job) {
    for (; order->candidates.count > job->candidates; order->candidates.count -= 2) {
        grd_word* first = &GRD_LAST(order->candidates) - 1;
        grd_derivation candidate;
        int result = GRD_BEFORE;
        for (; first <= &GRD_LAST(order->candidates); *first++ = GRD_NONE) {
            if (*first != GRD_NONE) grd_push(in, &order->path, *first);
        }
        if (!grd_complete(in, order, job)) return 0;
        candidate = grd_derivation_of(in, order, job);
        if (job->has_best)
            result = grd_compare(in, order, candidate.symbols, candidate.symbols_end,
                                 job->best.symbols, job->best.symbols_end);
        if (result == GRD_BEFORE) {
            job->best = candidate;
        } else {
            order->symbols.count = candidate.symbols;
            order->steps.count = candidate.steps;
        }
        if (result == GRD_WAITS) return 0;
        job->has_best = 1;
        order->path.count = job->path;
    }
    *grd_first_of(in, order, job->match) = order->firsts.count;
    *GRD_ADD(in, order->firsts) = job->best;
    order->edges.count = job->edges;
    return 1;
}

/* Adds the steps of the preferred path to `steps`. */
static void grd_path_in_order(grd_parser* in, grd_order* order, const grd_forest* forest,
                              grd_word start, grd_stretch match, grd_words* steps) {
    grd_derivation first;
    (void)forest;
    (void)start;
    if (*grd_first_of(in, order, match) == GRD_NONE) grd_start_job(in, order, match);
    while (order->jobs.count > 0) {
        if (grd_do_job(in, order, &GRD_LAST(order->jobs))) {
            --order->jobs.count;
        } else {
            grd_start_job(in, order, order->needed);
        }
    }
    first = order->firsts.items[*grd_first_of(in, order, match)];
    while (first.steps < first.steps_end) grd_push(in, steps, order->steps.items[first.steps++]);
}
