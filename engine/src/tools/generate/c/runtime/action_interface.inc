/* What `@name` and `@$` are in an action. The text does not end with a NUL. */
typedef struct grd_match {
    const char* text;
    size_t length;
    size_t offset;
    size_t line;
    size_t column;
} grd_match;
