// The page of one class, as a list or as a wall, from which the teacher gives every command.
#pragma once

#include "server/classroom/monitors.h"
#include "server/session/class/attendance.h"
#include "server/session/form.h"

typedef struct Lectern Lectern;
typedef void Command(Lectern *lectern);

// It outlasts the pages that are opened over it, which keep their answers here.
struct Lectern {
    Visit *visit;
    Teaching teaching;
    int64_t chosen;     // a student, or 0 in an empty class
    Monitors *monitors; // NULL while it is a list
    int tile_size;
    char said[160]; // until the next key

    int64_t target;                   // of the command that is being given: a student, or 0 for all
    char machine[REGISTRY_NAME_SIZE]; // of the teacher's, for that command
    Command *next;
    Form form;
    char form_note[400];
};

void lectern_open(Visit *visit, int64_t class_id);

// Closes the pages over it. `said` may be empty.
void lectern_return(Lectern *lectern, const char *said);

// Chooses a student so many places on, going round at the ends.
void lectern_step(Lectern *lectern, int places);

// A page_key, with a native terminal's arrows as arrows.
Key lectern_key(const Visit *visit, Key key);
