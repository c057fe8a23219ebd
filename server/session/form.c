#include "server/session/form.h"

#include "protocol/utf8.h"
#include "terminal/native/keys.h"

#include <stdio.h>
#include <string.h>

enum { CONTROL_C = 0x03, CONTROL_U = 0x15 };

typedef struct {
    const Form *form;
    Answers answers;
    size_t field;
    bool submitted; // the answers from `field` on go at the next key
} Filling;

static void draw(Visit *visit, void *state, Screen *screen) {
    (void)visit;
    const Filling *filling = state;
    const Form *form = filling->form;
    page_begin(screen, form->title);
    page_paragraph(screen, form->note);
    page_line(screen, "Esc %s.", form->cancel != NULL ? "leaves" : "goes back");
    for (size_t i = 0; i <= filling->field; i++) {
        const bool hidden = form->fields[i].secret || (filling->submitted && i == filling->field);
        page_gap(screen);
        page_field(screen, form->fields[i].label, hidden ? "" : filling->answers.text[i]);
    }
}

static void go_back_to(Filling *filling, size_t field) {
    filling->field = field;
    for (; field < FORM_MAX_FIELDS; field++) {
        explicit_bzero(filling->answers.text[field], FORM_FIELD_SIZE);
    }
}

static void enter(Visit *visit, Filling *filling) {
    const Form *form = filling->form;
    const size_t next = filling->field + 1;
    if (filling->answers.text[filling->field][0] == '\0') {
        go_back_to(filling, 0);
    } else if (next < FORM_MAX_FIELDS && form->fields[next].label != NULL) {
        filling->field = next;
    } else {
        // Whoever types a password again at once must not find it in a field that shows.
        size_t field = 0;
        while (field < next && !form->fields[field].secret) {
            field++;
        }
        filling->field = field < next ? field : 0;
        filling->submitted = true;
        form->submit(visit, &filling->answers);
    }
}

static void edit(char *text, Key key) {
    size_t length = strlen(text);
    if (key == KEY_BACKSPACE || key == KEY_DELETE) {
        while (length > 0 && utf8_decode(text + --length, UTF8_MAX_BYTES).status != UTF8_VALID) {
        }
    } else if (key == CONTROL_U) {
        length = 0;
    } else if (key < KEY_UP && !utf8_is_control(key) && length + UTF8_MAX_BYTES < FORM_FIELD_SIZE) {
        length += utf8_encode(key, text + length);
    }
    text[length] = '\0';
}

static void press(Visit *visit, void *state, Key key) {
    Filling *filling = state;
    if (visit->setup.terminal == VIEWER_NATIVE) {
        key = native_key_for_tm((uint8_t)(key - KEY_RAW));
    }
    if (filling->submitted) {
        filling->submitted = false;
        go_back_to(filling, filling->field);
    }
    if (key == KEY_ENTER) {
        enter(visit, filling);
    } else if (key != KEY_ESCAPE && key != CONTROL_C) {
        edit(filling->answers.text[filling->field], key);
    } else if (filling->form->cancel != NULL) {
        filling->form->cancel(visit);
    } else {
        visit_pop(visit);
    }
}

static const Page page = {draw, press, .takes_notices = true};

bool form_submit(Visit *visit, const char *const *texts, Error *error) {
    if (visit_top_page(visit) != &page) {
        return error_set(error, ERROR_FAILED, "the question is no longer open");
    }
    Filling *filling = visit_top_state(visit);
    const Form *form = filling->form;
    for (size_t i = 0; i < FORM_MAX_FIELDS && form->fields[i].label != NULL; i++) {
        if (snprintf(filling->answers.text[i], FORM_FIELD_SIZE, "%s", texts[i]) >=
            FORM_FIELD_SIZE) {
            return error_set(error, ERROR_BAD_INPUT, "an answer has %d bytes at most",
                             FORM_FIELD_SIZE - 1);
        }
    }
    form->submit(visit, &filling->answers);
    return true;
}

void form_open(Visit *visit, const Form *form, void *context) {
    Filling *filling = visit_push(visit, &page, sizeof *filling);
    if (filling != NULL) {
        filling->form = form;
        filling->answers.context = context;
    }
}
