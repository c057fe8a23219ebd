#include "server/web/bbs_state.h"

#include "protocol/json_writer.h"
#include "server/session/bbs_call.h"

// Its characters are ASCII. A space goes with the run before it.
static void write_row(const ScreenCell *cells, int columns, Buffer *json) {
    while (columns > 0 && cells[columns - 1].character == ' ') {
        columns--;
    }
    json_open(json, NULL, '[');
    for (int column = 0; column < columns;) {
        const uint8_t colour = cells[column].foreground;
        char text[SCREEN_MAX_COLUMNS + 1] = {0};
        for (char *end = text; column < columns && (cells[column].foreground == colour ||
                                                    cells[column].character == ' ');
             column++) {
            *end++ = (char)cells[column].character;
        }
        json_open(json, NULL, '{');
        json_text(json, "text", text);
        json_integer(json, "colour", colour);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void bbs_state_write(Visit *visit, Buffer *json) {
    json_flag(json, "hasBbs",
              bbs_call_is_offered(visit) && visit->setup.services->catalog->has_lobby);
    if (visit->bbs_call == NULL) {
        json_null(json, "bbs");
        return;
    }
    Screen screen;
    bbs_call_read_screen(visit, &screen);
    json_open(json, "bbs", '{');
    json_integer(json, "row", screen.cursor_row);
    json_integer(json, "column", screen.cursor_column);
    json_open(json, "rows", '[');
    for (int row = 0; row < screen.rows; row++) {
        write_row(screen.cells[row], screen.columns, json);
    }
    json_close(json, ']');
    json_close(json, '}');
}
