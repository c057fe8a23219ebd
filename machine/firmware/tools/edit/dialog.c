#include "edit/dialog.h"

#include "edit/text.h"
#include "edit/view.h"
#include "lib/console.h"

#include <string.h>

const char *message;

void report_problem(const File *file, Problem problem) {
    static char text[100];
    strcpy(text, file_text(file));
    strcat(text, ": ");
    strcat(text, problem);
    strcat(text, ".");
    message = text;
}

char ask_key(const char *choices) {
    if (!key_is_coming()) {
        view_ask(choices, "");
    }
    const char key = terminal_get();
    return key < ' ' ? key + '@' : upper_case(key);
}

bool ask_text(const char *question, char *answer) {
    for (uint8_t length = 0;;) {
        answer[length] = '\0';
        if (!KEY_IS_WAITING) {
            view_ask(question, answer);
        }
        const char key = terminal_get();
        if (key == '\r') {
            return true;
        }
        if (key == ESCAPE || key == CONTROL('U') || key == CONTROL('C')) {
            answer[0] = '\0';
            return false;
        }
        if (key == '\b' || key == DELETE) {
            length -= length > 0;
        } else if ((key >= ' ' || key == '\t') && length < ANSWER_CAPACITY) {
            answer[length++] = key;
        }
    }
}

bool ask_file(const char *question, File *file) {
    static char name[ANSWER_CAPACITY + 1];
    if (!ask_text(question, name)) {
        return false;
    }
    message = file_parse_single(file, name);
    return message == NULL;
}

bool have_room(uint16_t size) {
    if (size > TEXT_ROOM) {
        message = "Memory is full. Save the text, or move a block to a file with ^KW and ^KY.";
    }
    return size <= TEXT_ROOM;
}
