/* Left recursion that is no plain loop. The bodies first run with their left-recursive calls
   matching nothing but the empty string, which gives the seeds. Each end that is found is then
   passed on to the callers, once: their bodies run from position 0, where nothing can be read, and
   only that call gets away. Such a run does not depend on the origin, so it can be remembered. */

static grd_set grd_body(grd_parser* in, grd_word phrase, grd_word entry) {
    in->growing->caller = phrase;
    in->runs_body = 1;
    return grd_dispatch(in, phrase, entry);
}

static void grd_note_corner(grd_parser* in, grd_word callee) {
    const grd_word caller = in->growing->caller;
    grd_word i;
    for (i = in->growing->first_corner; i < in->corners.count; i += 2) {
        if (in->corners.items[i] == caller && in->corners.items[i + 1] == callee) return;
    }
    grd_push(in, &in->corners, caller);
    grd_push(in, &in->corners, callee);
}

static int grd_is_first_call(const grd_parser* in, grd_word pair) {
    grd_word i = in->growing->first_corner;
    while (in->corners.items[i + 1] != in->corners.items[pair + 1]) i += 2;
    return i == pair;
}

static void grd_pass_on(grd_parser* in, grd_word agenda, grd_word corner, grd_word end) {
    grd_growth* const growth = in->growing;
    const grd_word scratch = in->scratch.count;
    const unsigned token = grd_real_token(in, 0);
    const grd_word tag =
        corner * (GRD_TOKENS + 1) + (token < GRD_TOKENS ? grd_guard_classes[token] : token);
    grd_word i;
    growth->corner = corner;
    growth->end = end;
    for (i = growth->first_corner + 2; i < in->corners.count; i += 2) {
        const grd_word caller = in->corners.items[i], work = in->work;
        grd_set ends;
        if (in->corners.items[i + 1] != corner) continue;
        ends = grd_find(in, GRD_KEY(caller, GRD_AFTER_CORNER), tag, end);
        if (ends == GRD_NONE) ends = grd_body(in, caller, 0);
        if (in->work - work > GRD_COSTLY)
            grd_store_set(in, GRD_KEY(caller, GRD_AFTER_CORNER), tag, end, ends);
        grd_schedule(in, agenda, ends, caller, end);
        in->scratch.count = scratch;
    }
}

/* `grown` has pairs of an end and its rule, by rising end. */
static void grd_grow_seeds(grd_parser* in, grd_word agenda) {
    const grd_word base = in->grown.count;
    while (in->agenda.count > agenda) {
        const grd_step step = GRD_POP(in->agenda);
        grd_word i = in->grown.count;
        while (i > base && in->grown.items[i - 2] == step.at && in->grown.items[i - 1] != step.done)
            i -= 2;
        if (i > base && in->grown.items[i - 2] == step.at) continue;
        grd_push(in, &in->grown, step.at);
        grd_push(in, &in->grown, step.done);
        if (step.at > in->growing->origin) grd_pass_on(in, agenda, step.done, step.at);
    }
}

static grd_set grd_grow(grd_parser* in, const grd_frame* frame) {
    const grd_word agenda = in->agenda.count, grown = in->grown.count;
    grd_growth growth;
    grd_set ends = 0;
    grd_word i, j;
    growth.outer = in->growing;
    growth.origin = frame->entry;
    growth.component = grd_phrases[frame->phrase].component;
    growth.first_corner = in->corners.count;
    growth.caller = growth.corner = growth.end = GRD_NONE;
    in->growing = &growth;
    grd_note_corner(in, frame->phrase);
    for (i = growth.first_corner; i < in->corners.count; i += 2) {
        const grd_word rule = in->corners.items[i + 1];
        if (grd_is_first_call(in, i))
            grd_schedule(in, agenda, grd_body(in, rule, growth.origin), rule, 0);
    }
    grd_grow_seeds(in, agenda);
    --in->depth;
    /* The rule that was called is first, and so is answered last. */
    for (i = in->corners.count; i > growth.first_corner;) {
        const grd_word rule = in->corners.items[(i -= 2) + 1], base = in->gathered.count;
        if (!grd_is_first_call(in, i)) continue;
        for (j = grown; j < in->grown.count; j += 2) {
            if (in->grown.items[j + 1] == rule) grd_push(in, &in->gathered, in->grown.items[j]);
        }
        ends = grd_keep(in, rule, growth.origin, grd_gathered(in, base));
    }
    in->growing = growth.outer;
    in->corners.count = growth.first_corner;
    in->grown.count = grown;
    in->work = frame->work;
    in->scratch.count = frame->scratch;
    return ends;
}

/* Nothing is read at an error, so the answer is known before the body runs. Its calls then nest as
   they are written, which says whose description each token has. */
static grd_set grd_open_at_error(grd_parser* in, const grd_frame* frame, grd_word tag) {
    const grd_set ends = grd_can_be_empty(in, frame->phrase, in->place) ? GRD_ONLY(in->place) : 0;
    grd_store(in, GRD_KEY(frame->phrase, GRD_WHOLE), tag, in->place, ends);
    in->runs_body = 1;
    grd_dispatch(in, frame->phrase, in->place);
    return grd_remember(in, frame, ends);
}

/* In place of `recall`. It fails only when the body is to run for `grow`. */
GRD_STATIC int grd_recall_or_grow(grd_parser* in, grd_frame* frame, grd_word phrase,
                                  grd_word entry) {
    const grd_word tag = in->description;
    if (in->runs_body) return in->runs_body = 0;
    if (in->growing && in->growing->origin == entry &&
        in->growing->component == grd_phrases[phrase].component) {
        grd_note_corner(in, phrase);
        frame->known = grd_can_be_empty(in, phrase, entry) ? GRD_ONLY(entry) : 0;
    } else if (!grd_recall(in, frame, phrase, entry)) {
        frame->known = entry == in->place ? grd_open_at_error(in, frame, tag) : grd_grow(in, frame);
    }
    return 1;
}
