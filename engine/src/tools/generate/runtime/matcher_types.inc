using Word = std::uint32_t;
using Symbol = grd::TokenId;

#if defined(__GNUC__)
#define GRD_HOT [[gnu::always_inline]] inline
#define GRD_COLD [[gnu::noinline, gnu::cold]] inline
#else
#define GRD_HOT inline
#define GRD_COLD inline
#endif
#define GRD_WARM inline
