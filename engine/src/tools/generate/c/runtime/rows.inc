#if WITH_LEXICON
typedef struct {
    grd_number yields, noun;
    grd_number changes, changes_end; /* in `grd_mode_changes` */
    grd_number form, opener, closer, escape;
} grd_scan_rule;

typedef struct {
    grd_number start, tokens;
    grd_number nested, nested_end; /* in `grd_nested_rules`: pairs of a rule and a state */
    grd_number soft, soft_end; /* in `grd_soft_rules`: a rule, its own mode, and if it wins ties */
} grd_mode;

/* What `grd_leads` says of a byte: it can be the first or the second of a nested pattern's match,
   is skipped by itself, or can begin a soft token. */
enum { GRD_NESTED_FIRST = 1, GRD_NESTED_SECOND = 2, GRD_BLANK = 4, GRD_SOFT_FIRST = 8 };
#endif

#if WITH_NESTED
/* In `grd_pattern_lists` it has the states that it leads to, and then the classes that it takes. */
typedef struct {
    grd_number kind, group, next, classes, end;
} grd_pattern_state;
#endif

#if WITH_SETS
/* A rule or a bracket. */
typedef struct {
    grd_word enough, max; /* rounds */
    grd_number ways;
    grd_number follow, rounds, empty_before; /* sets; `rounds` has the tokens that can begin one */
    grd_number permutation, component, description, is_guided;
} grd_phrase;
#endif

#if WITH_MEMBER_SETS
typedef struct {
    grd_word required[2], repeatable[2], may_be_empty;
} grd_permutation;
#endif

#if WITH_FOREST
/* The grammar as a network. A rule, or a bracket that counts its rounds, is a routine: a graph of
   slots, which are the places between its items, joined by arcs. All end at slot 0. */
typedef struct {
    grd_word min;
    grd_number start, phrase, first, owner, kind, cycle;
    grd_byte is_rule, is_endless, has_corners, is_left_recursive;
} grd_routine;

typedef struct {
    grd_byte kind, joins, is_corner, member;
    grd_number next, routine, tokens, first_arc, arcs_end, chain;
} grd_slot;

typedef struct {
    grd_number to, tokens, decision; /* one more than the decision, or 0 */
} grd_arc;
#endif

#if WITH_SHIFT_REDUCE
/* Where a state's part of the other two tables begins. */
typedef struct {
    grd_number transitions, reductions;
} grd_lr_row;

typedef struct {
    grd_word symbol, rank;
    grd_number on, length;
} grd_lr_reduction;
#endif

#if WITH_PLACES
/* The graph of the functions again, as a table. */
typedef struct {
    grd_number kind;
    grd_number tokens; /* with which a path can go on from here */
    grd_number next;
    grd_number operand; /* an event or a rule */
    grd_number other;   /* a fork's second way, where a rule ends, or a token's description */
} grd_place;

typedef struct {
    grd_number first_step, first_place, first, description, is_nullable;
} grd_planned_rule;
#endif
