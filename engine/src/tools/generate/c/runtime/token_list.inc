GRD_INLINE void grd_keep_token(grd_parser* in, unsigned token, grd_word begin, grd_word end) {
    grd_span* const span = GRD_ADD(in, in->spans);
    span->begin = begin;
    span->end = end;
    *GRD_ADD(in, in->tokens) = (unsigned short)token;
}

#if !WITH_LAYOUT
/* Without indentation a scanned token stands for itself. Returns 0 if the scan ends here. */
typedef char grd_layout;

GRD_INLINE int grd_lay_token(grd_parser* in, grd_layout* layout, unsigned token, grd_word begin,
                             grd_word end) {
    (void)layout;
    grd_keep_token(in, token, begin, end);
    return token != grd_tok_end && token != grd_tok_none;
}
#endif

#if WITH_GAPS
/* Each token has a copy for each sort of gap before it that the grammar tells apart. A gap is given
   as what the copy's number is more than the plain token's. */
static unsigned grd_gap_in(const grd_parser* in, grd_word from, grd_word to) {
    if (from == to) return GRD_ADJACENT;
    while (from < to && in->text[from] != '\n' && in->text[from] != '\r') ++from;
    return from < to ? GRD_AFTER_LINE_BREAK : 0;
}

static unsigned grd_gap_before(unsigned token) {
    if (GRD_AFTER_LINE_BREAK != 0 && token > GRD_AFTER_LINE_BREAK) return GRD_AFTER_LINE_BREAK;
    return token > GRD_ADJACENT ? GRD_ADJACENT : 0;
}

/* An empty token, such as INDENT, shares its gap with the token after it. */
static void grd_mark_gaps(grd_parser* in) {
    grd_word at, from = in->start;
    for (at = 1; at + 1 < in->tokens.count; ++at) {
        const grd_span span = in->spans.items[at];
        in->tokens.items[at] =
            (unsigned short)(in->tokens.items[at] + grd_gap_in(in, from, span.begin));
        if (span.begin < span.end) from = span.end;
    }
}
#endif
