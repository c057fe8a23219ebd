#include "protocol/pages.h"

#ifdef __SANITIZE_ADDRESS__ // It checks bounds and leaks only on the heap.

#include <stdlib.h>

void *pages_allocate(size_t size) {
    return calloc(1, size);
}

void pages_free(void *pages, size_t size) {
    (void)size;
    free(pages);
}

#else

#include <sys/mman.h>

void *pages_allocate(size_t size) {
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) {
        return NULL;
    }
    // Neighbouring blocks merge into one mapping, where a huge page would make many resident.
    madvise(pages, size, MADV_NOHUGEPAGE);
    return pages;
}

void pages_free(void *pages, size_t size) {
    if (pages != NULL) {
        munmap(pages, size);
    }
}

#endif
