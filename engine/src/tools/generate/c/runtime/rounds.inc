/* What a loop allows after `done` rounds. In a permutation, that is the number of a set of members.
   A way is the number of an alternate, from 1. */

typedef struct {
    grd_word phrase;
    grd_word at, done, way; /* of the round that is running */
    grd_word agenda, gathered, scratch, work;
    grd_set answer;
} grd_loop;

#if WITH_MEMBER_SETS
/* A set of members is two words. Bit 24 of the second says that some member has come. */
GRD_STATIC grd_word grd_seen(const grd_parser* in, grd_word done, grd_word half) {
    return done == 0 ? 0 : in->member_sets.items[done - 2 + half];
}

GRD_STATIC grd_word grd_with_members(grd_parser* in, const grd_permutation* permutation,
                                     grd_word done, grd_word low, grd_word high) {
    low &= permutation->required[0] | ~permutation->repeatable[0];
    high &= permutation->required[1] | ~permutation->repeatable[1];
    return grd_pair(in, &in->member_sets, &in->member_set_numbers, grd_seen(in, done, 0) | low,
                    grd_seen(in, done, 1) | high | (grd_word)1 << 24);
}
#endif

GRD_STATIC int grd_may_stop(const grd_parser* in, const grd_phrase* phrase, grd_word done) {
#if WITH_MEMBER_SETS
    const grd_permutation* const permutation = &grd_permutations[phrase->permutation];
    if (phrase->permutation != 0 && done == 0) return permutation->may_be_empty != 0;
    if (phrase->permutation != 0)
        return (permutation->required[0] & ~grd_seen(in, done, 0)) == 0 &&
               (permutation->required[1] & ~grd_seen(in, done, 1)) == 0;
#endif
    (void)in;
    return done >= phrase->enough;
}

/* The next way that is allowed, or 0. */
GRD_STATIC grd_word grd_way_after(const grd_parser* in, const grd_phrase* phrase, grd_word done,
                                  grd_word way) {
#if WITH_MEMBER_SETS
    if (phrase->permutation != 0) {
        for (; way < phrase->ways; ++way) {
            const grd_word repeatable = grd_permutations[phrase->permutation].repeatable[way / 32];
            if ((repeatable | ~grd_seen(in, done, way / 32)) >> way % 32 & 1) return way + 1;
        }
        return 0;
    }
#endif
    (void)in;
    return way < phrase->ways && done < phrase->max ? way + 1 : 0;
}

/* Counts past the lower bound are all one, unless there is an upper bound. */
GRD_STATIC grd_word grd_one_more(grd_parser* in, const grd_phrase* phrase, grd_word done,
                                 grd_word way) {
#if WITH_MEMBER_SETS
    if (phrase->permutation != 0) {
        const grd_word bit = (grd_word)1 << (way - 1) % 32;
        return grd_with_members(in, &grd_permutations[phrase->permutation], done,
                                way <= 32 ? bit : 0, way <= 32 ? 0 : bit);
    }
#endif
    (void)in;
    (void)way;
    return phrase->max == GRD_NONE && done >= phrase->enough && done > 0 ? done : done + 1;
}
