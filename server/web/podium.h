// A class that a teacher has open in a browser, with its wall and the screen that they watch.
#pragma once

#include "server/web/tab.h"

typedef struct Podium Podium;

// It is one of the visit's pages, and is the tab's podium until those close.
bool podium_open(Tab *tab, int64_t class_id, Error *error);

// Replaces the students on the wall. `students` is an array of uint32_t.
bool podium_set_wall(Podium *podium, const Buffer *students, Error *error);

// A student's screen; or for 0 a machine of the teacher's, or with NULL for that none.
bool podium_watch(Podium *podium, int64_t student, const char *own_machine, bool typing,
                  Error *error);

// The rest take NULL too. This follows each student to the machine that they are at.
void podium_update(Podium *podium);
void podium_send_wall(Podium *podium);
void podium_show_afresh(Podium *podium);

// Why the wall has no screen for the student, or empty.
const char *podium_trouble(const Podium *podium, int64_t student);
