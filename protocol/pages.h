// Large blocks that come straight from the system. A page costs nothing until it is written, and
// all go back at once, which the heap cannot promise when small blocks lie between them.
#pragma once

#include <stddef.h>

// Zeroed. NULL when memory runs out.
void *pages_allocate(size_t size);

// With the size that was asked for. Takes NULL too.
void pages_free(void *pages, size_t size);
