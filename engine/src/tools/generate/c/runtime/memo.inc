/* The memo has a chain of answers for each position. */

static grd_word grd_find(const grd_parser* in, grd_word key, grd_word tag, grd_word at) {
    const grd_memo_entry* entry;
    grd_word next;
    for (next = in->memo_at[at]; next != 0; next = entry->next) {
        entry = &in->memo.items[next - 1];
        if (entry->key == key && entry->tag == tag) return entry->answer;
    }
    return GRD_NONE;
}

static void grd_store(grd_parser* in, grd_word key, grd_word tag, grd_word at, grd_word answer) {
    grd_memo_entry* const entry = GRD_ADD(in, in->memo);
    entry->next = in->memo_at[at];
    entry->key = key;
    entry->tag = tag;
    entry->answer = answer;
    in->memo_at[at] = in->memo.count;
}

/* Returns the set in a form that outlasts the scratch list. */
static grd_set grd_store_set(grd_parser* in, grd_word key, grd_word tag, grd_word at, grd_set set) {
    if (set != 0 && (set & 3) == 0)
        set = grd_copy_set(in, &in->kept, grd_members(in, set), grd_size(in, set));
    grd_store(in, key, tag, at, set);
    return set;
}

GRD_STATIC int grd_can_be_empty(const grd_parser* in, grd_word phrase, grd_word at) {
    return grd_contains(grd_phrases[phrase].empty_before, grd_real_token(in, at));
}

#if WITH_GROWING
/* What a call at position 0 returns while left recursion grows. */
static grd_set grd_corner_ends(grd_parser* in, grd_word phrase) {
    return grd_unite(in, grd_can_be_empty(in, phrase, 0) ? GRD_ONLY(0) : 0,
                     phrase == in->growing->corner ? GRD_ONLY(in->growing->end) : 0);
}
#endif

/* An outcome of an attempt, beside the statuses. */
enum { GRD_DEFERRED = GRD_OUT_OF_MEMORY + 1 };

/* The known answer, or GRD_NONE. */
GRD_APART grd_set grd_look_back(grd_parser* in, grd_word phrase, grd_word entry) {
    const grd_set known = grd_find(in, GRD_KEY(phrase, GRD_WHOLE), in->description, entry);
    if (known != GRD_NONE) return known;
#if WITH_GROWING
    if (entry == 0) return grd_corner_ends(in, phrase);
#endif
    if (in->depth == in->half_depth) {
        in->halfway.phrase = phrase;
        in->halfway.entry = entry;
        in->halfway.description = in->description;
    }
    /* At an error only the grammar says how deep the calls go. */
    if (in->depth >= 2 * in->half_depth && entry != in->place) grd_stop(in, GRD_DEFERRED);
#if WITH_DESCRIPTIONS
    if (entry == in->place) {
        grd_note_rule(in, grd_phrases[phrase].description, in->depth + 1);
        in->work += GRD_COSTLY + 1;
    }
#endif
    return GRD_NONE;
}

typedef struct {
    grd_word phrase, entry, work, scratch;
    grd_set known;
} grd_frame;

/* A match function begins with `recall`. If that fails, it ends with `remember`. */
GRD_INLINE int grd_recall(grd_parser* in, grd_frame* frame, grd_word phrase, grd_word entry) {
    frame->phrase = phrase;
    frame->entry = entry;
    frame->work = ++in->work;
    frame->scratch = in->scratch.count;
    if (in->memo_at[entry] != 0 || in->depth >= in->half_depth) {
        frame->known = grd_look_back(in, phrase, entry);
        if (frame->known != GRD_NONE) return 1;
    }
    ++in->depth;
    return 0;
}

GRD_APART grd_set grd_keep(grd_parser* in, grd_word phrase, grd_word entry, grd_set ends) {
    if (in->depth < in->described_depth) in->description = 0;
    return grd_store_set(in, GRD_KEY(phrase, GRD_WHOLE), in->description, entry, ends);
}

GRD_INLINE grd_set grd_remember(grd_parser* in, const grd_frame* frame, grd_set ends) {
    --in->depth;
    if (in->work - frame->work <= GRD_COSTLY) return ends;
    ends = grd_keep(in, frame->phrase, frame->entry, ends);
    in->work = frame->work;
    in->scratch.count = frame->scratch;
    return ends;
}

static void grd_answer_deferred(grd_parser* in) {
    const grd_deferred call = GRD_LAST(in->deferred);
    in->depth = in->described_depth = 0;
    in->scratch.count = in->gathered.count = in->agenda.count = 0;
    in->description = call.description;
#if WITH_GROWING
    in->growing = NULL;
    in->corners.count = in->grown.count = 0;
#endif
    in->answer = grd_dispatch(in, call.phrase, call.entry);
}

/* The return set of a phrase, which lasts until the next call. The C stack does not limit it: when
   the calls are too deep they are given up, and the one halfway down is answered first. */
static grd_set grd_ends_of(grd_parser* in, grd_word phrase, grd_word entry) {
    int outcome = GRD_DEFERRED;
    in->halfway.phrase = phrase;
    in->halfway.entry = entry;
    in->halfway.description = 0;
    for (;; outcome = grd_attempt(in, grd_answer_deferred)) {
        grd_deferred call;
        if (outcome == GRD_DEFERRED) {
            *GRD_ADD(in, in->deferred) = in->halfway;
            continue;
        }
        if (outcome != GRD_OK) grd_stop(in, outcome);
        call = GRD_POP(in->deferred);
        if (in->deferred.count == 0) return in->answer;
        grd_store_set(in, GRD_KEY(call.phrase, GRD_WHOLE), call.description, call.entry,
                      in->answer);
    }
}

/* Whether the start rule can end at `end`, with a fresh memo. */
static int grd_reaches(grd_parser* in, grd_word start, grd_word end) {
    grd_set ends;
    grd_release(in, in->memo_at);
    in->memo_at = (grd_word*)grd_zeroed(in, in->tokens.count, sizeof(grd_word));
    in->memo.count = in->kept.count = 0;
    in->half_depth = in->max_depth < 1000 ? in->max_depth / 2 + 1 : 500;
    in->furthest = 1;
    /* A call where the chain is not empty takes the slow way. */
    grd_store(in, GRD_NONE, 0, 0, 0);
    if (in->place != GRD_NONE) grd_store(in, GRD_NONE, 0, in->place, 0);
    ends = grd_ends_of(in, start, 1);
    return ends != 0 && grd_member(in, ends, grd_size(in, ends) - 1) == end;
}
