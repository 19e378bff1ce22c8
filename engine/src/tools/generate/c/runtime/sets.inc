/* The words that the match functions are written in, after Johnstone and Scott, "Generalised
   Recursive Descent Parsing and Follow-Determinism". Each takes the set of positions that an
   alternate has reached, and gives the set after one more item. Most sets have one member or none,
   and then no memory is touched.

   Position 0 is no part of the input. Its token is GRD_ANY, which every set of tokens has and no
   terminal matches. While an error is explained, that token can stand at the error too. */

#define GRD_ONLY(position) (2 * (position) + 1)

/* An answer is remembered once it has cost more steps than this, so no call is repeated at a
   greater cost. Whatever makes a set of several positions costs that much. */
#define GRD_COSTLY 24

/* What a key of the memo is about, beside its phrase. */
enum { GRD_WHOLE, GRD_ROUND, GRD_AFTER_CORNER, GRD_CHOICE };
#define GRD_KEY(phrase, sort) (4 * (grd_word)(phrase) + (sort))

typedef grd_set grd_rule(grd_parser* in, grd_word entry);
static grd_set grd_dispatch(grd_parser* in, grd_word phrase, grd_word entry);

/* These two are for a set that is not empty. */
GRD_INLINE const grd_word* grd_members(const grd_parser* in, grd_set set) {
    return (set & 2 ? in->kept.items : in->scratch.items) + set / 4;
}

GRD_INLINE grd_word grd_member(const grd_parser* in, grd_set set, grd_word index) {
    return set & 1 ? set / 2 : grd_members(in, set)[index];
}

GRD_INLINE grd_word grd_size(const grd_parser* in, grd_set set) {
    return set == 0 || (set & 1) ? set & 1 : grd_members(in, set)[-1];
}

/* Merges a set into the sorted positions that have been gathered from `base` on. */
GRD_STATIC void grd_gather(grd_parser* in, grd_word base, grd_set set) {
    const grd_word size = grd_size(in, set), only = set / 2;
    const grd_word *first, *next;
    grd_word *bottom, *old, *out, *end;
    if (size == 0) return;
    GRD_RESERVE(in, in->gathered, size);
    first = set & 1 ? &only : grd_members(in, set);
    bottom = in->gathered.items + base;
    old = in->gathered.items + in->gathered.count;
    out = end = old + size;
    for (next = first + size; next != first;) {
        const grd_word position = *--next;
        while (old != bottom && old[-1] > position) *--out = *--old;
        if (old == bottom || old[-1] != position) *--out = position;
    }
    if (out != old) memmove(old, out, (size_t)(end - out) * sizeof *out);
    in->gathered.count = (grd_word)(old - in->gathered.items + (end - out));
}

static grd_set grd_copy_set(grd_parser* in, grd_words* to, const grd_word* members, grd_word size) {
    GRD_RESERVE(in, *to, size + 1);
    to->items[to->count] = size;
    memcpy(to->items + to->count + 1, members, size * sizeof *members);
    to->count += size + 1;
    return 4 * (to->count - size) + (to == &in->kept ? 2 : 0);
}

/* Takes off what has been gathered from `base` on. */
GRD_STATIC grd_set grd_gathered(grd_parser* in, grd_word base) {
    const grd_word size = in->gathered.count - base;
    in->gathered.count = base;
    if (size <= 1) return size == 0 ? 0 : GRD_ONLY(in->gathered.items[base]);
    in->work += GRD_COSTLY + 1;
    return grd_copy_set(in, &in->scratch, in->gathered.items + base, size);
}

GRD_APART grd_set grd_unite_both(grd_parser* in, grd_set one, grd_set other) {
    const grd_word base = in->gathered.count;
    grd_gather(in, base, one);
    grd_gather(in, base, other);
    return grd_gathered(in, base);
}

GRD_INLINE grd_set grd_unite(grd_parser* in, grd_set one, grd_set other) {
    return one == 0 || other == 0 || one == other ? one | other : grd_unite_both(in, one, other);
}

/* The token that a guard sees. */
GRD_STATIC unsigned grd_real_token(const grd_parser* in, grd_word at) {
#if WITH_GROWING
    if (at == 0) at = in->growing->origin;
#endif
    return at == in->place ? in->trial : in->tokens.items[at];
}

/* A terminal has come to the error. GRD_ANY is there for all the tokens that no guard tells from
   the trial. */
GRD_APART void grd_note_terminal(grd_parser* in, grd_word tokens) {
    unsigned token;
    for (token = 0; token < GRD_TOKENS; ++token) {
        if (grd_contains(tokens, token) &&
            (in->tokens.items[in->place] == GRD_ANY ? grd_guard_classes[token] : token) ==
                in->trial)
            grd_note_expected(in, tokens, token);
    }
}

enum { GRD_TEST, GRD_SHIFT, GRD_BAR };

GRD_APART grd_set grd_filter(grd_parser* in, grd_set current, grd_word tokens, int how) {
    const grd_word size = grd_size(in, current), base = in->gathered.count;
    grd_word i;
    GRD_RESERVE(in, in->gathered, size);
    if (size > 1) in->work += GRD_COSTLY + 1;
    for (i = 0; i < size; ++i) {
        grd_word at = grd_member(in, current, i);
        if (how == GRD_SHIFT && at == in->place) grd_note_terminal(in, tokens);
        if (how == GRD_BAR ? grd_contains(tokens, grd_real_token(in, at))
                           : !grd_contains(tokens, in->tokens.items[at]))
            continue;
        if (how == GRD_SHIFT) {
            if (at == 0 || at == in->place) continue;
            if (++at > in->furthest) in->furthest = at;
        }
        in->gathered.items[in->gathered.count++] = at;
    }
    if (how == GRD_SHIFT || in->gathered.count - base < size) return grd_gathered(in, base);
    in->gathered.count = base;
    return current;
}

/* The FIRST and FOLLOW tests: the positions whose token is in the set. */
GRD_INLINE grd_set grd_before(grd_parser* in, grd_set current, grd_word set) {
    if (current & 1) return GRD_IS_IN(set, in->tokens.items[current / 2]) ? current : 0;
    return current == 0 ? 0 : grd_filter(in, current, set, GRD_TEST);
}

/* A guard. */
GRD_INLINE grd_set grd_not_before(grd_parser* in, grd_set current, grd_word tokens) {
    return current == 0 ? 0 : grd_filter(in, current, tokens, GRD_BAR);
}

/* A terminal. */
GRD_INLINE grd_set grd_shift(grd_parser* in, grd_set current, grd_word tokens) {
    const grd_word at = current / 2;
    if (!(current & 1) || at == in->place || (tokens >= GRD_SET(0) && at == 0))
        return current == 0 ? 0 : grd_filter(in, current, tokens, GRD_SHIFT);
    if (!grd_contains(tokens, in->tokens.items[at])) return 0;
    if (at >= in->furthest) in->furthest = at + 1;
    return current + 2;
}

GRD_APART grd_set grd_call_at_each(grd_parser* in, grd_set current, grd_rule* rule) {
    const grd_word size = grd_size(in, current), base = in->gathered.count;
    grd_word i;
    in->work += GRD_COSTLY + 1;
    for (i = 0; i < size; ++i) grd_gather(in, base, rule(in, grd_member(in, current, i)));
    return grd_gathered(in, base);
}

/* A call: the paper's loop over the elements of a returned set. */
GRD_INLINE grd_set grd_call(grd_parser* in, grd_set current, grd_rule* rule) {
    if (current & 1) return rule(in, current / 2);
    return current == 0 ? 0 : grd_call_at_each(in, current, rule);
}
