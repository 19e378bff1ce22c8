/* The words that the scanner is written in. */

/* Past the bytes that have the bit in that row of `grd_runs`. */
GRD_INLINE const grd_byte* grd_skip(const grd_byte* p, const grd_byte* limit, unsigned run) {
    const grd_byte* const row = grd_runs[run / 8];
    const unsigned bit = 1U << run % 8;
    for (; limit - p >= 4; p += 4) {
        if (!(row[p[0]] & bit)) return p;
        if (!(row[p[1]] & bit)) return p + 1;
        if (!(row[p[2]] & bit)) return p + 2;
        if (!(row[p[3]] & bit)) return p + 3;
    }
    while (p != limit && (row[*p] & bit)) ++p;
    return p;
}

GRD_INLINE int grd_within(int byte, unsigned run) {
    return byte >= 0 && (grd_runs[run / 8][byte] & 1U << run % 8) != 0;
}

GRD_INLINE unsigned grd_found(grd_parser* in, unsigned token, const grd_byte* end) {
    in->end = end;
    return in->token = token;
}

#if WITH_DEAD_ENDS
/* Whether an earlier scan has been here and got nowhere. That keeps scanning linear where a long
   match can fail: Reps, "Maximal-Munch Tokenization in Linear Time". */
GRD_APART int grd_is_dead_end(grd_parser* in, grd_word state, const grd_byte* p) {
    return !grd_insert(in, &in->dead_ends, state, grd_offset_of(in, p), 0);
}
#endif
