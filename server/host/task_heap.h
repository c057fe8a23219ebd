// Tasks in order of their due time. Zeroed, a heap is empty.
#pragma once

#include "server/host/pool.h"

// The time is kept here, since most tasks are out of the cache.
typedef struct {
    uint64_t due_ns;
    Task *task;
} HeapEntry;

struct TaskHeap {
    HeapEntry *entries;
    size_t count;
    size_t capacity;
};

// False when out of memory. Pushing never allocates.
bool task_heap_reserve(TaskHeap *heap, size_t capacity);
void task_heap_free(TaskHeap *heap);

void task_heap_push(TaskHeap *heap, Task *task, uint64_t due_ns);

// From whichever heap holds it, if one does.
void task_heap_remove(Task *task);

// When the first task is due; UINT64_MAX if there is none.
uint64_t task_heap_due_ns(const TaskHeap *heap);
