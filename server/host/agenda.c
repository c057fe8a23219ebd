#include "server/host/agenda.h"

bool agenda_reserve(Agenda *agenda, size_t task_count) {
    return task_heap_reserve(&agenda->woken, task_count) &&
           task_heap_reserve(&agenda->timed, task_count) &&
           task_heap_reserve(&agenda->greedy, task_count);
}

void agenda_free(Agenda *agenda) {
    task_heap_free(&agenda->woken);
    task_heap_free(&agenda->timed);
    task_heap_free(&agenda->greedy);
}

void agenda_add(Agenda *agenda, Task *task, Turn turn) {
    task_heap_push(turn.greedy ? &agenda->greedy : &agenda->timed, task, turn.due_ns);
}

void agenda_add_woken(Agenda *agenda, Task *task, uint64_t now_ns) {
    task_heap_push(&agenda->woken, task, later_ns(task->next_wake_ns, now_ns));
}

static Task *take_first(TaskHeap *heap) {
    Task *task = heap->entries[0].task;
    task_heap_remove(task);
    return task;
}

Task *agenda_take(Agenda *agenda, uint64_t now_ns) {
    const uint64_t timed = task_heap_due_ns(&agenda->timed);
    const uint64_t greedy = later_ns(task_heap_due_ns(&agenda->greedy), agenda->next_greedy_ns);
    // Woken tasks take every other turn at most, so that they cannot shut the rest out.
    const bool must_yield = agenda->woken_went_last && earlier_ns(timed, greedy) <= now_ns;
    agenda->woken_went_last = task_heap_due_ns(&agenda->woken) <= now_ns && !must_yield;
    if (agenda->woken_went_last) {
        Task *task = take_first(&agenda->woken);
        task->next_wake_ns = now_ns + AGENDA_WAKE_SPACING_NS;
        return task;
    }
    if (timed <= now_ns && greedy > now_ns) {
        return take_first(&agenda->timed);
    }
    if (agenda->greedy.count == 0) {
        return NULL;
    }
    agenda->next_greedy_ns = now_ns + AGENDA_GREEDY_SPACING_NS;
    return take_first(&agenda->greedy);
}

uint64_t agenda_due_ns(const Agenda *agenda) {
    return earlier_ns(task_heap_due_ns(&agenda->woken), task_heap_due_ns(&agenda->timed));
}

bool agenda_needs_help(const Agenda *agenda, uint64_t now_ns) {
    return agenda->greedy.count > 0 || task_heap_due_ns(&agenda->woken) <= now_ns ||
           task_heap_due_ns(&agenda->timed) < now_ns - earlier_ns(now_ns, AGENDA_PATIENCE_NS);
}
