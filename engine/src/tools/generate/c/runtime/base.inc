#if UINT_MAX >= 0xFFFFFFFFUL
typedef unsigned grd_word;
#else
typedef unsigned long grd_word;
#endif
typedef unsigned char grd_byte;

#define GRD_NONE ((grd_word)0xFFFFFFFFUL)

/* No grammar uses all of the functions that follow. */
#if defined(__GNUC__)
#define GRD_STATIC static __attribute__((__unused__))
#define GRD_APART static __attribute__((__unused__, __noinline__))
#define GRD_STOPS static __attribute__((__unused__, __noinline__, __noreturn__))
#else
#define GRD_STATIC static
#define GRD_APART static
#define GRD_STOPS static
#endif
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define GRD_INLINE static __inline__ __attribute__((__unused__, __always_inline__))
#else
#define GRD_INLINE GRD_STATIC
#endif

/* An array that grows. */
#define GRD_LIST(type)  \
    struct {            \
        type* items;    \
        grd_word count; \
        grd_word room;  \
    }
#define GRD_RESERVE(in, list, more)                                                                \
    ((list).room - (list).count < (more) ? grd_enlarge(in, &(list).items, &(list).room,            \
                                                       (list).count, (more), sizeof *(list).items) \
                                         : (void)0)
/* Gives a pointer to the new item. What is stored there must not read the list. */
#define GRD_ADD(in, list) (GRD_RESERVE(in, list, 1), &(list).items[(list).count++])
#define GRD_LAST(list) ((list).items[(list).count - 1])
#define GRD_POP(list) ((list).items[--(list).count])
#define GRD_COUNT(array) (sizeof(array) / sizeof *(array))

typedef GRD_LIST(grd_word) grd_words;
