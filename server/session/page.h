// The server's own pages, written line by line on a Screen of 40 columns, so that every renderer
// can show them.
#pragma once

#include "terminal/key.h"
#include "terminal/screen.h"

// It opens the menu. Telnet clients keep Ctrl-] for themselves, and WordStar has the letters.
enum { MENU_KEY = 0x1C };
#define MENU_KEY_NAME "Ctrl-\\"
#define VIEWDATA_MENU_KEY_NAME "*0#"

// The screen's cursor is where the next line goes.
void page_begin(Screen *screen, const char *title);

// What does not fit is cut off. The text is UTF-8, and may come from users.
__attribute__((format(printf, 2, 3))) void page_line(Screen *screen, const char *format, ...);
__attribute__((format(printf, 3, 4))) void page_choice(Screen *screen, char key, const char *format,
                                                       ...);
void page_other_key(Screen *screen, char key); // before a choice that has two
void page_gap(Screen *screen);

// Breaks the text into lines at its spaces.
void page_paragraph(Screen *screen, const char *text);

// In bytes, of the first such line.
size_t page_line_length(const char *text);

// Ends the page with a question, and the cursor after it.
void page_prompt(Screen *screen, const char *text);

// The same with no gap before it, and with what has been typed so far.
void page_field(Screen *screen, const char *label, const char *text);

// A paragraph below the cursor, which stays where it is.
void page_footnote(Screen *screen, const char *text);

// A key as pages take it: a native terminal's code as that character, and letters in upper case.
Key page_key(Key key);
