/* The rest of one of RDP's strings, characters or comments, once its opener has been found. */

enum { GRD_STRING, GRD_CHARACTER, GRD_COMMENT, GRD_NESTED_COMMENT, GRD_LINE_COMMENT };

/* Passes over the text of that number, if it stands there. */
static int grd_passes(const grd_parser* in, const grd_byte** at, grd_word text) {
    const grd_word size = grd_text_size(text);
    if (size == 0 || (size_t)(in->limit - *at) < size || **at != (grd_byte)*grd_text(text) ||
        memcmp(*at, grd_text(text), size) != 0)
        return 0;
    *at += size;
    return 1;
}

static const grd_byte* grd_end_of_character(const grd_parser* in, grd_word escape,
                                            const grd_byte* p) {
    const int is_escaped = grd_passes(in, &p, escape);
    const char* digits = "";
    if (p == in->limit) return NULL;
    if (is_escaped && (*p == 'x' || *p == 'X')) digits = "0123456789abcdefABCDEF";
    if (is_escaped && *p >= '0' && *p <= '7') digits = "01234567";
    if (grd_read_wide(&p, in->limit) == 0) ++p;
    while (p != in->limit && *p != 0 && strchr(digits, *p)) ++p;
    return p;
}

static const grd_byte* grd_after_closer(const grd_parser* in, int form, grd_word opener,
                                        grd_word closer, grd_word escape, const grd_byte* p) {
    const int doubles = form == GRD_STRING && (grd_text_size(escape) == 0 || escape == closer);
    size_t depth = 1;
    while (p != in->limit) {
        if (grd_passes(in, &p, closer)) {
            if (!(doubles && grd_passes(in, &p, closer)) && --depth == 0) return p;
        } else if (form == GRD_NESTED_COMMENT && grd_passes(in, &p, opener)) {
            ++depth;
        } else if (!(form == GRD_STRING && grd_passes(in, &p, escape)) || p != in->limit) {
            ++p;
        }
    }
    return NULL;
}

/* NULL, and a fault, if the token is never closed. The delimiters are numbers of texts. */
GRD_STATIC const grd_byte* grd_end_of_delimited(grd_parser* in, int form, grd_word opener,
                                                grd_word closer, grd_word escape,
                                                const grd_byte* p) {
    if (form == GRD_LINE_COMMENT) {
        const grd_byte* const feed = (const grd_byte*)memchr(p, '\n', (size_t)(in->limit - p));
        if (!feed) return in->limit;
        return feed > p && feed[-1] == '\r' ? feed - 1 : feed;
    }
    p = form == GRD_CHARACTER ? grd_end_of_character(in, escape, p)
                              : grd_after_closer(in, form, opener, closer, escape, p);
    if (p) return p;
    in->fault = form == GRD_STRING      ? "this string is not closed"
                : form == GRD_CHARACTER ? "this character is not closed"
                                        : "this comment is not closed";
    return NULL;
}
