// EDIT: a full-screen text editor with WordStar's keys.
#include "edit/block.h"
#include "edit/dialog.h"
#include "edit/search.h"
#include "edit/text.h"
#include "edit/view.h"
#include "lib/console.h"

#include <string.h>

#define PAGE (WINDOW_ROWS - 2)

static const char HELP_LINE[] =
    "^KX save and exit  ^KS save  ^KQ quit  ^QF find  ^KB ^KK block  ^O all keys";

static const char HELP_PAGE[] =
    "EDIT's keys. ^KX means: hold Ctrl and press K, then press X.\n\n"
    "MOVE    arrows, or ^S ^D ^E ^X    ^A ^F  word left, right\n"
    "        ^R ^C  page up, down      ^W ^Z  scroll up, down\n"
    "        ^QS ^QD  start, end of the line\n"
    "        ^QR ^QC  start, end of the text     ^QI  to a line by its number\n\n"
    "CHANGE  Backspace, Delete or ^G  a character     ^T  a word\n"
    "        ^Y  the line     ^QY  the rest of the line\n"
    "        ^N  split the line     ^V  insert or overwrite\n\n"
    "FIND    ^QF  find     ^QA  replace     ^L  again\n\n"
    "BLOCK   ^KB ^KK  mark its start, end     ^KH  unmark     ^QB ^QK  go there\n"
    "        ^KC copy     ^KV move     ^KY delete     ^KW write to a file\n\n"
    "FILE    ^KS  save     ^KX  save and exit     ^KQ  quit without saving\n"
    "        ^KT  save under another name     ^KR  read a file in at the cursor\n\n"
    "Press a key to go back.";

static File file;
static char title[sizeof " A15:FILENAME.TYP  overwrite"];
static bool overwriting;
static uint16_t wanted_column = NO_PLACE; // during a run of moves up and down

static void set_title(void) {
    title[0] = ' ';
    strcpy(title + 1, file_text(&file));
    strcat(title, overwriting ? "  overwrite" : "");
}

void redraw(void) {
    view_update(title, message != NULL ? message : HELP_LINE);
}

static bool save_as(const File *target) {
    static char advice[80];
    view_ask("Saving", "");
    const Problem problem = text_write(target, 0, TEXT_SIZE);
    if (problem != NULL) {
        strcpy(advice, problem);
        report_problem(target, strcat(advice, ". Not saved; try ^KT"));
        return false;
    }
    memmove(&file, target, sizeof file);
    set_title();
    modified = false;
    message = "Saved.";
    return true;
}

static void leave(void) {
    view_close();
    quit();
}

static void file_or_block_command(void) {
    static File other;
    const char letter =
        ask_key("^K: S save  X exit  Q quit  T save as  R read  Block: B K C V Y W H ");
    if (letter == 'S') {
        save_as(&file);
    } else if (letter == 'X' || letter == 'D') {
        if ((!modified && file_open(&file) == NULL) || save_as(&file)) {
            leave();
        }
    } else if (letter == 'T') {
        if (ask_file("Save as: ", &other)) {
            save_as(&other);
        }
    } else if (letter == 'Q') {
        if (!modified || ask_key("Lose your changes (Y/N)? ") == 'Y') {
            leave();
        }
    } else {
        block_command(letter);
        window_is_stale = true;
    }
}

static void go_to_line(void) {
    static char answer[ANSWER_CAPACITY + 1];
    uint16_t number = 0;
    ask_text("Go to line: ", answer);
    for (const char *digit = answer; is_digit(*digit); digit++) {
        number = number < UINT16_MAX / 10 ? number * 10 + (*digit - '0') : UINT16_MAX;
    }
    if (number-- > 0) {
        text_move_to(number < cursor_line ? text_line_above(cursor_line - number)
                                          : text_line_below(number - cursor_line));
    }
}

static void quick_command(void) {
    const char letter =
        ask_key("^Q: S D line's ends  R C text's ends  I line  F find  A replace  Y erase ");
    switch (letter) {
    case 'S':
    case 'Q': // the Home key, twice
        text_move_to(text_line_above(0));
        break;
    case 'D':
        text_move_to(text_line_end());
        break;
    case 'R':
        text_move_to(0);
        break;
    case 'C':
        text_move_to(TEXT_SIZE);
        break;
    case 'B':
    case 'K': {
        const uint16_t mark = letter == 'B' ? block_start : block_end;
        text_move_to(mark != NO_PLACE ? mark : CURSOR);
        break;
    }
    case 'I':
        go_to_line();
        break;
    case 'F':
    case 'A':
        search_begin(letter == 'A');
        break;
    case 'Y':
        text_delete_to(text_line_end());
        break;
    }
}

static uint16_t place_before(void) {
    return CURSOR - (gap != TEXT_START);
}

static uint16_t place_after(void) {
    return CURSOR + (after_gap != text_end);
}

static uint16_t word_before(void) {
    const char *start = gap;
    while (start != TEXT_START && start[-1] <= ' ') {
        start--;
    }
    while (start != TEXT_START && start[-1] > ' ') {
        start--;
    }
    return start - TEXT_START;
}

static uint16_t word_after(void) {
    const char *end = after_gap;
    while (*end > ' ') {
        end++;
    }
    while (*end <= ' ' && *end != '\n') {
        end++;
    }
    return end == after_gap ? place_after() : CURSOR + (end - after_gap);
}

static void move_lines(int8_t lines) {
    if (wanted_column == NO_PLACE) {
        wanted_column = text_column();
    }
    text_move_to(lines < 0 ? text_line_above(-lines) : text_line_below(lines));
    text_move_to_column(wanted_column);
}

static void scroll(int8_t lines) {
    if (lines < 0) {
        top_line = top_line < (uint8_t)-lines ? 0 : top_line + lines;
    } else if (top_line + lines <= last_line) {
        top_line += lines;
    }
}

// Returns whether the key was one of those that keep the cursor's column.
static bool move_vertically(char key) {
    if (key == CONTROL('E') || key == CONTROL('X')) {
        move_lines(key == CONTROL('E') ? -1 : 1);
    } else if (key == CONTROL('R') || key == CONTROL('C')) {
        const int8_t lines = key == CONTROL('R') ? -PAGE : PAGE;
        scroll(lines);
        move_lines(lines);
    } else if (key == CONTROL('W') || key == CONTROL('Z')) {
        const int8_t lines = key == CONTROL('W') ? -1 : 1;
        scroll(lines);
        if (cursor_line - top_line >= WINDOW_ROWS) {
            move_lines(lines);
        }
    } else {
        return false;
    }
    return true;
}

static void type(char character) {
    if (overwriting && character != '\n' && *after_gap != '\n') {
        text_delete_to(CURSOR + 1);
    }
    if (have_room(1)) {
        text_insert(character);
    }
}

static void control_key(char key) {
    switch (key) {
    case '\r':
        type('\n');
        break;
    case CONTROL('N'):
        if (have_room(1)) {
            text_insert('\n');
            text_move_to(CURSOR - 1);
        }
        break;
    case CONTROL('S'):
        text_move_to(place_before());
        break;
    case CONTROL('D'):
        text_move_to(place_after());
        break;
    case CONTROL('A'):
        text_move_to(word_before());
        break;
    case CONTROL('F'):
        text_move_to(word_after());
        break;
    case '\b':
        text_delete_to(place_before());
        break;
    case CONTROL('G'):
    case DELETE:
        text_delete_to(place_after());
        break;
    case CONTROL('T'):
        text_delete_to(word_after());
        break;
    case CONTROL('Y'):
        text_move_to(text_line_above(0));
        text_delete_to(text_line_end());
        text_delete_to(place_after());
        break;
    case CONTROL('V'):
        overwriting = !overwriting;
        set_title();
        break;
    case CONTROL('L'):
        search_again();
        break;
    case CONTROL('K'):
        file_or_block_command();
        break;
    case CONTROL('Q'):
        quick_command();
        break;
    case CONTROL('O'):
    case CONTROL('J'):
        view_show_page(HELP_PAGE);
        break;
    }
}

static void load(void) {
    const char *name = next_argument();
    if (*name == '\0' || *next_argument() != '\0') {
        fail("Usage: EDIT FILE");
    }
    file_name_argument(&file, name);
    text_clear();
    if (file_open(&file) == NULL || disk_fault != FAULT_NONE) {
        file_check(&file, text_read(&file));
    }
    text_move_to(0);
    modified = false;
}

void main(void) {
    load();
    set_title();
    view_open();
    for (;;) {
        if (key_is_coming()) {
            window_is_stale = true; // the last key's change was not drawn
        } else {
            redraw();
        }
        const char key = terminal_get();
        message = NULL;
        if ((key >= ' ' && key != DELETE) || key == '\t') {
            type(key);
        } else if (move_vertically(key)) {
            continue;
        } else {
            control_key(key);
        }
        wanted_column = NO_PLACE;
    }
}
