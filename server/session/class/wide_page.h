// What every page that fills the window has: a title bar, and rows of keys such as "[F] freeze".
// Both take more rows in a narrow window.
#pragma once

#include "terminal/ansi/frame.h"

int wide_page_title_rows(int columns);
void wide_page_draw_title(Frame *frame, const char *title, const char *right);

// The text is ASCII. Two spaces part one key from the next, and '\n' starts a row.
int wide_page_key_rows(int columns, const char *text);
void wide_page_draw_keys(Frame *frame, int row, const char *text);
