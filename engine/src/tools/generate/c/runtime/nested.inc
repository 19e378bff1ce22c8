/* Matches a pattern that contains itself or has back-references, by running all its threads at
   once. A strand has a stack, and a record of where its groups begin and end, plus one. Both are
   kept once each, so that strands can be compared by their numbers. */

enum {
    GRD_PATTERN_END,
    GRD_PATTERN_CHARACTER,
    GRD_PATTERN_FORK,
    GRD_PATTERN_LAZY_FORK,
    GRD_PATTERN_CALL,
    GRD_GROUP_BEGIN,
    GRD_GROUP_END,
    GRD_SAME_TEXT,
    GRD_SAME_IN_ANY_CASE
};
/* After the bounds of nine groups, a record has the end of the back-reference that it is in. */
enum { GRD_UNTIL = 18, GRD_RECORD_SIZE };

static grd_word grd_bound(const grd_parser* in, const grd_strand* strand, grd_word index) {
    return strand->record == 0 ? 0 : in->records.items[strand->record - 1 + index];
}

static void grd_set_bound(grd_parser* in, grd_strand* strand, grd_word index, grd_word value) {
    grd_word record[GRD_RECORD_SIZE], i, prefix = 0;
    grd_word* number;
    for (i = 0; i < GRD_RECORD_SIZE; ++i) {
        record[i] = i == index ? value : grd_bound(in, strand, i);
        if (record[i] == 0) continue;
        number = grd_value_at(in, &in->record_numbers, prefix, i, record[i]);
        if (*number == GRD_NONE) *number = in->record_numbers.count;
        prefix = *number;
    }
    number = grd_value_at(in, &in->record_numbers, prefix, GRD_RECORD_SIZE, 0);
    if (*number == GRD_NONE) {
        *number = in->records.count + 1;
        for (i = 0; i < GRD_RECORD_SIZE; ++i) grd_push(in, &in->records, record[i]);
    }
    strand->record = *number;
}

static void grd_go_to(grd_parser* in, grd_strand strand, grd_word state) {
    strand.state = state;
    *GRD_ADD(in, in->pending_strands) = strand;
}

static int grd_folded(int byte, int in_any_case) {
    return in_any_case && byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

/* The text is compared at once. The strand then keeps its rank until the others catch up. */
static void grd_pass_reference(grd_parser* in, grd_strand strand, grd_word offset) {
    const grd_pattern_state* const state = &grd_pattern_states[strand.state];
    const int in_any_case = state->kind == GRD_SAME_IN_ANY_CASE;
    if (grd_bound(in, &strand, GRD_UNTIL) == 0) {
        const grd_word begin = grd_bound(in, &strand, 2U * state->group);
        const grd_word end = grd_bound(in, &strand, 2U * state->group + 1);
        grd_word i;
        if (end == 0 || end - begin > grd_offset_of(in, in->limit) - offset) return;
        for (i = 0; i < end - begin; ++i) {
            if (grd_folded(in->text[begin - 1 + i], in_any_case) !=
                grd_folded(in->text[offset + i], in_any_case))
                return;
        }
        grd_set_bound(in, &strand, GRD_UNTIL, offset + (end - begin));
    }
    if (grd_bound(in, &strand, GRD_UNTIL) > offset) {
        *GRD_ADD(in, in->strands) = strand;
    } else {
        grd_set_bound(in, &strand, GRD_UNTIL, 0);
        grd_go_to(in, strand, grd_pattern_lists[state->next]);
    }
}

/* Follows the empty moves of the pending strands. Returns whether one has ended the pattern. */
static int grd_close_strands(grd_parser* in, grd_word offset) {
    int has_matched = 0;
    in->strands.count = 0;
    grd_empty(&in->seen_strands);
    while (in->pending_strands.count > 0) {
        grd_strand strand = GRD_POP(in->pending_strands);
        const grd_pattern_state* const state = &grd_pattern_states[strand.state];
        grd_word i = state->classes;
        if ((has_matched && strand.is_lazy) ||
            !grd_insert(in, &in->seen_strands, 2 * strand.state + strand.is_lazy, strand.stack,
                        strand.record))
            continue;
        switch (state->kind) {
            case GRD_PATTERN_CHARACTER: *GRD_ADD(in, in->strands) = strand; break;
            case GRD_PATTERN_CALL:
                strand.stack = grd_pair(in, &in->links, &in->strand_stacks,
                                        grd_pattern_lists[state->next + 1], strand.stack);
                grd_go_to(in, strand, grd_pattern_lists[state->next]);
                break;
            case GRD_PATTERN_FORK:
            case GRD_PATTERN_LAZY_FORK:
                if (state->kind == GRD_PATTERN_LAZY_FORK) strand.is_lazy = 1;
                while (i > state->next) grd_go_to(in, strand, grd_pattern_lists[--i]);
                break;
            case GRD_GROUP_BEGIN:
            case GRD_GROUP_END:
                grd_set_bound(in, &strand, 2U * state->group + (state->kind == GRD_GROUP_END),
                              offset + 1);
                grd_go_to(in, strand, grd_pattern_lists[state->next]);
                break;
            case GRD_PATTERN_END:
                i = strand.stack;
                if (i == 0) {
                    has_matched = 1;
                } else {
                    strand.stack = in->links.items[i - 1];
                    grd_go_to(in, strand, in->links.items[i - 2]);
                }
                break;
            default: grd_pass_reference(in, strand, offset);
        }
    }
    return has_matched;
}

static int grd_step_strands(grd_parser* in, unsigned character, grd_word offset) {
    const grd_strands before = in->strands;
    grd_word i, j;
    in->strands = in->strands_before;
    in->strands_before = before;
    for (i = before.count; i-- > 0;) {
        const grd_strand strand = before.items[i];
        const grd_pattern_state* const state = &grd_pattern_states[strand.state];
        if (grd_bound(in, &strand, GRD_UNTIL) != 0) grd_go_to(in, strand, strand.state);
        for (j = state->classes; j < state->end; ++j) {
            if (grd_pattern_lists[j] == character)
                grd_go_to(in, strand, grd_pattern_lists[state->next]);
        }
    }
    return grd_close_strands(in, offset);
}

/* The end of the longest match at `p`, which is `p` if there is none. `outlasts` says whether the
   pattern has taken all of the text with no match. */
static const grd_byte* grd_longest_nested(grd_parser* in, grd_word start, const grd_byte* p,
                                          int* outlasts) {
    const grd_strand fresh = {0, 0, 0, 0};
    const grd_byte *const begin = p, *end = p;
    in->links.count = in->records.count = 0;
    grd_empty(&in->strand_stacks);
    grd_empty(&in->record_numbers);
    grd_go_to(in, fresh, start);
    grd_close_strands(in, grd_offset_of(in, p));
    while (in->strands.count > 0 && p != in->limit) {
        const unsigned character = grd_take_class(in, &p);
        if (grd_step_strands(in, character, grd_offset_of(in, p))) end = p;
    }
    *outlasts = in->strands.count > 0 && end == begin;
    return GRD_END_CLASS != 0 && grd_step_strands(in, GRD_END_CLASS, grd_offset_of(in, p)) ? p
                                                                                           : end;
}
