using Word = std::uint32_t;
using Symbol = grd::TokenId;

// Without optimisation, inlining would only make the frames of the functions large.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define GRD_HOT [[gnu::always_inline]] inline
#define GRD_COLD [[gnu::noinline, gnu::cold]] inline
#else
#define GRD_HOT inline
#define GRD_COLD inline
#endif
#define GRD_WARM inline
