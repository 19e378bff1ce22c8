/* A recogniser that takes a token at a time, for the scanner to ask: Earley's, on the network.

   An item is four words: a slot, its routine, its rounds, and its origin. A list of items is kept
   once, and known by its place in `lists`. A configuration is the list of the items after a token.
   An origin is the list of the calls that wait where the routine began, or GRD_HERE. So readings
   that leave the parser in one state have one configuration. */

#define GRD_HERE GRD_NONE

typedef struct {
    grd_words lists; /* each is its number of words, and then those */
    grd_map list_places, steps, seen;
    grd_words open, waiting, shifted;
} grd_prefixes;

static grd_word grd_list_of(grd_parser* in, grd_prefixes* all, const grd_words* items) {
    grd_word hash = 0, rank, i, *place;
    for (i = 0; i < items->count; ++i) hash = (grd_word)(hash * 1000003UL + items->items[i]);
    for (rank = 0;; ++rank) {
        place = grd_value_at(in, &all->list_places, hash, items->count, rank);
        if (*place == GRD_NONE) break;
        for (i = 0; i < items->count && items->items[i] == all->lists.items[*place + i];) ++i;
        if (i == items->count) return *place;
    }
    grd_push(in, &all->lists, items->count);
    *place = all->lists.count;
    for (i = 0; i < items->count; ++i) grd_push(in, &all->lists, items->items[i]);
    return *place;
}

/* Adds the item, moved to another slot. */
static void grd_add_item(grd_parser* in, grd_words* items, const grd_word* item, grd_word slot) {
    grd_word* added;
    GRD_RESERVE(in, *items, 4);
    added = items->items + items->count;
    memcpy(added, item, 4 * sizeof *item);
    added[0] = slot;
    items->count += 4;
}

static void grd_follow_arcs(grd_parser* in, grd_prefixes* all, grd_word* item, unsigned token) {
    const grd_slot* const slot = &grd_slots[item[0]];
    const grd_phrase* const phrase = &grd_phrases[grd_routines[item[1]].phrase];
    grd_word arc = slot->first_arc;
    if (slot->kind == GRD_COUNTER) {
        if (grd_may_stop(in, phrase, item[2])) grd_add_item(in, &all->open, item, GRD_FINISH);
        if (grd_way_after(in, phrase, item[2], 0) == 0) return;
        arc += item[2] > 0;
        if (phrase->permutation == 0) item[2] = grd_one_more(in, phrase, item[2], 1);
        grd_add_item(in, &all->open, item, grd_arcs[arc].to);
        return;
    }
    if (slot->member != 0) {
        if (grd_way_after(in, phrase, item[2], slot->member - 1U) != slot->member) return;
        item[2] = grd_one_more(in, phrase, item[2], slot->member);
    }
    for (; arc < slot->arcs_end; ++arc) {
        if (grd_arcs[arc].tokens == 0 || grd_contains(grd_arcs[arc].tokens, token))
            grd_add_item(in, &all->open, item, grd_arcs[arc].to);
    }
}

static void grd_resume_callers(grd_parser* in, grd_prefixes* all, const grd_word* item,
                               unsigned token) {
    const grd_word *call = all->lists.items + item[3], *const end = call + call[-1];
    for (; call != end; call += 4) {
        const grd_slot* const slot = &grd_slots[call[0]];
        if (slot->routine != item[1] || !grd_contains(slot->tokens, token)) continue;
        grd_add_item(in, &all->open, call, slot->next);
        if (call[3] == GRD_HERE) GRD_LAST(all->open) = item[3];
    }
}

/* Returns whether the item ends the start rule, whose origin is the first list. */
static int grd_follow_item(grd_parser* in, grd_prefixes* all, grd_word* item, unsigned token) {
    const grd_slot* const slot = &grd_slots[item[0]];
    if (slot->kind == GRD_FINISH) {
        if (item[3] != GRD_HERE) grd_resume_callers(in, all, item, token);
        return item[1] == GRD_START && item[3] == 1;
    }
    if (slot->kind == GRD_TERMINAL || slot->kind == GRD_GUARD) {
        if (grd_contains(slot->tokens, token) == (slot->kind == GRD_TERMINAL))
            grd_add_item(in, slot->kind == GRD_TERMINAL ? &all->shifted : &all->open, item,
                         slot->next);
    } else if (GRD_IS_CALL(slot)) {
        const grd_routine* const callee = &grd_routines[slot->routine];
        if (grd_contains(grd_phrases[callee->phrase].empty_before, token))
            grd_add_item(in, &all->open, item, slot->next);
        if (!grd_contains(callee->first, token)) return 0;
        grd_add_item(in, &all->waiting, item, item[0]);
        item[1] = slot->routine;
        item[2] = 0;
        item[3] = GRD_HERE;
        grd_add_item(in, &all->open, item, callee->start);
    } else {
        grd_follow_arcs(in, all, item, token);
    }
    return 0;
}

/* The configuration after the token, or 0 if it cannot come. After the end of the input it is 1. */
static grd_word grd_after_token(grd_parser* in, grd_prefixes* all, grd_word from, unsigned token) {
    grd_word i, after = *grd_value_at(in, &all->steps, from, token, 0);
    int has_ended = 0;
    if (after != GRD_NONE) return after;
    all->waiting.count = all->shifted.count = 0;
    grd_empty(&all->seen);
    for (i = from; i < from + all->lists.items[from - 1]; i += 4)
        grd_add_item(in, &all->open, all->lists.items + i, all->lists.items[i]);
    while (all->open.count > 0) {
        grd_word item[4];
        memcpy(item, all->open.items + (all->open.count -= 4), sizeof item);
        if (grd_insert(in, &all->seen, item[0], item[item[0] == GRD_FINISH ? 1 : 2], item[3]))
            has_ended |= grd_follow_item(in, all, item, token);
    }
    after = token == grd_tok_end && has_ended;
    if (all->shifted.count > 0) {
        const grd_word origin = grd_list_of(in, all, &all->waiting);
        for (i = 3; i < all->shifted.count; i += 4) {
            if (all->shifted.items[i] == GRD_HERE) all->shifted.items[i] = origin;
        }
        after = grd_list_of(in, all, &all->shifted);
    }
    return *grd_value_at(in, &all->steps, from, token, 0) = after;
}

static grd_word grd_first_configuration(grd_parser* in, grd_prefixes* all) {
    const grd_word item[4] = {0, GRD_START, 0, 1};
    memset(all, 0, sizeof *all);
    /* An empty list that `list_of` does not know, so that only the start rule has this origin. */
    grd_push(in, &all->lists, 0);
    grd_add_item(in, &all->shifted, item, grd_routines[GRD_START].start);
    return grd_list_of(in, all, &all->shifted);
}
