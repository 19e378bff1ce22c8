/* Soft tokens give a text several readings. They are tried depth first, in order of preference: the
   one that begins earlier, then the longer, and the ordinary token last. A soft token is only tried
   where the parser could take it, and a state that has failed is not tried again. */

typedef struct {
    grd_word token; /* GRD_SKIPPED for text that is no token */
    grd_word begin, end;
    grd_word before; /* the reading of the token before it, from 1 */
    grd_word configuration, modes;
    grd_word gap_start; /* the end of the latest token that the parser has seen */
    grd_layout layout;
} grd_reading;

typedef struct {
    grd_prefixes prefixes;
    GRD_LIST(grd_reading) taken, pending, found;
    grd_map tried;
    grd_reading refused; /* the furthest */
    const char* fault;
} grd_lexicaliser;

/* Moves the reading's layout and configuration over its token. Returns whether the parser takes it.
 */
static int grd_give_to_parser(grd_parser* in, grd_lexicaliser* all, grd_reading* reading) {
    grd_word at;
    if (reading->token >= GRD_TOKENS) return reading->token != grd_tok_none;
    grd_lay_token(in, &reading->layout, (unsigned)reading->token, reading->begin, reading->end);
    for (at = 1; at < in->tokens.count && reading->configuration != 0; ++at) {
        unsigned token = in->tokens.items[at];
#if WITH_GAPS
        const grd_span span = in->spans.items[at];
        if (token != grd_tok_end && token != grd_tok_none)
            token += grd_gap_in(in, reading->gap_start, span.begin);
        if (span.begin < span.end) reading->gap_start = span.end;
#endif
        reading->configuration = grd_after_token(in, &all->prefixes, reading->configuration, token);
    }
    in->tokens.count = in->spans.count = 1;
    return reading->configuration != 0;
}

/* `here` has the place and the modes. With `is_filtered`, only what the parser could take. */
static void grd_find_soft(grd_parser* in, grd_lexicaliser* all, const grd_reading* here,
                          grd_lexeme ordinary, int is_filtered) {
    const grd_mode* const mode = &grd_modes[grd_mode_of(in, here->modes)];
    const grd_word first = all->found.count;
    grd_word i, j;
    for (i = mode->soft; i < mode->soft_end; i += 3) {
        const grd_word rule = grd_soft_rules[i], own_mode = grd_soft_rules[i + 1];
        const grd_byte *begin = in->text + here->begin, *p = begin;
        grd_reading reading = *here;
        grd_lexeme found;
        if (grd_modes[own_mode].nested == grd_modes[own_mode].nested_end &&
            GRD_MOVE(grd_modes[own_mode].start, grd_take_class(in, &p)) == 0)
            continue;
        reading.token = grd_scan_rules[rule].yields;
        reading.end = here->begin + 1;
        if (is_filtered && !grd_give_to_parser(in, all, &reading)) continue;
        reading = *here;
        found = grd_lexeme_at(in, &begin, own_mode, &reading.modes);
        if (found.rule == 0 || found.end == begin) continue;
        if (ordinary.rule != 0 &&
            (found.end == ordinary.end ? found.yields == ordinary.yields ||
                                             !(grd_soft_rules[i + 2] || rule < ordinary.rule)
                                       : found.end < ordinary.end))
            continue;
        reading.token = found.yields;
        reading.end = grd_offset_of(in, found.end);
        (void)GRD_ADD(in, all->found);
        for (j = all->found.count - 1; j > first && all->found.items[j - 1].end < reading.end; --j)
            all->found.items[j] = all->found.items[j - 1];
        all->found.items[j] = reading;
    }
}

/* Fills `found` with the readings that can come after `here`. Returns the ordinary token's fault.
 */
static const char* grd_find_readings(grd_parser* in, grd_lexicaliser* all, grd_reading here,
                                     int is_filtered) {
    const char* fault = NULL;
    all->found.count = 0;
    for (here.token = GRD_SKIPPED; here.token == GRD_SKIPPED;) {
        const grd_byte* const leads = grd_leads[grd_mode_of(in, here.modes)];
        const grd_byte* p = in->text + here.end;
        grd_word modes = here.modes;
        grd_lexeme ordinary;
        while (p != in->limit && (leads[*p] & GRD_BLANK)) ++p;
        here.begin = here.end = grd_offset_of(in, p);
        here.token = grd_tok_end;
        if (p == in->limit) break;
        in->fault = NULL;
        ordinary = grd_lexeme_at(in, &p, grd_mode_of(in, modes), &modes);
        fault = in->fault;
        if (leads[in->text[here.begin]] & GRD_SOFT_FIRST)
            grd_find_soft(in, all, &here, ordinary, is_filtered);
        here.token = ordinary.yields;
        here.begin = grd_offset_of(in, p);
        here.end = grd_offset_of(in, ordinary.end);
        here.modes = modes;
    }
    *GRD_ADD(in, all->found) = here;
    return fault;
}

/* An error is blamed on the ordinary token, if there is one. */
static void grd_note_refusal(grd_parser* in, grd_lexicaliser* all, grd_reading here) {
    const char* const fault = grd_find_readings(in, all, here, 0);
    grd_reading blamed = GRD_LAST(all->found);
    if (blamed.token == grd_tok_none && all->found.items[0].token != GRD_SKIPPED)
        blamed = all->found.items[0];
    if (all->refused.configuration != 0 && blamed.begin <= all->refused.begin) return;
    all->refused = blamed;
    all->fault = fault;
}

/* Returns the last token of the preferred reading, or else of the one that got furthest. */
static grd_reading grd_search_readings(grd_parser* in, grd_lexicaliser* all) {
    while (all->pending.count > 0) {
        grd_reading here = GRD_POP(all->pending);
        const grd_word others = all->pending.count;
        if (here.token == grd_tok_end) return here;
        if (here.token != GRD_SKIPPED) {
            if ((others > 0 || all->tried.count > 0) &&
                !grd_insert(in, &all->tried, here.configuration, here.end, here.modes))
                continue;
            *GRD_ADD(in, all->taken) = here;
            here.before = all->taken.count;
        }
        for (grd_find_readings(in, all, here, 1); all->found.count > 0;) {
            grd_reading next = GRD_POP(all->found);
            if (grd_give_to_parser(in, all, &next)) *GRD_ADD(in, all->pending) = next;
        }
        if (all->pending.count == others) grd_note_refusal(in, all, here);
    }
    in->fault = all->fault;
    return all->refused;
}

static void grd_lexicalise(grd_parser* in, grd_layout* layout) {
    grd_lexicaliser all;
    grd_reading last;
    grd_word at;
    memset(&all, 0, sizeof all);
    memset(&last, 0, sizeof last);
    last.token = GRD_SKIPPED;
    last.end = last.gap_start = in->start;
    last.configuration = grd_first_configuration(in, &all.prefixes);
    *GRD_ADD(in, all.pending) = last;
    last = grd_search_readings(in, &all);

    for (at = last.before; at != 0; at = all.taken.items[at - 1].before)
        grd_push(in, &all.prefixes.open, at - 1);
    while (all.prefixes.open.count > 0) {
        const grd_reading* const each = &all.taken.items[GRD_POP(all.prefixes.open)];
        grd_lay_token(in, layout, (unsigned)each->token, each->begin, each->end);
    }
    if (grd_lay_token(in, layout, (unsigned)last.token, last.begin, last.end))
        grd_keep_token(in, grd_tok_end, last.end, last.end);
    grd_release(in, all.taken.items);
    grd_release(in, all.prefixes.lists.items);
}
