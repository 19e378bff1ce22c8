/* Loops that return every end. The positions that are reached wait on an agenda, lowest last, so
   each is tried once. A costly round is remembered, which keeps the whole parse cubic. */

static int grd_is_after(const grd_step* step, grd_word at, grd_word done) {
    return step->at != at ? step->at > at : step->done > done;
}

/* Merges the positions from `lowest` on into the part of the agenda above `base`. */
static void grd_schedule(grd_parser* in, grd_word base, grd_set set, grd_word done,
                         grd_word lowest) {
    const grd_word size = grd_size(in, set);
    grd_step *bottom, *old, *out, *end;
    grd_word i;
    if (size == 0) return;
    GRD_RESERVE(in, in->agenda, size);
    bottom = in->agenda.items + base;
    old = in->agenda.items + in->agenda.count;
    out = end = old + size;
    for (i = 0; i < size; ++i) {
        const grd_word at = grd_member(in, set, i);
        if (at < lowest) continue;
        for (; old != bottom && !grd_is_after(old - 1, at, done); --old) {
            if (old[-1].at != at || old[-1].done != done) *--out = old[-1];
        }
        --out;
        out->at = at;
        out->done = done;
    }
    if (out != old) memmove(old, out, (size_t)(end - out) * sizeof *out);
    in->agenda.count = (grd_word)(old - in->agenda.items + (end - out));
}

GRD_STATIC void grd_begin_loop(grd_parser* in, grd_loop* loop, grd_word phrase, grd_word done,
                               grd_set current) {
    loop->phrase = phrase;
    loop->at = loop->done = loop->way = 0;
    loop->agenda = in->agenda.count;
    loop->gathered = in->gathered.count;
    loop->scratch = in->scratch.count;
    grd_schedule(in, loop->agenda, current, done, 0);
}

/* A round is the same for every caller, except where left recursion is still growing. */
static int grd_is_memorable(const grd_parser* in, grd_word at) {
#if WITH_GROWING
    if (in->growing && at <= in->growing->origin) return 0;
#endif
    return at != in->place;
}

/* An empty round is of use only to reach the lower bound, or a separator. */
static void grd_after_round(grd_parser* in, const grd_loop* loop, grd_set ends) {
    const grd_phrase* const phrase = &grd_phrases[loop->phrase];
    if (ends == 0) return;
    grd_schedule(in, loop->agenda, ends, grd_one_more(in, phrase, loop->done, loop->way),
                 loop->at + (loop->done > 0 && loop->done >= phrase->enough));
}

#define GRD_ROUND_TAG(loop) (2 * (loop)->way + ((loop)->done > 0))

/* Sets `current` to where the next round begins. After the last, it is the ends of the loop. */
GRD_STATIC int grd_next_round(grd_parser* in, grd_loop* loop, grd_set* current) {
    const grd_phrase* const phrase = &grd_phrases[loop->phrase];
    for (;;) {
        grd_set known = GRD_NONE;
        if (loop->way != 0) loop->way = grd_way_after(in, phrase, loop->done, loop->way);
        while (loop->way == 0) {
            unsigned token;
            if (in->agenda.count == loop->agenda) {
                *current = grd_gathered(in, loop->gathered);
                return 0;
            }
            loop->at = GRD_LAST(in->agenda).at;
            loop->done = GRD_POP(in->agenda).done;
            token = in->tokens.items[loop->at];
            ++in->work;
            if (GRD_IS_IN(phrase->follow, token) && grd_may_stop(in, phrase, loop->done) &&
                (in->gathered.count == loop->gathered || GRD_LAST(in->gathered) != loop->at))
                grd_push(in, &in->gathered, loop->at);
            if (GRD_IS_IN(phrase->rounds, token))
                loop->way = grd_way_after(in, phrase, loop->done, 0);
        }
        if (grd_is_memorable(in, loop->at))
            known = grd_find(in, GRD_KEY(loop->phrase, GRD_ROUND), GRD_ROUND_TAG(loop), loop->at);
        if (known == GRD_NONE) break;
        grd_after_round(in, loop, known);
    }
    loop->work = in->work;
    *current = GRD_ONLY(loop->at);
    return 1;
}

GRD_STATIC void grd_end_round(grd_parser* in, grd_loop* loop, grd_set ends) {
    if (in->work - loop->work > GRD_COSTLY && grd_is_memorable(in, loop->at)) {
        grd_store_set(in, GRD_KEY(loop->phrase, GRD_ROUND), GRD_ROUND_TAG(loop), loop->at, ends);
        in->work = loop->work;
    }
    grd_after_round(in, loop, ends);
    in->scratch.count = loop->scratch;
}
