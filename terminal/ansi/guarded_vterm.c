#include "terminal/ansi/guarded_vterm.h"

#include "protocol/pages.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { SMALLEST_PAGED_BLOCK = 16 << 10 }; // only the cells are as large

// Blocks are listed so that those of a half-made terminal can be freed.
typedef struct Block {
    struct Block *next;
    size_t size;
    max_align_t contents[];
} Block;

struct GuardedVterm {
    VTerm *terminal;
    Block *blocks;
    size_t bytes_left;
    jmp_buf way_out;
};

static Block *block_create(size_t size) {
    return size >= SMALLEST_PAGED_BLOCK ? pages_allocate(sizeof(Block) + size)
                                        : calloc(1, sizeof(Block) + size);
}

static void block_destroy(Block *block) {
    if (block->size >= SMALLEST_PAGED_BLOCK) {
        pages_free(block, sizeof *block + block->size);
    } else {
        free(block);
    }
}

static void *allocate(size_t size, void *context) {
    GuardedVterm *guard = context;
    Block *block = size <= guard->bytes_left ? block_create(size) : NULL;
    if (block == NULL) {
        longjmp(guard->way_out, 1);
    }
    block->next = guard->blocks;
    block->size = size;
    guard->blocks = block;
    guard->bytes_left -= size;
    return block->contents;
}

static void release(void *contents, void *context) {
    GuardedVterm *guard = context;
    for (Block **link = &guard->blocks; *link != NULL; link = &(*link)->next) {
        Block *block = *link;
        if (block->contents == contents) {
            *link = block->next;
            guard->bytes_left += block->size;
            block_destroy(block);
            return;
        }
    }
}

static bool build(GuardedVterm *guard, int rows, int columns) {
    static VTermAllocatorFunctions allocator = {allocate, release};
    if (setjmp(guard->way_out) != 0) {
        return false;
    }
    guard->terminal = vterm_new_with_allocator(rows, columns, &allocator, guard);
    vterm_set_utf8(guard->terminal, true);
    vterm_screen_reset(vterm_obtain_screen(guard->terminal), true);
    return true;
}

GuardedVterm *guarded_vterm_create(int rows, int columns, size_t most_bytes) {
    GuardedVterm *guard = calloc(1, sizeof *guard);
    if (guard == NULL) {
        return NULL;
    }
    guard->bytes_left = most_bytes;
    if (!build(guard, rows, columns)) {
        guarded_vterm_destroy(guard);
        return NULL;
    }
    return guard;
}

void guarded_vterm_destroy(GuardedVterm *guard) {
    while (guard != NULL && guard->blocks != NULL) {
        Block *block = guard->blocks;
        guard->blocks = block->next;
        block_destroy(block);
    }
    free(guard);
}

bool guarded_vterm_write(GuardedVterm *guard, const char *text) {
    if (setjmp(guard->way_out) != 0) {
        return false;
    }
    vterm_input_write(guard->terminal, text, strlen(text));
    return true;
}

VTermScreenCell guarded_vterm_cell(const GuardedVterm *guard, int row, int column) {
    VTermScreenCell cell;
    vterm_screen_get_cell(vterm_obtain_screen(guard->terminal), (VTermPos){row, column}, &cell);
    return cell;
}

VTermPos guarded_vterm_cursor(const GuardedVterm *guard) {
    VTermPos cursor;
    vterm_state_get_cursorpos(vterm_obtain_state(guard->terminal), &cursor);
    return cursor;
}
