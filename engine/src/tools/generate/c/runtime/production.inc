/* Production mode: the functions go over the input, or else the sweep does. Either gives the events
   of the derivation, among which are the decisions that the parse functions follow. */

typedef struct {
    grd_m_Matcher matcher;
    grd_parser* owner;
} grd_matching;

static grd_parser* grd_owner_of(void* matcher) {
    return ((grd_matching*)matcher)->owner;
}

static void grd_give_memory(grd_parser* in, grd_m_Words* words) {
    enum { fewest = 64 };
    words->first = (grd_word*)grd_resize(in, NULL, fewest, sizeof(grd_word));
    words->limit = words->first + fewest;
}

static void grd_note_event(grd_parser* in, grd_word event) {
    if (grd_decided[event] != 0) grd_push(in, &in->decisions, grd_decided[event] - 1U);
}

/* These two return 0 if they meet a call with several derivations. */
static int grd_read_log(grd_parser* in, const grd_word* log, grd_word last) {
    grd_words outer = {NULL, 0, 0};
    grd_word next = 0;
    while (next != last || outer.count > 0) {
        if (next == last) {
            last = GRD_POP(outer);
            next = GRD_POP(outer);
        } else if (log[next] >= grd_m_jump_bit) {
            next = log[next] - grd_m_jump_bit;
        } else if (log[next] == grd_m_log_reuse) {
            grd_push_two(in, &outer, next + 4, last);
            last = log[next + 2];
            next = log[next + 1];
        } else if (log[next] == grd_m_log_ambiguous) {
            return 0;
        } else {
            grd_note_event(in, log[next++]);
        }
    }
    return 1;
}

static int grd_read_sweep(grd_parser* in) {
    grd_words callers = {NULL, 0, 0};
    grd_word at = 0;
    for (;;) {
        const grd_swept* const vertex = &in->sweep->vertices.items[at];
        const grd_place* const place = &grd_places[vertex->place];
        if (vertex->has_two_ways) return 0;
        at = vertex->way;
        if (place->kind == GRD_EMIT_PLACE) grd_note_event(in, place->operand);
        if (place->kind == GRD_CALL_PLACE) {
            grd_push(in, &callers, at);
            at = vertex->callee;
        } else if (place->kind == GRD_END_PLACE) {
            if (callers.count == 0) return 1;
            at = GRD_POP(callers);
        }
    }
}

/* Returns 0 if decisions are wanted and the input is ambiguous. */
static int grd_produce(grd_parser* in, int wants_decisions) {
    grd_matching matching;
    grd_m_Matcher* const m = &matching.matcher;
    int is_settled = 1;
    memset(&matching, 0, sizeof matching);
    matching.owner = in;
    grd_give_memory(in, &m->log);
    grd_give_memory(in, &m->postponed);
    m->most_depth = in->max_depth < 10000 ? in->max_depth : 10000;
    if (grd_m_match_all(m, GRD_START_FUNCTION, in->tokens.items + 1, in->tokens.count - 2)) {
        if (wants_decisions) is_settled = grd_read_log(in, m->log.first, grd_m_length(&m->log));
        grd_m_release(m);
    } else {
        grd_m_release(m);
        grd_sweep_input(in);
        if (wants_decisions) is_settled = grd_read_sweep(in);
    }
    /* It ends the loop of a left-recursive start rule. */
    if (wants_decisions) grd_push(in, &in->decisions, 0);
    return is_settled;
}

#if WITH_DESCRIPTIONS
/* These go down from the places at an error to the tokens, and stop at whatever has a description.
 */
static void grd_describe_tokens(grd_parser* in, grd_word tokens, grd_word description) {
    unsigned token;
    for (token = 0; token < GRD_TOKENS; ++token) {
        if (!in->expected[token] || !grd_contains(tokens, token)) continue;
        in->expected[token] |= description == 0 ? GRD_UNDESCRIBED : GRD_DESCRIBED;
        in->described[description] = 1;
    }
}

static void grd_describe_rule(grd_parser* in, const grd_planned_rule* rule, grd_words* steps) {
    if (rule->description == 0) {
        grd_push(in, steps, rule->first_step);
    } else {
        grd_describe_tokens(in, rule->first, rule->description);
    }
}

static void grd_describe_from(grd_parser* in, const grd_place* graph, size_t size,
                              grd_words* pending, grd_words* steps) {
    grd_byte* const seen = (grd_byte*)grd_zeroed(in, size, 1);
    while (pending->count > 0) {
        const grd_place* const place = &graph[GRD_POP(*pending)];
        if (seen[place - graph] || place->kind == GRD_END_PLACE) continue;
        seen[place - graph] = 1;
        if (place->kind == GRD_SHIFT_PLACE) {
            grd_describe_tokens(in, place->tokens, place->other);
        } else if (place->kind == GRD_CALL_PLACE || place->kind == GRD_ENTER_PLACE ||
                   place->kind == GRD_TAIL_PLACE) {
            grd_describe_rule(in, &grd_planned_rules[place->operand], steps);
            if (grd_planned_rules[place->operand].is_nullable)
                grd_push(in, pending, place->kind == GRD_CALL_PLACE ? place->next : place->other);
        } else {
            grd_push(in, pending, place->next);
            if (place->kind == GRD_FORK_PLACE) grd_push(in, pending, place->other);
        }
    }
}

static void grd_describe_expected(grd_parser* in, grd_sweep* sweep) {
    grd_words resumed = {NULL, 0, 0}, steps = {NULL, 0, 0};
    grd_word i;
    grd_undo(sweep);
    grd_goes_on_with(in, sweep, GRD_ANY);
    for (i = sweep->old_edges; i < sweep->edges.count; ++i) {
        const grd_swept_edge edge = sweep->edges.items[i];
        if (edge.from < sweep->old_vertices && edge.resumes != GRD_NONE)
            grd_push(in, &resumed, edge.resumes);
    }
    if (in->place == 1) grd_describe_rule(in, &grd_planned_rules[GRD_START], &steps);
    grd_describe_from(in, grd_places, GRD_COUNT(grd_places), &resumed, &steps);
    grd_describe_from(in, grd_steps, GRD_COUNT(grd_steps), &steps, &steps);
    for (i = 0; i < GRD_TOKENS; ++i) {
        if (in->expected[i] == GRD_EXPECTED) in->expected[i] |= GRD_UNDESCRIBED;
    }
}
#endif

static void grd_find_expected(grd_parser* in) {
    unsigned token;
    for (token = 0; token < GRD_TOKENS; ++token) {
        grd_undo(in->sweep);
        if ((grd_goes_on_with(in, in->sweep, token) && token == grd_tok_end) ||
            in->sweep->shifts.count > 0)
            in->expected[token] = GRD_EXPECTED;
    }
#if WITH_DESCRIPTIONS
    grd_describe_expected(in, in->sweep);
#endif
}
