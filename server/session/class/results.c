#include "server/session/class/results.h"

#include "protocol/bounds.h"
#include "protocol/utf8.h"
#include "server/session/choice.h"
#include "server/session/class/classes.h"
#include "server/session/class/wide_page.h"

#include <stdio.h>
#include <string.h>

// Text that has less room than this beside a login goes below it.
enum { LEAST_COLUMNS = 24, INDENT = 3 };

typedef struct {
    Visit *visit;
    const char *title;
    Lectern *lectern;
    Report *report; // NULL while it waits
    int page;
    int pages;
} Results;

static bool has_passwords(const Report *report) {
    bool any = false;
    for (size_t i = 0; i < report->count; i++) {
        any = any || report->results[i].password.text[0] != '\0';
    }
    return any;
}

// Lays the lines out one page after another, and draws those of one.
typedef struct {
    Frame *frame;
    int top;
    int first;
    int rows;
    int line;
} Sheet;

static void put(const Sheet *sheet, int column, const char *text, ScreenIntensity intensity) {
    ScreenCell pen = SCREEN_BLANK_CELL;
    pen.intensity = (uint8_t)intensity;
    const int row = sheet->line - sheet->first;
    if (row >= 0 && row < sheet->rows) {
        frame_write(sheet->frame, sheet->top + row, column, sheet->frame->size.columns, text, pen);
    }
}

static void put_wrapped(Sheet *sheet, int column, const char *text) {
    do {
        put(sheet, column, text, INTENSITY_NORMAL);
        sheet->line++;
        for (int i = larger(sheet->frame->size.columns - column, 1); i > 0 && *text != '\0'; i--) {
            utf8_take_printable(&text);
        }
    } while (*text != '\0');
}

static void put_students(Sheet *sheet, const Report *report, bool failed) {
    int column = 0;
    for (size_t i = 0; i < report->count; i++) {
        column = larger(column, (int)name_count_characters(report->results[i].login) + 3);
    }
    const bool below = sheet->frame->size.columns - column < LEAST_COLUMNS;
    column = below ? INDENT : column;
    for (size_t i = 0; i < report->count; i++) {
        const StudentResult *result = &report->results[i];
        const char *password = result->password.text;
        if (result->failed != failed || (*password == '\0' && result->note.text[0] == '\0')) {
            continue;
        }
        char text[sizeof result->note.text + 16];
        snprintf(text, sizeof text, "%s%s", failed ? "FAILED: " : "", result->note.text);
        put(sheet, 1, result->login, INTENSITY_BOLD);
        sheet->line += below;
        if (*password != '\0') {
            const int after = column + (int)strlen(password) + 2;
            const bool fits =
                after + (int)name_count_characters(result->name) <= sheet->frame->size.columns;
            put(sheet, column, password, INTENSITY_NORMAL);
            sheet->line += !fits;
            put_wrapped(sheet, fits ? after : column, result->name);
        } else {
            put_wrapped(sheet, column, text);
        }
    }
}

static void draw_title(const Results *results, Frame *frame) {
    const Report *report = results->report;
    char title[128];
    char right[48] = "";
    if (report->count == 0) {
        snprintf(title, sizeof title, "%s", results->title);
    } else {
        snprintf(title, sizeof title, "%s: %zu of %zu students", results->title,
                 report->count - report_count_failures(report), report->count);
    }
    if (results->pages > 1) {
        snprintf(right, sizeof right, "Space: page %d of %d", results->page + 1, results->pages);
    }
    wide_page_draw_title(frame, title, right);
}

static void draw(Visit *visit, void *state, Frame *frame) {
    (void)visit;
    Results *results = state;
    const Report *report = results->report;
    const int top = wide_page_title_rows(frame->size.columns) + 1;
    if (report == NULL) {
        wide_page_draw_title(frame, "One moment...", "");
        wide_page_draw_keys(frame, top, "For a whole class this may take some seconds.");
        return;
    }
    const char *keys = has_passwords(report)
                           ? "Copy the logins and passwords now: they show only once. [Q] goes on."
                           : "[Enter] goes on.";
    const int keys_row = frame->size.rows - wide_page_key_rows(frame->size.columns, keys);
    const int rows = larger(keys_row - 1 - top, 1);
    Sheet sheet = {frame, top, results->page * rows, rows, 0};
    if (report->folder.text[0] != '\0' && report_count_failures(report) < report->count) {
        put_wrapped(&sheet, 1, "The files are on the server, in a folder for each student under");
        put_wrapped(&sheet, 1, report->folder.text);
        sheet.line++;
    }
    put_students(&sheet, report, true);
    put_students(&sheet, report, false);
    results->pages = larger((sheet.line + rows - 1) / rows, 1);
    draw_title(results, frame);
    wide_page_draw_keys(frame, keys_row, keys);
}

static void press(Visit *visit, void *state, Key key) {
    Results *results = state;
    const int pages = larger(results->pages, 1);
    key = lectern_key(visit, key);
    if (key == ' ' || key == KEY_PAGE_DOWN || key == KEY_DOWN) {
        results->page = (results->page + 1) % pages;
    } else if (key == KEY_PAGE_UP || key == KEY_UP) {
        results->page = larger(results->page - 1, 0);
    } else if (key == 'Q' || (key_goes_back(key) && !has_passwords(results->report))) {
        if (results->lectern != NULL) {
            lectern_return(results->lectern, "");
        } else {
            classes_enter(visit, results->report->class_id);
        }
    }
}

static void on_closed(void *state) {
    report_free(((Results *)state)->report);
}

void *results_open(Visit *visit, const char *title, Lectern *lectern) {
    static const Page page = {.draw_wide = draw, .press = press, .on_closed = on_closed};
    Results *results = visit_push(visit, &page, sizeof *results);
    if (results == NULL) {
        return NULL;
    }
    *results = (Results){visit, title, .lectern = lectern};
    return visit_wait(visit, NULL, results);
}

void results_take(void *context, Report *report, const Error *failure) {
    Results *results = visit_wait_state(context);
    visit_resume(context, failure);
    if (results == NULL) {
        report_free(report);
    } else if (failure != NULL) {
        visit_pop(results->visit);
    } else {
        results->report = report;
        if (has_passwords(report)) {
            visit_drop_keys(results->visit);
        }
    }
}
