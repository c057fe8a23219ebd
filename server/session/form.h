// A page that asks for a few lines of text. Enter goes to the next, or back from an empty one.
#pragma once

#include "server/session/visit.h"

enum { FORM_MAX_FIELDS = 3, FORM_FIELD_SIZE = 256 };

typedef struct Answers Answers;

typedef struct {
    const char *title;
    const char *note; // a paragraph
    struct {
        const char *label; // NULL after the last
        bool secret;       // nothing shows of it, not even its length
    } fields[FORM_MAX_FIELDS];

    // The form stays open. If it gets another key, it starts again at its first secret field.
    void (*submit)(Visit *visit, Answers *answers);
    void (*cancel)(Visit *visit); // at Esc; NULL just closes it
} Form;

struct Answers {
    char text[FORM_MAX_FIELDS][FORM_FIELD_SIZE]; // valid UTF-8 with no control characters
    void *context;
};

void form_open(Visit *visit, const Form *form, void *context);

// Answers the form that is on top all at once, with a printable text for each of its fields.
bool form_submit(Visit *visit, const char *const *texts, Error *error);
