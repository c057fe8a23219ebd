// The inside of a Classroom: one short list of what holds at present.
#pragma once

#include "server/classroom/lesson.h"

typedef enum {
    FACT_FREEZE,
    FACT_SHOWING,
    FACT_WATCHING,
    FACT_TYPING,
    FACT_HAND,
    FACT_MESSAGE,
    FACT_MUST_RUN,
} FactKind;

typedef struct Fact {
    FactKind kind;
    Teaching by;      // with its class; the operator's for what no teacher has to stand behind
    int64_t student;  // 0 if it is about the whole class
    int64_t machine;  // that is shown
    uint64_t ends_ms; // or 0
    struct Fact *next;
    char text[]; // a message, or that machine's name
} Fact;

enum { DESK_LISTS = 512 };

struct Classroom {
    const Services *services;
    Fact *facts; // the newest first
    Desk *desks[DESK_LISTS];
    uint64_t revision; // of the directory that the facts were checked against
    Buffer stopped;    // the names of the frozen machines, each with its NUL
    uv_timer_t timer;
    bool closed;
};

// The list that has this user's desks, among a few others.
Desk **desks_of(Classroom *classroom, int64_t user);

// The list, without what the directory no longer allows.
Fact *facts_of(Classroom *classroom);

// The first from `fact` on, or NULL.
Fact *facts_find(Fact *fact, FactKind kind, int64_t class_id, int64_t student);

// After these, call facts_announce.
bool facts_add(Classroom *classroom, const Fact *fact, const char *text, Error *error);
void facts_remove(Classroom *classroom, Fact *fact); // takes NULL too

// Tells the class's desks, and stops or starts its machines.
void facts_announce(Classroom *classroom, int64_t class_id);
