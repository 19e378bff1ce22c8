// A large input, its tokens and its tree each fill a block of many megabytes once, and faulting
// that in by small pages takes a good part of the run. So the command asks Linux for large pages.
// The library does not: how to allocate is for a program to decide.
#if defined(__linux__) && !defined(GRDP_SANITIZED)

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>

[[gnu::noinline]] void* operator new(std::size_t size) {
    constexpr std::size_t large_page = std::size_t{2} << 20U;
    void* const block = std::malloc(size == 0 ? 1 : size);
    if (block == nullptr) throw std::bad_alloc();
    void* aligned = block;
    if (size >= 2 * large_page && std::align(large_page, large_page, aligned, size) != nullptr)
        madvise(aligned, size - (size % large_page), MADV_HUGEPAGE);
    return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
    std::free(block);
}

[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept {
    std::free(block);
}

#endif
