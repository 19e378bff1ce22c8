/* What the matcher below needs. It is the first member of a grd_matching, and its two arrays are
   given their first memory here, so it never asks for that. */
typedef grd_word grd_m_Word;
typedef unsigned short grd_m_Symbol;

#define GRD_HOT GRD_INLINE
#define GRD_WARM GRD_STATIC
#define GRD_COLD GRD_APART

static grd_parser* grd_owner_of(void* matcher);
#define GRD_M_malloc(size) NULL
#define GRD_M_calloc(count, each) grd_zeroed(grd_owner_of(m), count, each)
#define GRD_M_realloc(memory, size) grd_resize(grd_owner_of(m), memory, size, 1)
#define GRD_M_free(memory) grd_release(grd_owner_of(m), memory)
