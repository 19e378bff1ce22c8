/* The wording of errors. Each part of a message is appended to `message`. */

static void grd_say_byte(grd_parser* in, unsigned byte) {
    *GRD_ADD(in, in->message) = (char)byte;
}

static void grd_say(grd_parser* in, const char* text) {
    while (*text) grd_say_byte(in, (grd_byte)*text++);
}

static void grd_say_number(grd_parser* in, unsigned long number, unsigned base) {
    if (number >= base) grd_say_number(in, number / base, base);
    grd_say_byte(in, (grd_byte) "0123456789ABCDEF"[number % base]);
}

static void grd_say_place(grd_parser* in, const grd_byte* at) {
    size_t line = 1, column = 1;
    grd_count_lines(in, in->start, grd_offset_of(in, at), &line, &column);
    grd_say_number(in, line, 10);
    grd_say(in, ":");
    grd_say_number(in, column, 10);
}

/* The first characters of the text as a literal, with nothing in it that would act on a terminal.
 */
static void grd_say_literal(grd_parser* in, const grd_byte* p, const grd_byte* end, size_t most) {
    end = (const grd_byte*)in->input + grd_offset_of(in, end);
    p = (const grd_byte*)in->input + grd_offset_of(in, p);
    for (grd_say(in, "'"); p != end && most > 0; --most) {
        const grd_byte* first = p;
        const grd_word code = *p < 0x80 ? *p : grd_read_wide(&p, end);
        if (p == first) ++p;
        if (code == '\'' || code == '\\') grd_say(in, "\\");
        if (code == '\n' || code == '\r' || code == '\t') {
            grd_say(in, code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t");
        } else if (code < 0x20 || (code >= 0x7F && code <= 0xA0)) {
            const int is_invalid = code == 0 && *first != 0;
            grd_say(in, is_invalid ? "\\x" : "\\u{");
            grd_say_number(in, is_invalid ? *first : code, 16);
            grd_say(in, is_invalid ? "" : "}");
#if WITH_BYTES
        } else if (code >= 0x80) {
            grd_say_byte(in, 0xC0 | *first >> 6);
            grd_say_byte(in, *first & 0xBFU);
#endif
        } else {
            while (first != p) grd_say_byte(in, *first++);
        }
    }
    grd_say(in, p == end ? "'" : "...'");
}

static const grd_byte* grd_after_character(const grd_parser* in, const grd_byte* p) {
    return grd_read_wide(&p, in->limit) == 0 ? p + 1 : p;
}

static int grd_ends_a_line(const grd_parser* in, const grd_byte* p) {
    return p == in->limit || *p == '\n' || *p == '\r';
}

typedef GRD_LIST(const char*) grd_names;

/* Equal texts of the grammar are one text. */
static void grd_add_name(grd_parser* in, grd_names* names, const char* name) {
    grd_word i;
    for (i = 0; i < names->count; ++i) {
        if (names->items[i] == name) return;
    }
    *GRD_ADD(in, *names) = name;
}

/* The end of the input is last. */
static void grd_add_tokens(grd_parser* in, grd_names* names, unsigned flag, int in_words) {
    unsigned i;
    for (i = 1; i <= GRD_TOKENS; ++i) {
        const unsigned token = i % GRD_TOKENS;
        if (in->expected[token] & flag)
            grd_add_name(in, names, grd_text(grd_token_names[token][in_words]));
    }
}

#if WITH_GAPS
/* If the token would do after another gap: that gap, and the tokens that would do after this one.
 */
static void grd_add_wanted_gap(grd_parser* in, grd_names* words, unsigned found) {
    const unsigned gap = grd_gap_before(found), plain = found - gap;
    unsigned token;
    if (found == grd_tok_none || found == grd_tok_end || in->expected[found]) return;
    if (in->expected[plain]) {
        grd_add_name(in, words,
                     gap == GRD_ADJACENT ? "a space before it" : "no line break before it");
    } else if (in->expected[plain + GRD_ADJACENT]) {
        grd_add_name(in, words, "no space before it");
    } else if (in->expected[plain + GRD_AFTER_LINE_BREAK]) {
        grd_add_name(in, words, "a line break before it");
    } else {
        return;
    }
    for (token = 0; token < GRD_TOKENS; ++token) {
        if (in->expected[token] && (token == grd_tok_end || grd_gap_before(token) == gap))
            in->expected[token] |= GRD_CANDIDATE;
    }
    grd_add_tokens(in, words, GRD_CANDIDATE, 1);
}
#endif

static void grd_say_expected(grd_parser* in, unsigned found) {
    grd_names words = {NULL, 0, 0};
    grd_word i;
    (void)found;
#if WITH_GAPS
    grd_add_wanted_gap(in, &words, found);
#endif
    if (words.count == 0) {
#if WITH_DESCRIPTIONS
        for (i = 1; i < GRD_COUNT(grd_descriptions); ++i) {
            if (in->described[i]) grd_add_name(in, &words, grd_text(grd_descriptions[i]));
        }
        grd_add_tokens(in, &words, GRD_UNDESCRIBED, 1);
#else
        grd_add_tokens(in, &words, GRD_EXPECTED, 1);
#endif
    }
    for (i = 0; i < words.count; ++i) {
        grd_say(in, i == 0 ? "; expected " : i + 1 == words.count ? " or " : ", ");
        grd_say(in, strcmp(words.items[i], "$") == 0 ? "the end of the input" : words.items[i]);
    }
}

static void grd_say_unexpected(grd_parser* in, unsigned token, const grd_byte* begin,
                               const grd_byte* end) {
    grd_say(in, token == grd_tok_none ? "unexpected character " : "unexpected ");
    if (token == grd_tok_end) {
        grd_say(in, "end of input");
    } else if (begin == end && token != grd_tok_none) {
        const char* const words = grd_text(grd_token_names[token][1]);
        const int has_article = strncmp(words, "a ", 2) == 0 || strncmp(words, "an ", 3) == 0 ||
                                strncmp(words, "the ", 4) == 0;
        grd_say(in, has_article ? strchr(words, ' ') + 1 : words);
    } else {
        grd_say_literal(in, begin, end, 30);
    }
    grd_say_expected(in, token);
}

/* Returns whether a token begins there and does not end. */
static int grd_say_open_token(grd_parser* in, const grd_byte* begin) {
    const grd_byte* stop = begin;
    const char* const noun = grd_open_token(in, begin, begin, &stop);
    if (!noun) return 0;
    grd_say(in, "this ");
    grd_say(in, noun);
    grd_say(in, grd_ends_a_line(in, stop) ? " is not closed" : " cannot go on with ");
    if (grd_ends_a_line(in, stop)) return 1;
    grd_say_literal(in, stop, grd_after_character(in, stop), 1);
    grd_say(in, " at ");
    grd_say_place(in, stop);
    return 1;
}

/* For a token just before an error, if the scanner backed up to it from one that does not end. */
static int grd_say_backed_up(grd_parser* in, grd_span span) {
    const grd_byte *const begin = in->text + span.begin, *stop = begin;
    const char* const noun =
        span.begin < span.end ? grd_open_token(in, begin, in->text + span.end, &stop) : NULL;
    if (!noun || grd_offset_of(in, stop) <= in->error.offset || !grd_ends_a_line(in, stop))
        return 0;
    grd_say(in, "; the ");
    grd_say(in, noun);
    grd_say(in, " that could begin at ");
    grd_say_place(in, begin);
    grd_say(in, " is not closed");
    return 1;
}

/* Goes over the tokens again up to the error, so that parses that succeed keep nothing for this. */
static void grd_word_error(grd_parser* in, int status) {
    grd_span latest[3] = {{0, 0}, {0, 0}, {0, 0}}; /* the last is of the error's token */
    const grd_byte *begin, *end;
    const char* fault;
    grd_names names = {NULL, 0, 0};
    grd_word found;
    unsigned token, i;
    for (grd_rewind(in, GRD_RECOGNISE);; grd_next_token(in)) {
        token = in->token;
        if (token == grd_tok_end || token == grd_tok_none) break;
        latest[2].begin = grd_offset_of(in, in->begin);
        latest[2].end = in->last_end = grd_offset_of(in, in->end);
        if (in->position == in->place) break;
        latest[0] = latest[1];
        latest[1] = latest[2];
        latest[2].end = 0;
    }
    fault = token == grd_tok_none ? in->fault : NULL;
    begin = token == grd_tok_end ? in->text + in->last_end : in->begin;
    end = token == grd_tok_end ? begin : in->end;
    if (token == grd_tok_none && !fault) end = grd_after_character(in, begin);
    in->error.offset = grd_offset_of(in, begin);
    in->error.length = (size_t)(end - begin);
    for (i = 0; i < GRD_TOKENS; ++i) in->expected[i] &= GRD_EXPECTED | GRD_UNDESCRIBED;
    grd_add_tokens(in, &names, GRD_EXPECTED, 0);
    if (status == GRD_TOO_DEEP) {
        grd_say(in, "the input is nested more than ");
        grd_say_number(in, in->max_depth, 10);
        grd_say(in, " rules deep; the option max_depth raises that limit");
    } else if (fault) {
        grd_say(in, fault);
    } else {
        if (token != grd_tok_none || !grd_say_open_token(in, begin))
            grd_say_unexpected(in, token, begin, end);
        for (i = 0; i < 3 && !grd_say_backed_up(in, latest[i]);) ++i;
    }
    grd_say_byte(in, 0);
    found = in->message.count;
#if WITH_CHARACTERS
    if (token != grd_tok_end) {
#else
    if (token == grd_tok_none) {
#endif
        grd_say_literal(in, begin, end, in->error.length);
    } else {
        grd_say(in, grd_text(grd_token_names[token][0]));
    }
    grd_say_byte(in, 0);
    in->error.found = in->message.items + found;
    in->error.expected = names.items;
    in->error.expected_count = names.count;
}
