// One action for one student or all, a few at a time. A student for whom it fails is reported, and
// the others go on. actions.h has the actions.
#pragma once

#include "server/classroom/actions.h"

enum { MACHINES_AT_ONCE = 16 };

typedef struct Round Round;

// One student's share.
typedef struct {
    Round *round;
    StudentResult *result;
    char machine[REGISTRY_NAME_SIZE]; // for the kind's own use, as is the next
    size_t step;
} Job;

// After true, `open` and `close` must call round_go_on, and `serve` job_finish, from the loop.
typedef struct {
    bool (*open)(Round *round, Error *error); // may be NULL
    bool (*serve)(Job *job, const User *student, Error *error);
    bool (*close)(Round *round, Error *error); // may be NULL
    bool (*concerns)(const User *student);     // in a round for all; NULL for everyone
    size_t at_once;
} RoundKind;

// Fill in the first two, and what the kind needs of the next few.
struct Round {
    const RoundKind *kind;
    Action action;

    char source[REGISTRY_NAME_SIZE]; // a machine
    char text[256];                  // a pattern or a label
    Buffer files;                    // an array of GuestFile, which the round frees
    Extent size;
    uv_work_t work;
    uint64_t most_kept_bytes; // for that work, since a reload may change the config

    Report *report;
    Job *jobs;
    size_t started;
    size_t finished;
    bool closing;
};

bool round_name_source(Round *plan, const char *machine, Error *error);

// Copies the plan. Calls are as in accounts.h.
bool round_start(Round *plan, Error *error);

void round_go_on(void *round, const Error *failure);
void job_finish(void *job, const Error *failure);

// Sets job->machine to the student's machine for lessons.
bool job_find_machine(Job *job, const User *student, Error *error);
