/* What actions are given: matches, and the values of tokens. */

/* For actions: end the run with an error, and get memory that belongs to the parser. */
#define grd_fail(match, message) grd_refuse(in_, match, message)
#define grd_allocate(size) grd_take(in_, size, 1)

GRD_STATIC grd_word grd_next_begin(const grd_parser* in) {
    const grd_word begin = grd_offset_of(in, in->begin);
    return begin > in->last_end ? begin : in->last_end;
}

/* A match of no tokens lies just after the token before it. */
GRD_STATIC grd_match grd_matched_from(grd_parser* in, grd_word begin) {
    grd_words* const places = &in->places;
    grd_match match;
    grd_word block;
    match.offset = begin < in->last_end ? begin : in->last_end;
    match.length = in->last_end - match.offset;
    match.text = in->input + match.offset;
    block = (grd_word)(match.offset - in->start) / 64;
    while (places->count <= 2 * block) {
        match.line = match.column = 1;
        if (places->count > 0) {
            const size_t to = in->start + (size_t)places->count * 32;
            match.line = places->items[places->count - 2];
            match.column = GRD_LAST(*places);
            grd_count_lines(in, to - 64, to, &match.line, &match.column);
        }
        grd_push(in, places, (grd_word)match.line);
        grd_push(in, places, (grd_word)match.column);
    }
    match.line = places->items[2 * block];
    match.column = places->items[2 * block + 1];
    grd_count_lines(in, in->start + (size_t)block * 64, match.offset, &match.line, &match.column);
    return match;
}

GRD_STOPS void grd_end_run(grd_parser* in, size_t offset, size_t length) {
    grd_say_byte(in, 0);
    in->error.offset = offset;
    in->error.length = length;
    grd_stop(in, GRD_ACTION_ERROR);
}

GRD_STOPS void grd_refuse(grd_parser* in, grd_match match, const char* message) {
    grd_say(in, message);
    grd_end_run(in, match.offset, match.length);
}

/* Refuses the token that has just been matched. */
GRD_STOPS void grd_refuse_number(grd_parser* in, const char* message) {
    grd_say(in, message);
    grd_end_run(in, in->last_begin, in->last_end - in->last_begin);
}

/* 16 for a byte that is no digit. */
static unsigned grd_digit(grd_byte byte) {
    if (byte >= '0' && byte <= '9') return (unsigned)(byte - '0');
    return (byte | 32) >= 'a' && (byte | 32) <= 'f' ? (unsigned)((byte | 32) - 'a' + 10) : 16;
}

/* A leading 0 does not mean octal. */
GRD_STATIC unsigned long grd_integer_value(grd_parser* in, unsigned long most) {
    const grd_byte *p = in->text + in->last_begin, *const end = in->text + in->last_end;
    const unsigned base = end - p > 2 && p[0] == '0' && (p[1] | 32) == 'x' ? 16 : 10;
    unsigned long value = 0;
    for (p += base == 16 ? 2 : 0; p != end && (*p == '_' || grd_digit(*p) < base); ++p) {
        if (*p == '_') continue;
        if (value > (most - grd_digit(*p)) / base) {
            grd_say(in, "this integer is too large; the most is ");
            grd_say_number(in, most, 10);
            grd_refuse_number(in, "");
        }
        value = value * base + grd_digit(*p);
    }
    return value;
}

/* The point is left out of what strtod reads, so that no locale matters. */
GRD_STATIC double grd_real_value(grd_parser* in, double bound) {
    const grd_byte *p = in->text + in->last_begin, *const end = in->text + in->last_end;
    long scale = 0, exponent = 0;
    int is_fraction = 0, is_zero = 1, is_negative = 0;
    double value;
    for (; p != end && (grd_digit(*p) < 10 || *p == '.' || *p == '_'); ++p) {
        is_fraction |= *p == '.';
        if (grd_digit(*p) >= 10) continue;
        grd_say_byte(in, *p);
        is_zero &= *p == '0';
        scale -= is_fraction;
    }
    if (end - p > 1 && (*p | 32) == 'e') {
        is_negative = *++p == '-';
        for (p += *p == '-' || *p == '+'; p != end && grd_digit(*p) < 10; ++p) {
            if (exponent < 100000000L) exponent = 10 * exponent + (*p - '0');
        }
    }
    scale += is_negative ? -exponent : exponent;
    grd_say(in, scale < 0 ? "e-" : "e");
    grd_say_number(in, (unsigned long)(scale < 0 ? -scale : scale), 10);
    grd_say_byte(in, 0);
    value = strtod(in->message.items, NULL);
    in->message.count = 0;
    if (value > bound) grd_refuse_number(in, "this number is too large");
    if (!(value > 0) && !is_zero)
        grd_refuse_number(in, "this number is too small to tell from zero");
    return value;
}

GRD_STATIC char* grd_text_value(grd_parser* in, int is_lowered) {
    const size_t size = in->last_end - in->last_begin;
    char* const value = (char*)grd_take(in, size + 1, 1);
    size_t i;
    for (i = 0; i < size; ++i) {
        const char byte = in->input[in->last_begin + i];
        value[i] = is_lowered && byte >= 'A' && byte <= 'Z' ? (char)(byte - 'A' + 'a') : byte;
    }
    value[size] = 0;
    return value;
}

#if WITH_DELIMITERS
/* Writes what an escape stands for, which is never longer than the escape. */
static grd_byte* grd_unescape(const grd_byte** at, const grd_byte* end, grd_byte* out) {
    const char* const letters = "abfnrtv";
    const char* const letter = **at == 0 ? NULL : strchr(letters, **at);
    const unsigned base = (**at | 32) == 'x' ? 16 : 8;
    const grd_byte *const first = *at + (base == 16), *p = first;
    grd_word code = 0;
    unsigned tail;
    for (; p != end && grd_digit(*p) < base; ++p) {
        if (code <= 0x10FFFFUL) code = code * base + grd_digit(*p);
    }
    if (p == first) {
        *out = letter ? (grd_byte) "\a\b\f\n\r\t\v"[letter - letters] : **at;
        ++*at;
        return out + 1;
    }
    *at = p;
    if (code > 0x10FFFFUL) code = 0xFFFD;
    tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000UL ? 2 : 3;
#if WITH_BYTES
    if (code < 0x100) tail = 0;
#endif
    *out++ = (grd_byte)(tail == 0 ? code : 0xFF80U >> tail | code >> 6 * tail);
    while (tail-- > 0) *out++ = (grd_byte)(0x80 | (code >> 6 * tail & 0x3F));
    return out;
}

static int grd_is_mark(const grd_byte* p, const grd_byte* end, grd_word mark) {
    const grd_word size = grd_text_size(mark);
    return size > 0 && (size_t)(end - p) > size && memcmp(p, grd_text(mark), size) == 0;
}

/* What lies between a string's or a comment's delimiters, whose sizes are given. `doubled` is the
   quote that stands for itself when written twice. */
GRD_STATIC char* grd_content_value(grd_parser* in, grd_word opener, grd_word closer,
                                   grd_word doubled, grd_word escape) {
    const grd_byte *p = (const grd_byte*)in->input + in->last_begin + opener,
                   *const end = (const grd_byte*)in->input + in->last_end - closer;
    grd_byte *const value = (grd_byte*)grd_take(in, (size_t)(end - p) + 1, 1), *out = value;
    while (p != end) {
        if (grd_is_mark(p, end, escape)) {
            p += grd_text_size(escape);
            out = grd_unescape(&p, end, out);
        } else {
            if (grd_is_mark(p, end, doubled)) p += grd_text_size(doubled);
            *out++ = *p++;
        }
    }
    *out = 0;
    return (char*)value;
}
#endif
