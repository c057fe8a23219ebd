// A teacher's list of students. Input: the file.
#include "protocol/class_list.h"
#include "protocol/csv.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

// A name goes into reports as one cell, and never as a formula.
static void check_as_cell(const char *name) {
    Buffer line = {0};
    csv_append_cell(&line, name);
    CsvReader reader = {.text = buffer_text(&line), .separator = ';'};
    Error error;
    require_ok(csv_read_row(&reader, &error), error);
    require(reader.count == 1 && strchr("=+-@", csv_first_cell(&reader)[0]) == NULL);
    buffer_free(&reader.cells);
    buffer_free(&line);
}

static void check_students(const ClassList *list) {
    assert_in_range(list->count, 1, CLASS_MOST_STUDENTS);
    for (size_t i = 0; i < list->count; i++) {
        const ListedStudent *student = &list->students[i];
        require(student->name.text[0] != '\0' && student->login.text[0] != '\0');
        check_printable(student->name.text);
        check_printable(student->login.text);
        check_as_cell(student->name.text);
        for (size_t earlier = 0; earlier < i; earlier++) {
            require(strcmp(student->login.text, list->students[earlier].login.text) != 0);
        }
    }
}

static void run(Input input) {
    static ClassList list;
    Buffer file = input_copy(input);
    Error error;
    if (check_outcome(class_list_parse(&file, &list, &error), &error)) {
        check_students(&list);
    }
    buffer_free(&file);
}

static void seed(Seeds *seeds) {
    SEED(seeds, "Anna de Vries\nANNA DE VRIES\n\"O'Neill, Se\xCC\x81"
                "an\"\nİpek Straße-Øre\n王芳\n");
    SEED(seeds, "sep=;\r\nVoornaam;Tussenvoegsel;Achternaam;Login\r\nZo\xEB;van 't;Hof;zoe\r\n");
    SEED(seeds, "\xEF\xBB\xBFLast name,First name,E-mail\n\"Berg \"\"B\"\"\",=Jan,j@example.org\n");
    SEED(seeds, "Name\tUsername\n1. Jan\u00A0Smit\u200B\tJS\n\n\x1A");
    SEED(seeds, "\xFE\xFF\0A\0n\0n\xD8\x3D\xDE\0\0\r");
}

const FuzzTarget fuzz_class_list = {"class_list", 600, 1500, seed, run};
