/* What each kind of parser does. `check` gives the verdict, and `find_expected` explains an error.
   After `plan`, any number of passes over the parse functions can follow the preferred derivation;
   only a predictive parser can still meet a syntax error in one. */

static void grd_descend(grd_parser* in);

#if WITH_PLACES
static void grd_check(grd_parser* in) {
    grd_produce(in, 0);
}

static void grd_plan(grd_parser* in) {
    if (grd_produce(in, 1)) return;
#if WITH_FOREST
    in->decisions.count = 0;
    grd_reaches(in, GRD_START, in->tokens.count - 1);
    grd_derive(in);
#endif
}
#else
#if WITH_SETS
#if WITH_BACKING_UP
#define GRD_FIRST_CALL (GRD_FIRST_TRIED + GRD_START)
#else
#define GRD_FIRST_CALL GRD_START
#endif

static void grd_check(grd_parser* in) {
    const grd_word end = in->tokens.count - 1;
    if (grd_reaches(in, GRD_FIRST_CALL, end) && in->tokens.items[end] == grd_tok_end) return;
    in->position = in->furthest;
    grd_stop(in, GRD_SYNTAX_ERROR);
}

static void grd_plan(grd_parser* in) {
    in->keeps_choices = 1;
    grd_check(in);
#if WITH_FOREST
#if WITH_BACKING_UP
    if (!in->options.marks_ambiguity) return;
#endif
    grd_derive(in);
#endif
}

static void grd_find_expected(grd_parser* in) {
    const unsigned short found = in->tokens.items[in->place];
    in->keeps_choices = 0;
    for (in->trial = 0; in->trial < GRD_TOKENS; ++in->trial) {
#if WITH_BACKING_UP
        in->tokens.items[in->place] = (unsigned short)in->trial;
#else
        if (grd_guard_classes[in->trial] != in->trial) continue;
        in->tokens.items[in->place] = GRD_ANY;
#endif
        if (grd_reaches(in, GRD_FIRST_CALL, in->place)) grd_note_terminal(in, grd_tok_end);
    }
    in->tokens.items[in->place] = found;
}
#else
static void grd_check(grd_parser* in) {
    grd_rewind(in, GRD_RECOGNISE);
    grd_descend(in);
}

static void grd_descend_with_trial(grd_parser* in) {
    grd_rewind(in, GRD_EXPLAIN);
    if (in->place == 1) in->token = in->trial;
    grd_descend(in);
    grd_note_expected(in, grd_tok_end, grd_tok_end);
}

static void grd_try(grd_parser* in, unsigned token) {
    in->trial = token;
    if (grd_attempt(in, grd_descend_with_trial) == GRD_OUT_OF_MEMORY)
        grd_stop(in, GRD_OUT_OF_MEMORY);
}

/* One pass finds the tokens that are passed over at the error. Each has a pass of its own only if a
   guard could bar it, or to find its description. */
static void grd_find_expected(grd_parser* in) {
    unsigned token;
    in->open.count = 0;
    grd_try(in, grd_tok_none);
    for (token = 0; token < GRD_TOKENS; ++token) {
        if (!(in->expected[token] & GRD_CANDIDATE)) continue;
        if (grd_contains(GRD_TRIED_ALONE, token)) {
            grd_try(in, token);
        } else {
            in->expected[token] |= GRD_EXPECTED | GRD_UNDESCRIBED;
        }
    }
}

static void grd_plan(grd_parser* in) {
    if (in->job == GRD_RUN_ACTIONS) grd_check(in);
}
#endif
#endif
