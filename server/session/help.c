#include "server/session/help.h"

#include "server/session/page.h"

#include <stddef.h>

static const char *const cpm_lines[] = {
    "At the CP/M prompt:",
    "DIR           lists the files",
    "TYPE NAME     shows a text file",
    "NAME          runs NAME.COM",
    "B:            goes to drive 2",
    "M:            goes to the memory disk",
    "Ctrl-C        restarts CP/M; press it",
    "              after changing a disk",
    "",
    "Arrow keys and pasting work. Reset",
    "keeps the disks and drive M, and drops",
    "keys that are still waiting.",
    "",
    "If graphics look wrong, try ASCII.",
    NULL,
};

static const char *const tm_lines[] = {
    "STOP          Ctrl-C or F3",
    "START         F2",
    "ZOEK          F1 (lists the tape)",
    "CODE          Esc or F4",
    "Clear line    Ctrl-O or F5",
    "Clear screen  Ctrl-L or F6",
    "Shift lock    F7",
    "DEF INL OPN   F8 F9 F10",
    "Print screen  F11",
    "Keypad        Alt with 0-9 . + - *",
    "Shift+keypad  Shift with F1 to F10",
    "Keypad 00     F12",
    "",
    "Arrow keys and pasting work.",
    "If graphics look wrong, try ASCII.",
    NULL,
};

static const char *const tm_native_lines[] = {
    "STOP          Ctrl-C",
    "START         Ctrl-R",
    "ZOEK          Ctrl-F (lists the tape)",
    "CODE          Esc",
    "Clear line    Ctrl-O",
    "Clear screen  Ctrl-L",
    "",
    "Arrow keys and pasting work.",
    NULL,
};

static const char *const viewdata_cpm_lines[] = {
    "At the CP/M prompt:",
    "DIR           lists the files",
    "TYPE NAME     shows a text file",
    "NAME          runs NAME.COM",
    "*03           Ctrl-C, restarts CP/M",
    NULL,
};

static const char *const viewdata_tm_lines[] = {
    "*03  STOP     *011 ZOEK  *012 START",  "*015 clear line    *016 clear screen",
    "*017 shift lock    *01* print screen", "*018 DEF      *019 INL   *010 OPN",
    "*07 and 0-9   that key of the keypad", NULL,
};

static const char *const viewdata_lines[] = {
    "",
    "*02           Esc or CODE",
    "*05 and 2468  up, left, right, down",
    "*050          Backspace",
    "*07 and A-Z   that Ctrl key",
    "*08 and 01-26 a letter; 00 is a space",
    "*08# and *08* type # and *",
    "*04 and *06   left and right half of",
    "              an 80-column screen",
    "",
    NULL,
};

static void draw_lines(const char *const *lines, Screen *screen) {
    for (; *lines != NULL; lines++) {
        page_line(screen, "%s", *lines);
    }
}

void help_draw(MachineModel model, ViewerKind terminal, Screen *screen) {
    const char *const *lines = cpm_lines;
    if (model != MODEL_C) {
        lines = terminal == VIEWER_NATIVE ? tm_native_lines : tm_lines;
    }
    page_begin(screen, "Help");
    if (terminal == VIEWER_VIEWDATA) {
        draw_lines(model == MODEL_C ? viewdata_cpm_lines : viewdata_tm_lines, screen);
        lines = viewdata_lines;
    }
    draw_lines(lines, screen);
    page_line(screen, "The machine runs on behind this menu.");
}
