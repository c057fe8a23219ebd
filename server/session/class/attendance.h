// A logged-in visit's part in a lesson: the band that tells of it, keys that are kept from a
// student's machine, and the view of a machine that is not the visit's own.
#pragma once

#include "server/classroom/lesson.h"
#include "server/session/visit.h"

// These are for the visit, and harmless for a guest's. Ending it ends what the call started.
void attendance_begin(Visit *visit);
void attendance_end(Visit *visit);

// Whether it has taken the key.
bool attendance_press(Visit *visit, Key key);

// Before the visit's machine gets the viewer or loses it; and after that.
void attendance_update(Visit *visit);
void attendance_show(Visit *visit);

bool attendance_covers(const Visit *visit); // another machine has the viewer
bool attendance_waits(const Visit *visit);  // for that machine to start
bool attendance_locks(const Visit *visit);  // nothing may reach the visit's own machine

// The seat at that other machine while it has the viewer, or NULL.
Seat *attendance_seat(Visit *visit);

// For the choices in a student's menu.
bool attendance_may_raise_hand(const Visit *visit);
bool attendance_has_hand_up(const Visit *visit);
void attendance_toggle_hand(Visit *visit);

#define ATTENDANCE_HAND_CHOICES                                                                    \
    {'C', .label = "Call the teacher: raise your hand", attendance_toggle_hand,                    \
     attendance_may_raise_hand},                                                                   \
    {                                                                                              \
        'C', .label = "Lower your hand", attendance_toggle_hand, attendance_has_hand_up            \
    }

// The rest is for the teacher's pages.

Teaching attendance_teaching(const Visit *visit, int64_t class_id);

// The class whose page is open. After it is closed, the band tells what goes on there.
void attendance_teach(Visit *visit, int64_t class_id, bool page_open);

typedef struct {
    const Page *page; // on top of which it shows
    int64_t student;  // 0 for a machine of the teacher's
    char machine[REGISTRY_NAME_SIZE];
    bool typing;
    const char *keys; // for the band
} Look;

// Tells the student. NULL ends it.
bool attendance_look(Visit *visit, const Look *look, Error *error);

// The same, at the machine that the look's student is using, or else at this one of the teacher's.
// Taking a student's keyboard lowers their hand.
bool attendance_look_at(Visit *visit, Look *look, const char *own_machine, Error *error);

// All zero if there is none.
const Look *attendance_current_look(const Visit *visit);

void attendance_type(Visit *visit, Key key);
