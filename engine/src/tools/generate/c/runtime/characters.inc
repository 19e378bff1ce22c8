/* Reads one character outside ASCII. Returns 0, and moves nowhere, if there is none. */
GRD_STATIC grd_word grd_read_wide(const grd_byte** at, const grd_byte* limit) {
    const grd_byte* const p = *at;
#if WITH_BYTES
    (void)limit;
    if (*p < 0x80) return 0;
    ++*at;
    return *p;
#else
    const int tail = *p >= 0xF0 ? 3 : *p >= 0xE0 ? 2 : 1;
    grd_word code = *p & (0x3FU >> tail);
    int i;
    if (*p < 0xC2 || *p > 0xF4 || limit - p <= tail) return 0;
    for (i = 1; i <= tail; ++i) {
        if ((p[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (p[i] & 0x3FU);
    }
    if (code < (tail == 1 ? 0x80 : tail == 2 ? 0x800 : 0x10000UL) || code > 0x10FFFFUL) return 0;
    if (code >= 0xD800U && code <= 0xDFFFU) return 0;
    *at += tail + 1;
    return code;
#endif
}

/* The class of a character outside ASCII, and 0 for one that no token has. */
GRD_APART unsigned grd_wide_class(const grd_parser* in, const grd_byte** at) {
    const grd_word code = grd_read_wide(at, in->limit);
    size_t low = 0, high = GRD_COUNT(grd_wide_starts);
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(grd_wide_starts[middle] <= code ? &low : &high) = middle;
    }
    return code == 0 ? 0 : grd_wide_classes[low];
}

GRD_STATIC grd_word grd_offset_of(const grd_parser* in, const grd_byte* p) {
    return (grd_word)(p - in->text);
}

/* Moves a line and a column from one offset to a later one. */
GRD_APART void grd_count_lines(const grd_parser* in, size_t from, size_t to, size_t* line,
                               size_t* column) {
    const grd_byte* p = in->text + from;
    for (; p < in->text + to; ++p) {
        if (*p == '\n' || (*p == '\r' && (p + 1 == in->limit || p[1] != '\n'))) {
            ++*line;
            *column = 0;
        }
#if !WITH_BYTES
        if ((*p & 0xC0) == 0x80) continue;
#endif
        ++*column;
    }
}
