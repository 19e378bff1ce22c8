/* Stands before each block of memory, so that all can be freed however a parse ends. */
typedef union grd_block {
    struct {
        union grd_block* previous;
        union grd_block* next;
        size_t size;
    } link;
    long double alignment;
} grd_block;

typedef struct {
    grd_word begin, end;
} grd_span;

#if WITH_MAPS
typedef struct {
    grd_word key[3], value, generation;
} grd_bucket;

/* A hash table from three words to one. */
typedef struct {
    grd_bucket* buckets;
    grd_word count, room, generation;
} grd_map;
#endif

/* What a pass over the parse functions is for. */
enum { GRD_RECOGNISE, GRD_EXPLAIN, GRD_BUILD_TREE, GRD_RUN_ACTIONS };

typedef struct {
    grd_word first_child; /* in `unattached` */
    unsigned short kind, field, label;
} grd_open_node;

#if WITH_SETS
/* 0 is the empty set of positions, and an odd number holds one position. Any other is the place of
   a count and its sorted positions: in `kept` if its second bit is set, or else in `scratch`. */
typedef grd_word grd_set;

typedef struct {
    grd_word next; /* at the same position */
    grd_word key, tag, answer;
} grd_memo_entry;

/* A position that a loop has reached, after `done` rounds. */
typedef struct {
    grd_word at, done, way;
} grd_step;

typedef struct {
    grd_word phrase, entry, description;
} grd_deferred;
#endif

#if WITH_LAYOUT
/* Of an open block, measured with tab stops of 8 and of 1. */
typedef struct {
    size_t wide, narrow;
    grd_word brackets, below;
} grd_indentation;
#endif

#if WITH_NESTED
typedef struct {
    grd_word state, stack, record, is_lazy;
} grd_strand;
typedef GRD_LIST(grd_strand) grd_strands;
#endif

/* All but `options` is zero at the start of each input. */
struct grd_parser {
    /* The input, and the token that is next. Positions count tokens from 1. */
    const grd_byte* text; /* as it is scanned */
    const grd_byte* limit;
    const grd_byte* begin;
    const grd_byte* end;
    unsigned token;
    int job;
    grd_word position, depth, max_depth;
    const char* input;
    grd_word start; /* past a byte-order mark */
    const grd_byte* failed_until;
    const char* fault;     /* why there is no token, if more is known than that none starts here */
    const char* left_open; /* the noun of a token that the scanner had to give up */
#if WITH_DEAD_ENDS
    grd_map dead_ends;
#endif
#if WITH_TOKEN_LIST
    GRD_LIST(unsigned short) tokens;
    GRD_LIST(grd_span) spans;
#endif
#if WITH_LEXICON
    grd_words modes; /* pairs of a mode and the place of the pair below it */
    grd_map mode_places;
    const grd_byte* last_empty_match;
    grd_word empty_matches;
    grd_words passed;
#endif
#if WITH_LAYOUT
    GRD_LIST(grd_indentation) indentations;
#endif
#if WITH_NESTED
    grd_strands strands, strands_before, pending_strands;
    grd_map seen_strands, strand_stacks, record_numbers;
    grd_words links, records;
#endif

    /* The tree. */
    grd_word last_begin, last_end;
    unsigned short next_field;
    GRD_LIST(grd_node) unattached;
    GRD_LIST(grd_open_node) open;
    GRD_LIST(grd_node*) unmoved;

#if WITH_SETS
    /* The match functions. */
    grd_word* memo_at;
    GRD_LIST(grd_memo_entry) memo;
    grd_words kept, scratch, gathered;
    GRD_LIST(grd_step) agenda;
    grd_word work, furthest, half_depth;
    GRD_LIST(grd_deferred) deferred;
    grd_deferred halfway;
    grd_set answer;
    int keeps_choices;
#endif
#if WITH_MEMBER_SETS
    grd_words member_sets;
    grd_map member_set_numbers;
#endif
#if WITH_GROWING
    struct grd_growth* growing;
    grd_words corners, grown;
    int runs_body;
#endif
#if WITH_CHOICES
    grd_words decisions;
    grd_word next_decision;
#endif
#if WITH_PLACES
    struct grd_sweep* sweep;
#endif
#if WITH_FOREST
    grd_words ambiguous; /* triples of a kind and two positions */
#endif
#if WITH_ACTIONS
    void *call, *context;
    int pass;
    grd_words places; /* the line and column of every 64th byte */
#endif

    /* An error: its position, the token that is being tried there, and what has been found. */
    grd_word place;
    unsigned trial;
    grd_word description, described_depth;
    grd_byte expected[GRD_TOKENS];
#if WITH_DESCRIPTIONS
    grd_byte described[GRD_COUNT(grd_descriptions)];
#endif
    GRD_LIST(char) message;
    grd_error error;

    jmp_buf* handler;
    int outcome;
    grd_block* blocks; /* in a fixed block, by rising address */
    char* spare;       /* what is left of the latest chunk */
    size_t spare_size, chunk_size;
    grd_options options;
};

#define GRD_IS_IN(set, token) \
    (grd_token_sets[((set) - GRD_SET(0)) / 8][token] & (1U << ((set) - GRD_SET(0)) % 8))

GRD_INLINE int grd_contains(grd_word tokens, unsigned token) {
    return tokens < GRD_SET(0) ? tokens == token : GRD_IS_IN(tokens, token) != 0;
}

GRD_STATIC const char* grd_text(grd_word number) {
    return (const char*)grd_texts + grd_text_starts[number];
}

GRD_STATIC grd_word grd_text_size(grd_word number) {
    return (grd_word)(grd_text_starts[number + 1] - grd_text_starts[number] - 1);
}

/* Leaves the innermost attempt. */
GRD_STOPS void grd_stop(grd_parser* in, int outcome) {
    in->outcome = outcome;
    longjmp(*in->handler, 1);
}

GRD_APART int grd_attempt(grd_parser* in, void (*work)(grd_parser*)) {
    jmp_buf here;
    jmp_buf* const outer = in->handler;
    in->handler = &here;
    if (setjmp(here) == 0) {
        work(in);
        in->outcome = GRD_OK;
    }
    in->handler = outer;
    return in->outcome;
}
