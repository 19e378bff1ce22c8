/* Rules that are left-recursive through each other, at one origin. */
typedef struct grd_growth {
    struct grd_growth* outer;
    grd_word origin, component;
    grd_word first_corner; /* in `corners`, which has pairs of a caller and a callee */
    grd_word caller;       /* whose body is running */
    grd_word corner, end;  /* the match that is being passed on */
} grd_growth;
