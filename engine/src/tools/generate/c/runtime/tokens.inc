#if !WITH_LEXICON
static void grd_scan_from(grd_parser* in, const grd_byte* p) {
    in->begin = in->end = in->failed_until = p;
#if WITH_DEAD_ENDS
    grd_empty(&in->dead_ends);
#endif
}

/* For an error: the noun of a token that begins there and does not end, and where it stops. */
static const char* grd_open_token(grd_parser* in, const grd_byte* begin, const grd_byte* end,
                                  const grd_byte** stop) {
    (void)end;
    in->left_open = NULL;
    grd_scan_from(in, begin);
    grd_scan(in);
    *stop = in->failed_until;
    return in->begin == begin ? in->left_open : NULL;
}
#endif

#if WITH_TOKEN_LIST
/* The list ends with the end of the input, or with the text that is no token. */
static void grd_scan_all(grd_parser* in) {
    grd_word modes = 0;
    grd_layout layout;
    (void)modes;
    memset(&layout, 0, sizeof layout);
    in->end = in->failed_until = in->text + in->start;
    grd_keep_token(in, GRD_ANY, 0, 0);
#if WITH_SOFT_TOKENS
    grd_lexicalise(in, &layout);
#else
    do {
#if WITH_LEXICON
        grd_scan_in(in, &modes);
#else
        grd_scan(in);
#endif
    } while (grd_lay_token(in, &layout, in->token, grd_offset_of(in, in->begin),
                           grd_offset_of(in, in->end)));
#endif
#if WITH_GAPS
    grd_mark_gaps(in);
#endif
}

GRD_INLINE void grd_next_token(grd_parser* in) {
    const grd_span span = in->spans.items[++in->position];
    in->token = in->tokens.items[in->position];
    in->begin = in->text + span.begin;
    in->end = in->text + span.end;
}
#else
/* Tokens are scanned as they are needed, and none is kept. */
GRD_INLINE void grd_next_token(grd_parser* in) {
    ++in->position;
    grd_scan(in);
}
#endif

/* Begins a pass over the tokens. */
static void grd_rewind(grd_parser* in, int job) {
    in->job = job;
    in->position = in->depth = in->description = 0;
    in->last_end = in->start;
#if !WITH_TOKEN_LIST
    in->fault = NULL;
    grd_scan_from(in, in->text + in->start);
#endif
#if WITH_CHOICES
    in->next_decision = 0;
#endif
    grd_next_token(in);
}
