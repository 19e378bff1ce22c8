/* The class of the character at `*at`, which moves past it. */
GRD_INLINE unsigned grd_take_class(const grd_parser* in, const grd_byte** at) {
    const grd_byte* after = *at;
    unsigned found;
    if (**at < 0x80) return grd_ascii_classes[*(*at)++];
    found = grd_wide_class(in, &after);
    *at = after == *at ? after + 1 : after;
    return found;
}

#if WITH_CHARACTERS
/* Without a scanner, the classes are the tokens. */
static unsigned grd_scan(grd_parser* in) {
    in->begin = in->end;
    if (in->begin == in->limit) return in->token = grd_tok_end;
    in->token = grd_take_class(in, &in->end);
    if (in->token == 0) in->token = grd_tok_none;
    return in->token;
}
#endif
