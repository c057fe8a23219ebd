#include "server/classroom/facts.h"

#include "server/log.h"

#include <stdio.h>
#include <string.h>

enum { MOST_UNREAD = 5, BRIEF_ATTENTION_MS = 5000 };

static Classroom *classroom_of(const Teaching *teaching) {
    return teaching->services->classroom;
}

// For a fact about a student that lasts whatever becomes of the teacher.
static Fact about_student(const Classroom *classroom, FactKind kind, int64_t student) {
    const Directory *directory = accounts_directory(classroom->services->accounts);
    const int64_t class_id = student_class(directory_user(directory, student));
    return (Fact){kind, {classroom->services, .class_id = class_id}, .student = student};
}

static Fact *find_like(Classroom *classroom, const Fact *fact) {
    return facts_find(facts_of(classroom), fact->kind, fact->by.class_id, fact->student);
}

static void note_fact(Standing *standing, const Fact *fact, int64_t user) {
    const bool own = fact->student == user;
    if (fact->kind == FACT_FREEZE) {
        standing->frozen = true;
    } else if (fact->kind == FACT_SHOWING) {
        standing->on_show =
            directory_machine(teaching_directory(&fact->by), fact->text)->owner == user;
        snprintf(standing->shown, sizeof standing->shown, "%s",
                 standing->on_show ? "" : fact->text);
    } else if (fact->kind == FACT_HAND && (own || standing->hand > 0)) {
        standing->hand++;
    } else if (fact->kind == FACT_TYPING && own) {
        standing->attention = ATTENTION_TYPING;
    } else if (fact->kind == FACT_WATCHING && own && standing->attention == ATTENTION_NONE) {
        standing->attention = ATTENTION_WATCHING;
    } else if (fact->kind == FACT_MESSAGE && own && standing->unread++ == 0) {
        snprintf(standing->message, sizeof standing->message, "%s", fact->text);
    }
}

Standing lesson_standing(Classroom *classroom, int64_t user) {
    const Directory *directory = accounts_directory(classroom->services->accounts);
    const int64_t class_id = student_class(directory_user(directory, user));
    Standing standing = {0};
    for (const Fact *fact = facts_of(classroom); fact != NULL; fact = fact->next) {
        if (fact->by.class_id == class_id) {
            note_fact(&standing, fact, user);
        }
    }
    for (const Desk *desk = *desks_of(classroom, user); class_id != 0 && desk != NULL;
         desk = desk->next) {
        standing.online = standing.online || desk->user == user;
    }
    standing.locked =
        standing.frozen || standing.shown[0] != '\0' || standing.attention == ATTENTION_TYPING;
    return standing;
}

void lesson_set_hand(Classroom *classroom, int64_t student, bool raised) {
    const Fact hand = about_student(classroom, FACT_HAND, student);
    Fact *old = find_like(classroom, &hand);
    if (!raised) {
        facts_remove(classroom, old);
    } else if (old == NULL && hand.by.class_id != 0) {
        facts_add(classroom, &hand, "", &(Error){0}); // the student sees whether it is up
    }
    facts_announce(classroom, hand.by.class_id);
}

void lesson_clear_message(Classroom *classroom, int64_t student) {
    const Fact message = about_student(classroom, FACT_MESSAGE, student);
    facts_remove(classroom, find_like(classroom, &message));
    facts_announce(classroom, message.by.class_id);
}

bool lesson_keep_running(Classroom *classroom, int64_t student, bool running, Error *error) {
    const Fact fact = about_student(classroom, FACT_MUST_RUN, student);
    if (!running) {
        facts_remove(classroom, find_like(classroom, &fact));
    } else if (!facts_add(classroom, &fact, "", error)) {
        return false;
    }
    facts_announce(classroom, 0);
    return true;
}

Overview lesson_overview(const Teaching *teaching) {
    if (teaching_class(teaching, &(Error){0}) == NULL) {
        return (Overview){0};
    }
    Classroom *classroom = classroom_of(teaching);
    Roll roll;
    teaching_call_roll(teaching, &roll);
    Overview overview = {
        .frozen = facts_find(facts_of(classroom), FACT_FREEZE, teaching->class_id, 0) != NULL,
        .students = roll.count};
    const Fact *showing = facts_find(facts_of(classroom), FACT_SHOWING, teaching->class_id, 0);
    snprintf(overview.shown, sizeof overview.shown, "%s", showing != NULL ? showing->text : "");
    for (size_t i = 0; i < roll.count; i++) {
        const Standing standing = lesson_standing(classroom, roll.students[i]->id);
        overview.online += standing.online;
        overview.hands += standing.hand > 0;
    }
    return overview;
}

void lesson_describe(const Teaching *teaching, Buffer *text) {
    const Class *class = teaching_class(teaching, &(Error){0});
    const Overview overview = lesson_overview(teaching);
    buffer_printf(text, "%s: %zu of %zu on", class != NULL ? class->name : "", overview.online,
                  overview.students);
    if (overview.hands > 0) {
        buffer_printf(text, ", %zu hand%s up", overview.hands, overview.hands > 1 ? "s" : "");
    }
    buffer_printf(text, "%s%s%s", overview.frozen ? ", FROZEN" : "",
                  overview.shown[0] != '\0' ? ", SHOWING " : "", overview.shown);
}

void standing_describe(const Standing *standing, Buffer *text) {
    if (standing->hand > 0) {
        buffer_printf(text, "HAND %u", standing->hand);
    } else {
        buffer_append_text(text, standing->online ? "on" : "off");
    }
}

const ListedMachine *lesson_machine_in_use(const Teaching *teaching, int64_t student,
                                           Error *error) {
    const Directory *directory = teaching_directory(teaching);
    const User *user = teaching_student(teaching, student, error);
    if (user == NULL) {
        return NULL;
    }
    for (const Desk *desk = *desks_of(classroom_of(teaching), student); desk != NULL;
         desk = desk->next) {
        const ListedMachine *machine =
            desk->user == student ? directory_machine(directory, desk->machine) : NULL;
        if (machine != NULL && machine->owner == student) {
            return machine;
        }
    }
    return student_machine(directory, user, error);
}

// All of the class, or the one student.
static bool choose(const Teaching *teaching, int64_t student, Roll *roll, Error *error) {
    if (student == 0) {
        teaching_call_roll(teaching, roll);
        return teaching_class(teaching, error) != NULL;
    }
    roll->students[0] = teaching_student(teaching, student, error);
    roll->count = roll->students[0] != NULL;
    return roll->count > 0;
}

bool lesson_lower_hand(const Teaching *teaching, int64_t student, Error *error) {
    Roll roll;
    const bool chosen = choose(teaching, student, &roll, error);
    for (size_t i = 0; i < roll.count; i++) {
        lesson_set_hand(classroom_of(teaching), roll.students[i]->id, false);
    }
    return chosen;
}

static bool leave_message(Classroom *classroom, int64_t student, const char *text, Error *error) {
    const Fact message = about_student(classroom, FACT_MESSAGE, student);
    Fact *oldest = find_like(classroom, &message);
    for (int i = 1; i < MOST_UNREAD && oldest != NULL; i++) {
        oldest = facts_find(oldest->next, FACT_MESSAGE, message.by.class_id, student);
    }
    facts_remove(classroom, oldest);
    return facts_add(classroom, &message, text, error);
}

bool lesson_send_message(const Teaching *teaching, int64_t student, const char *text,
                         Error *error) {
    if (text[strspn(text, " ")] == '\0' || name_count_characters(text) > MESSAGE_MOST_CHARACTERS) {
        return error_set(error, ERROR_BAD_INPUT, "a message has 1 to %d characters",
                         MESSAGE_MOST_CHARACTERS);
    }
    char message[MESSAGE_SIZE];
    Roll roll;
    bool sent = name_compose(text, message, sizeof message, "a message", error) &&
                choose(teaching, student, &roll, error);
    for (size_t i = 0; sent && i < roll.count; i++) {
        sent = leave_message(classroom_of(teaching), roll.students[i]->id, message, error);
    }
    facts_announce(classroom_of(teaching), teaching->class_id);
    return sent;
}

// A NULL text only ends the old one.
static bool replace(const Fact *fact, const char *text, Error *error) {
    Classroom *classroom = classroom_of(&fact->by);
    if (teaching_class(&fact->by, error) == NULL) {
        return false;
    }
    facts_remove(classroom, find_like(classroom, fact));
    const bool done = text == NULL || facts_add(classroom, fact, text, error);
    facts_announce(classroom, fact->by.class_id);
    return done;
}

bool lesson_freeze(const Teaching *teaching, bool frozen, Error *error) {
    return replace(&(Fact){FACT_FREEZE, .by = *teaching}, frozen ? "" : NULL, error);
}

bool lesson_show(const Teaching *teaching, const char *machine, Error *error) {
    Fact showing = {FACT_SHOWING, .by = *teaching};
    if (machine == NULL) {
        return replace(&showing, NULL, error);
    }
    const ListedMachine *listed = directory_machine(teaching_directory(teaching), machine);
    if (listed == NULL || teaching_student(teaching, listed->owner, error) == NULL) {
        listed = teaching_own_machine(teaching, machine, error);
    }
    if (listed == NULL) {
        return false;
    }
    showing.machine = listed->id;
    return replace(&showing, listed->name, error);
}

// Returns whether one of the kind that `fact` has was among them.
static bool end_attention(Classroom *classroom, const Fact *fact) {
    bool renewed = false;
    for (Fact *old = facts_of(classroom), *next; old != NULL; old = next) {
        next = old->next;
        const bool brief = old->ends_ms != 0;
        if ((old->kind == FACT_WATCHING || old->kind == FACT_TYPING) &&
            old->student == fact->student && old->by.line == fact->by.line &&
            (fact->ends_ms == 0 || (brief && old->kind == fact->kind))) {
            renewed = renewed || old->kind == fact->kind;
            facts_remove(classroom, old);
        }
    }
    return renewed;
}

bool lesson_attend(const Teaching *teaching, int64_t student, Attention attention, bool brief,
                   Error *error) {
    Classroom *classroom = classroom_of(teaching);
    const Fact fact = {attention == ATTENTION_TYPING ? FACT_TYPING : FACT_WATCHING, *teaching,
                       student,
                       .ends_ms = brief ? uv_now(classroom->timer.loop) + BRIEF_ATTENTION_MS : 0};
    const User *user = teaching_student(teaching, student, error);
    if (user == NULL) {
        return false;
    }
    const bool renewed = end_attention(classroom, &fact);
    const bool done = attention == ATTENTION_NONE || facts_add(classroom, &fact, "", error);
    if (attention != ATTENTION_NONE && !renewed) {
        const User *teacher = directory_user(teaching_directory(teaching), teaching->user);
        log_event("%s %s %s", teacher != NULL ? teacher->name.text : "the operator",
                  attention == ATTENTION_TYPING ? "has the keyboard of" : "watches",
                  user->name.text);
    }
    facts_announce(classroom, teaching->class_id);
    return done;
}
