/* What is expected at an error is found by parsing again with another token in its place. */

enum { GRD_CANDIDATE = 1, GRD_EXPECTED = 2, GRD_UNDESCRIBED = 4, GRD_DESCRIBED = 8 };

/* A terminal that matches `tokens` would take `token` at the error. */
GRD_STATIC void grd_note_expected(grd_parser* in, grd_word tokens, unsigned token) {
    in->expected[token] |= GRD_EXPECTED;
#if WITH_TERMINAL_DESCRIPTIONS
    tokens = in->description != 0 ? in->description : grd_terminal_descriptions[tokens];
    in->described[tokens] = 1;
    if (tokens == 0) in->expected[token] |= GRD_UNDESCRIBED;
#else
    (void)tokens;
#endif
}

#if WITH_DESCRIPTIONS
/* A rule begins at the error. The outermost that has a description stands for all in it. */
GRD_STATIC void grd_note_rule(grd_parser* in, grd_word description, grd_word depth) {
    if (in->description != 0) return;
    in->description = description;
    in->described_depth = depth;
}
#endif
