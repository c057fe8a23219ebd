#include "server/host/task_heap.h"

#include <assert.h>
#include <stdlib.h>

bool task_heap_reserve(TaskHeap *heap, size_t capacity) {
    if (capacity <= heap->capacity) {
        return true;
    }
    HeapEntry *entries = reallocarray(heap->entries, 2 * capacity, sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    heap->entries = entries;
    heap->capacity = 2 * capacity;
    return true;
}

void task_heap_free(TaskHeap *heap) {
    free(heap->entries);
}

static void place(TaskHeap *heap, size_t index, HeapEntry entry) {
    heap->entries[index] = entry;
    entry.task->heap_index = index;
}

// Moves the hole at `index` up or down to where the entry belongs, and fills it.
static void settle(TaskHeap *heap, size_t index, HeapEntry entry) {
    while (index > 0 && heap->entries[(index - 1) / 2].due_ns > entry.due_ns) {
        place(heap, index, heap->entries[(index - 1) / 2]);
        index = (index - 1) / 2;
    }
    for (size_t child = 2 * index + 1; child < heap->count; child = 2 * index + 1) {
        if (child + 1 < heap->count &&
            heap->entries[child + 1].due_ns < heap->entries[child].due_ns) {
            child++;
        }
        if (heap->entries[child].due_ns >= entry.due_ns) {
            break;
        }
        place(heap, index, heap->entries[child]);
        index = child;
    }
    place(heap, index, entry);
}

void task_heap_push(TaskHeap *heap, Task *task, uint64_t due_ns) {
    assert(task->heap == NULL && heap->count < heap->capacity);
    task->heap = heap;
    settle(heap, heap->count++, (HeapEntry){due_ns, task});
}

void task_heap_remove(Task *task) {
    TaskHeap *heap = task->heap;
    if (heap == NULL) {
        return;
    }
    task->heap = NULL;
    const HeapEntry last = heap->entries[--heap->count];
    if (last.task != task) {
        settle(heap, task->heap_index, last);
    }
}

uint64_t task_heap_due_ns(const TaskHeap *heap) {
    return heap->count > 0 ? heap->entries[0].due_ns : UINT64_MAX;
}
