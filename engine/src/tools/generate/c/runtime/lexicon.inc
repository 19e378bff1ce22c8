/* The scanner that runs on tables: the longest match wins, and then the earliest rule. State 0 is
   dead, and rules are numbered from 1. */

enum { GRD_SKIPPED = GRD_TOKENS + 1, GRD_MORE };
enum { GRD_PUSH_MODE, GRD_POP_MODE, GRD_SET_MODE };

#define GRD_MOVE(state, character) grd_moves[(size_t)(state) * GRD_CLASSES + (character)]

typedef struct {
    grd_word rule; /* 0 for none */
    grd_word yields;
    const grd_byte* end;
} grd_lexeme;

/* A stack of modes is a place in `modes`, and 0 is the one with which scanning begins. */
static grd_word grd_mode_of(const grd_parser* in, grd_word modes) {
    return modes == 0 ? 0 : in->modes.items[modes - 2];
}

/* Leaving the outermost mode changes nothing. */
static grd_word grd_change_modes(grd_parser* in, grd_word modes, const grd_scan_rule* rule) {
    grd_word i;
    for (i = rule->changes; i < rule->changes_end; i += 2) {
        const grd_word mode = grd_mode_changes[i + 1];
        grd_word below = modes == 0 ? GRD_NONE : in->modes.items[modes - 1];
        if (grd_mode_changes[i] == GRD_POP_MODE) {
            if (below != GRD_NONE) modes = below;
            continue;
        }
        if (grd_mode_changes[i] == GRD_PUSH_MODE) below = modes;
        modes = mode == 0 && below == GRD_NONE
                    ? 0
                    : grd_pair(in, &in->modes, &in->mode_places, mode, below);
    }
    return modes;
}

/* Notes some of the places from which the automaton reaches no further match, so that a scan stays
   linear: Reps, "Maximal-Munch Tokenization in Linear Time". */
static grd_lexeme grd_back_up(grd_parser* in, grd_word state, const grd_byte* p) {
    grd_lexeme longest = {0, 0, NULL};
    longest.end = p;
    if (p >= in->failed_until) grd_empty(&in->dead_ends);
    while (p != in->limit) {
        const grd_word before = grd_offset_of(in, p);
        grd_word rule;
        state = GRD_MOVE(state, grd_take_class(in, &p));
        if (state == 0) {
            p = in->text + before;
            break;
        }
        rule = grd_accepted[state];
        /* To match the end as well is to match more. */
        if (p == in->limit && grd_accepted[GRD_MOVE(state, GRD_END_CLASS)] != 0)
            rule = grd_accepted[GRD_MOVE(state, GRD_END_CLASS)];
        if (rule != 0) {
            longest.rule = rule;
            longest.end = p;
            in->passed.count = 0;
        } else if (grd_offset_of(in, p) / 16 != before / 16) {
            if (*grd_value_at(in, &in->dead_ends, grd_offset_of(in, p), state, 0) == 0) break;
            grd_push(in, &in->passed, state);
            grd_push(in, &in->passed, grd_offset_of(in, p));
        }
    }
    while (in->passed.count > 0) {
        const grd_word offset = GRD_POP(in->passed);
        grd_insert(in, &in->dead_ends, offset, GRD_POP(in->passed), 0);
    }
    if (p > in->failed_until) in->failed_until = p;
    return longest;
}

GRD_INLINE grd_lexeme grd_longest(grd_parser* in, const grd_mode* mode, const grd_byte* begin) {
    grd_lexeme best = {0, 0, NULL};
    grd_word state = mode->start;
    const grd_byte* p = best.end = begin;
    /* Most tokens need no backing up. */
    if (begin >= in->failed_until) {
        while (p != in->limit) {
            const grd_word next = GRD_MOVE(state, grd_take_class(in, &p));
            if (next == 0) break;
            while (p != in->limit && *p < 0x80 && GRD_MOVE(next, grd_ascii_classes[*p]) == next)
                ++p;
            state = next;
            best.end = p;
        }
        best.rule = grd_accepted[state];
    }
    if (best.rule == 0 || best.end == begin || best.end == in->limit)
        best = grd_back_up(in, mode->start, begin);
    /* Where nothing else matches, a rule that changes the mode may match nothing. Modes that only
       lead to each other so are stopped by a count. */
    state = grd_accepted[mode->start];
    if (best.rule == 0 && grd_scan_rules[state].changes != grd_scan_rules[state].changes_end) {
        in->empty_matches = in->last_empty_match == begin ? in->empty_matches + 1 : 0;
        in->last_empty_match = begin;
        if (in->empty_matches < 10000) best.rule = state;
    }
#if WITH_NESTED
    if (!(grd_leads[mode - grd_modes][*begin] & GRD_NESTED_FIRST) ||
        (begin + 1 != in->limit && !(grd_leads[mode - grd_modes][begin[1]] & GRD_NESTED_SECOND)))
        return best;
    for (state = mode->nested; state < mode->nested_end; state += 2) {
        const grd_word rule = grd_nested_rules[state];
        int outlasts;
        p = grd_longest_nested(in, grd_nested_rules[state + 1], begin, &outlasts);
        if (p > best.end || (p == best.end && p > begin && rule < best.rule)) {
            best.rule = rule;
            best.end = p;
        }
    }
#endif
    return best;
}

/* One token, or skipped text, whose first match is in `mode`. It changes `modes` as the token says.
   If there is none, `begin` is moved to the text that is at fault. */
GRD_STATIC grd_lexeme grd_lexeme_at(grd_parser* in, const grd_byte** begin, grd_word mode,
                                    grd_word* modes) {
    grd_lexeme found = {0, 0, NULL};
    const grd_byte* at;
    for (at = *begin; at != in->limit; at = found.end, mode = grd_mode_of(in, *modes)) {
        const grd_scan_rule* rule;
        found = grd_longest(in, &grd_modes[mode], at);
        rule = &grd_scan_rules[found.rule];
#if WITH_DELIMITERS
        if (grd_text_size(rule->opener) > 0) {
            const grd_byte* const end = grd_end_of_delimited(in, (int)rule->form, rule->opener,
                                                             rule->closer, rule->escape, found.end);
            if (end) found.end = end;
            if (!end) found.rule = 0;
        }
#endif
        if (found.rule == 0) {
            *begin = at;
            found.yields = grd_tok_none;
            return found;
        }
        if (rule->changes != rule->changes_end) *modes = grd_change_modes(in, *modes, rule);
        found.yields = rule->yields;
        if (found.yields != GRD_MORE) return found;
    }
    in->fault = "this token is not finished";
    found.rule = 0;
    found.yields = grd_tok_none;
    found.end = *begin;
    return found;
}

/* Sets `begin`, `end` and `token`. */
GRD_STATIC unsigned grd_scan_in(grd_parser* in, grd_word* modes) {
    do {
        const grd_byte* const leads = grd_leads[grd_mode_of(in, *modes)];
        const grd_byte* p = in->end;
        grd_lexeme found;
        while (p != in->limit && (leads[*p] & GRD_BLANK)) ++p;
        in->begin = in->end = p;
        if (in->begin == in->limit) return in->token = grd_tok_end;
        found = grd_lexeme_at(in, &in->begin, grd_mode_of(in, *modes), modes);
        in->end = found.end;
        in->token = (unsigned)found.yields;
    } while (in->token == GRD_SKIPPED);
    return in->token;
}

/* For an error: the noun of a token that begins there and does not end, and where it stops. Tokens
   do not keep their mode, so of the modes that match up to `end`, this takes the one that has most
   of the expected tokens. */
static const char* grd_open_token(grd_parser* in, const grd_byte* begin, const grd_byte* end,
                                  const grd_byte** stop) {
    const char* best = NULL;
    size_t most = 0, i;
    for (i = 0; i < GRD_COUNT(grd_modes); ++i) {
        const grd_byte *p = begin, *reached = begin, *matched = begin;
        grd_word state = grd_modes[i].start, noun;
        size_t count = 0;
        unsigned token;
        while (p != in->limit) {
            const grd_word next = GRD_MOVE(state, grd_take_class(in, &p));
            if (next == 0) break;
            state = next;
            reached = p;
            if (grd_accepted[state] != 0) matched = p;
        }
        if (matched != end) continue;
        noun = reached > matched ? grd_scan_rules[grd_open_rules[state]].noun : 0;
#if WITH_NESTED
        for (state = grd_modes[i].nested; state < grd_modes[i].nested_end; state += 2) {
            int outlasts;
            grd_longest_nested(in, grd_nested_rules[state + 1], begin, &outlasts);
            if (noun != 0 || !outlasts || matched == in->limit) continue;
            noun = grd_scan_rules[grd_nested_rules[state]].noun;
            reached = in->limit;
        }
#endif
        for (token = 0; token < GRD_TOKENS; ++token)
            count += in->expected[token] && grd_contains(grd_modes[i].tokens, token);
        if (count < most || (count == most && best)) continue;
        most = count;
        best = noun == 0 ? NULL : grd_text(noun);
        *stop = reached;
    }
    return best;
}
