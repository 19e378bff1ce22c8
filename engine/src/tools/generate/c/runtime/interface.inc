typedef enum grd_status {
    GRD_OK,
    GRD_SYNTAX_ERROR,
    GRD_ACTION_ERROR, /* an action has failed, or a number does not fit its variable */
    GRD_TOO_DEEP,
    GRD_OUT_OF_MEMORY
} grd_status;

/* A member that is zero has its default. */
typedef struct grd_options {
    /* As realloc, which is the default. With a `new_size` of 0 it frees the block. */
    void* (*reallocate)(void* user, void* block, size_t old_size, size_t new_size);
    void* user;
    /* If this is given, the parser and all that it makes lie in it, and nothing is allocated. */
    void* block;
    size_t block_size;
    size_t max_depth;    /* of open rules; 10,000 by default */
    int marks_ambiguity; /* whether to work out `is_ambiguous` */
} grd_options;

typedef struct grd_node {
    const struct grd_node* children; /* an array */
    unsigned child_count;
    unsigned begin; /* byte offsets into the input */
    unsigned end;
    unsigned short kind;
    unsigned short field;
    unsigned short label;
    unsigned char is_token;
    unsigned char is_ambiguous; /* the same text could have other children */
} grd_node;

typedef struct grd_error {
    const char* message;
    size_t offset; /* of the text that is at fault, in bytes */
    size_t length;
    size_t line;
    size_t column;
    /* Tokens by name; the end of the input is "$". */
    const char* found;
    const char* const* expected;
    size_t expected_count;
} grd_error;

/* For one thread at a time. A tree, an error and the strings of attributes belong to the parser,
   and last until it is given another input or destroyed. */
typedef struct grd_parser grd_parser;

/* `options` may be NULL. Returns NULL if there is no memory. */
grd_parser* grd_create(const grd_options* options);
void grd_destroy(grd_parser* parser);

/* The text need not end with a NUL. */
grd_status grd_recognise(grd_parser* parser, const char* text, size_t size);
/* Sets `*root` to the preferred tree, or to NULL. */
grd_status grd_parse(grd_parser* parser, const char* text, size_t size, const grd_node** root);
/* NULL if the latest input had no error. */
const grd_error* grd_last_error(const grd_parser* parser);

/* NULL for a number that is none. */
const char* grd_kind_name(unsigned kind);
const char* grd_field_name(unsigned field);
const char* grd_label_name(unsigned label);
