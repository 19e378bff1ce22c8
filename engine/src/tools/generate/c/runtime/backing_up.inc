/* The paper's production mode. A phrase returns the end of its first alternate that matches and
   stops before a token of its FOLLOW set, so no set has more than one position. A loop tries
   another round before it tries to stop. Its rounds wait on the agenda, and each one's answer is
   remembered, which keeps the time linear. */

GRD_STATIC grd_set grd_chosen(grd_parser* in, grd_word phrase, grd_set from, grd_word way,
                              grd_set end) {
    if (end != 0 && in->keeps_choices) grd_store(in, GRD_KEY(phrase, GRD_CHOICE), 0, from / 2, way);
    return end;
}

static void grd_enter_round(grd_parser* in, grd_loop* loop, grd_word at, grd_word done) {
    grd_step* step;
    loop->answer =
        at == in->place ? GRD_NONE : grd_find(in, GRD_KEY(loop->phrase, GRD_ROUND), done, at);
    if (loop->answer != GRD_NONE) return;
    loop->answer = 0;
    step = GRD_ADD(in, in->agenda);
    step->at = at;
    step->done = done;
    step->way = 0;
}

GRD_STATIC void grd_begin_trying(grd_parser* in, grd_loop* loop, grd_word phrase, grd_word done,
                                 grd_set current) {
    memset(loop, 0, sizeof *loop);
    loop->phrase = phrase;
    loop->agenda = in->agenda.count;
    if (current != 0) grd_enter_round(in, loop, current / 2, done);
}

/* Sets `current` to where the next round begins. After the last, it is the end of the loop. */
GRD_STATIC int grd_next_try(grd_parser* in, grd_loop* loop, grd_set* current) {
    const grd_phrase* const phrase = &grd_phrases[loop->phrase];
    for (; in->agenda.count > loop->agenda; --in->agenda.count) {
        grd_step* const step = &GRD_LAST(in->agenda);
        if (loop->answer == 0) {
            const unsigned token = in->tokens.items[step->at];
            step->way = GRD_IS_IN(phrase->rounds, token)
                            ? grd_way_after(in, phrase, step->done, step->way)
                            : 0;
            if (step->way != 0) {
                loop->at = step->at;
                loop->done = step->done;
                loop->way = step->way;
                *current = GRD_ONLY(step->at);
                return 1;
            }
            if (grd_may_stop(in, phrase, step->done) && GRD_IS_IN(phrase->follow, token))
                loop->answer = GRD_ONLY(step->at);
        }
        grd_store(in, GRD_KEY(loop->phrase, GRD_ROUND), step->done, step->at, loop->answer);
        if (loop->answer != 0 && in->keeps_choices && phrase->is_guided)
            grd_store(in, GRD_KEY(loop->phrase, GRD_CHOICE), step->done, step->at, step->way);
    }
    *current = loop->answer;
    return 0;
}

GRD_STATIC void grd_end_try(grd_parser* in, grd_loop* loop, grd_set end) {
    if (end == 0 || (loop->done > 0 && end / 2 == loop->at)) return;
    grd_enter_round(in, loop, end / 2,
                    grd_one_more(in, &grd_phrases[loop->phrase], loop->done, loop->way));
}

GRD_STATIC int grd_choice_at(grd_parser* in, grd_word id, grd_word low, grd_word high,
                             grd_word at) {
    const grd_phrase* const phrase = &grd_phrases[id];
    const grd_word most = phrase->enough > 1 ? phrase->enough : 1;
    grd_word done = phrase->max == GRD_NONE && low > most ? most : low;
#if WITH_MEMBER_SETS
    if (phrase->permutation != 0 && (low | high) != 0)
        done = grd_with_members(in, &grd_permutations[phrase->permutation], 0, low, high);
#endif
    (void)high;
    return (int)grd_find(in, GRD_KEY(id, GRD_CHOICE), done, at);
}
