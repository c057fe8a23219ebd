#include "protocol/class_list.h"
#include "protocol/csv.h"
#include "protocol/utf8.h"
#include "tests/support/test.h"

#include <string.h>
#include <utf8proc.h>

static ClassList list;

// "login=Name|" for each student, or else the message.
static const char *parse_bytes(const Buffer *file) {
    Error error;
    if (!class_list_parse(file, &list, &error)) {
        assert_int_equal(error.kind, ERROR_BAD_INPUT);
        return text_of("%s", error.text);
    }
    const char *result = "";
    for (size_t i = 0; i < list.count; i++) {
        result =
            text_of("%s%s=%s|", result, list.students[i].login.text, list.students[i].name.text);
    }
    return result;
}

static const char *parse(const char *text) {
    Buffer file = {0};
    buffer_append_text(&file, text);
    const char *result = parse_bytes(&file);
    buffer_free(&file);
    return result;
}

TEST(the_ways_to_write_a_name_agree) {
    const char *const lists[] = {
        "Name\nZoë de Vries",
        "Name\nVries, Zoë de\n",
        "Nr,Name\n1,\"de Vries, Zoe\u0308\"\n",
        "sep=;\nRoepnaam;Voornaam;Tussenvoegsel;Achternaam\nZoë;Zoë Maria;de;Vries\n",
        "Naam;Voornaam\nde Vries;Zoë\n",
        "Name,First name\nZoë de Vries,Zoë\n",
        "Name,Surname\nZoë,de Vries\n",
        "Leerling,Rol\nZoë de Vries,leerling\nTotaal:,1\n",
        "Students\nRoom 4\nName\nZoë de Vries\n",
        "Students\n\nStudent,Full_Name\n1234, Zoë\u00A0 de\u200B Vries \nStudent,Full_Name\n",
    };
    for (size_t i = 0; i < ARRAY_LENGTH(lists); i++) {
        assert_string_equal(parse(lists[i]), "zoe.de.vries=Zoë de Vries|");
    }
    assert_string_equal(parse("Name,Login\nJan Smit,\nJan Smit,JanS\n李明,li\n"),
                        "jan.smit=Jan Smit|jans=Jan Smit|li=李明|");
    assert_string_equal(parse("Name\nŁukasz McCoy\n../../Etc\n=Sum(A1)\n"),
                        "lukasz.mccoy=Łukasz McCoy|etc=../../Etc|sum.a1==Sum(A1)|");
}

TEST(what_is_unclear_is_refused_by_its_row) {
    const char *const cases[][2] = {
        {"Name\nRené Smit\n\nRENE SMIT\n", "row 4: Rene Smit would get the login rene.smit, as "
                                           "would row 2"},
        {"\nAnna,Smit\n", "row 2 is no header"},
        {"3B\nName,Naam\nA,B\n", "row 2: the headings of columns 1 and 2"},
        {"Surname,Age\nSmit,12\n", "row 1: no column is headed Name"},
        {"Name,Age\nSmit, Anna,12\n", "row 2: it has more cells"},
        {"Name,Age\nAnna,12\n,13\n", "row 3: it has no name"},
        {"Name,Age\n\"Anna,12\nBo,13\n", "row 2 opens a quote"},
        {"Name,Age\n\"Anna,12\n\"Bo,13\n", "row 2: a quote runs on"},
        {"Name\nAnna\x1B[2J\n", "row 2: the name has the control character 1B"},
        {"Name\n李明\n", "row 2: '李明' has no Latin letters"},
        {"Name\nRen\x82 Smit\n", "row 2: 'Ren‚ Smit' is in an unknown character set"},
        {"Name\nRen\x8E Smit\n", "row 2: 'RenŽ Smit' is in an unknown character set"},
        {"Name\nRené\nZo\xEB\n", "line 3 has the byte EB"},
        {"Name,Age\nAnna,12\nVoornaam,Achternaam\n", "row 3: it is a second header"},
        {"Name\n\n", "no students below the header in row 1"},
        {"PK\3\4", "save it as CSV"},
        {"", "empty"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_contains(parse(cases[i][0]), cases[i][1]);
    }
    const char *many = "Name\n";
    for (int i = 0; i <= CLASS_MOST_STUDENTS; i++) {
        many = text_of("%sPupil %d\n", many, i);
    }
    assert_contains(parse(many), "row 202: a class has 200 students at most");
    assert_contains(parse(text_of("Name\n%0*d", CLASS_LIST_MOST_BYTES, 0)), "1 MB at most");
}

static const char *const people[][2] = {
    {"Zoë", "van der Meer"}, {"Søren", "O'Neill"}, {"Anne-Élise", "Müller"}, {"Jan", "van 't Hof"}};
static const char PEOPLE[] = "zoe.van.der.meer=Zoë van der Meer|soren.oneill=Søren O'Neill|"
                             "anne-elise.muller=Anne-Élise Müller|jan.van.t.hof=Jan van 't Hof|";

static Buffer write_list(Random *random) {
    const char separator = ",;\t"[random_below(random, 3)];
    const char *end = (const char *[]){"\n", "\r\n", "\r"}[random_below(random, 3)];
    const char *quote = random_below(random, 2) ? "\"" : "";
    const char *extra = random_below(random, 2) ? text_of("\"a,;\"\"%s\"%c", end, separator) : "";
    const bool split = random_below(random, 2);
    const bool dutch = random_below(random, 2);
    const char *between = split ? text_of("%s%c%s", quote, separator, quote) : " ";
    const char *const headers[2][2] = {{"Name", text_of("First name%sLast name", between)},
                                       {"Naam", text_of("Voornaam%sAchternaam", between)}};
    Buffer text = {0};
    buffer_printf(&text, "%s%s", random_below(random, 2) ? "Class 3B, autumn; room 4" : "", end);
    buffer_printf(&text, "%s%s%s%s", extra, quote, headers[dutch][split], quote);
    for (size_t i = 0; i < ARRAY_LENGTH(people); i++) {
        if (random_below(random, 3) == 0) {
            buffer_printf(&text, "%s%c", end, separator);
        }
        buffer_printf(&text, "%s%s%s%s%s%s%s", end, extra, quote, people[i][0], between,
                      people[i][1], quote);
    }
    buffer_append_text(&text, random_below(random, 2) ? end : "");
    return text;
}

static void append_encoded(Buffer *file, uint32_t character, uint32_t encoding) {
    const uint8_t low = character & 0xFF;
    const uint8_t high = (uint8_t)(character >> 8);
    if (encoding == 0) {
        buffer_append_utf8(file, character);
    } else if (encoding == 3) {
        buffer_append_byte(file, character == '\'' ? 0x92 : low);
    } else {
        buffer_append(file, encoding == 1 ? (uint8_t[]){low, high} : (uint8_t[]){high, low}, 2);
    }
}

static Buffer save_list(Random *random) {
    Buffer text = write_list(random);
    const uint32_t encoding = random_below(random, 4);
    const uint32_t letter_case = random_below(random, 3);
    Buffer file = {0};
    if (encoding != 3 && random_below(random, 2)) {
        append_encoded(&file, 0xFEFF, encoding);
    }
    for (size_t at = 0; at < text.size;) {
        const Utf8Character next = utf8_decode(text.bytes + at, text.size - at);
        const int32_t as_is = (int32_t)next.character;
        const int32_t cases[] = {as_is, utf8proc_toupper(as_is), utf8proc_tolower(as_is)};
        append_encoded(&file, (uint32_t)cases[letter_case], encoding);
        at += next.length;
    }
    buffer_free(&text);
    return file;
}

TEST(every_way_to_save_a_list_gives_the_same_class) {
    Random random = {1};
    for (int i = 0; i < 1000; i++) {
        Buffer file = save_list(&random);
        assert_string_equal(parse_bytes(&file), PEOPLE);
        buffer_free(&file);
    }
}

TEST(a_damaged_list_is_refused_or_gives_safe_names) {
    Random random = {2};
    size_t accepted = 0;
    for (int i = 0; i < 2000; i++) {
        Buffer file = save_list(&random);
        random_fill(&random, file.bytes + random_below(&random, (uint32_t)file.size - 1), 2);
        const bool parsed = class_list_parse(&file, &list, &(Error){0});
        for (size_t j = 0; parsed && j < list.count; j++, accepted++) {
            const ListedStudent *student = &list.students[j];
            const char *login = student->login.text;
            assert_int_equal(strspn(login, "abcdefghijklmnopqrstuvwxyz0123456789.-"),
                             strlen(login));
            require(strchr(".-", login[0]) == NULL && strstr(login, "..") == NULL);
            PersonName printable = student->name;
            utf8_make_printable(printable.text);
            assert_string_equal(printable.text, student->name.text);
        }
        buffer_free(&file);
    }
    require(accepted > 100);
}

TEST(a_written_cell_is_never_a_formula) {
    Random random = {3};
    for (int i = 0; i < 2000; i++) {
        char text[7] = {0};
        for (size_t j = 0; j + 1 < sizeof text; j++) {
            text[j] = "=+-@,;\" a"[random_below(&random, 9)];
        }
        Buffer line = {0};
        buffer_append_text(&line, "login,");
        csv_append_cell(&line, text);
        CsvReader reader = {.text = buffer_text(&line), .separator = ",;"[i % 2]};
        const bool read = csv_read_row(&reader, &(Error){0});
        require(reader.separator == ';' || (read && reader.count == 2));
        const char *cell = csv_first_cell(&reader);
        for (size_t j = 0; j < reader.count; j++, cell = csv_next_cell(cell)) {
            require(strspn(cell + strspn(cell, " "), "=+-@") == 0);
        }
        buffer_free(&reader.cells);
        buffer_free(&line);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ways_to_write_a_name_agree),
        cmocka_unit_test(what_is_unclear_is_refused_by_its_row),
        cmocka_unit_test(every_way_to_save_a_list_gives_the_same_class),
        cmocka_unit_test(a_damaged_list_is_refused_or_gives_safe_names),
        cmocka_unit_test(a_written_cell_is_never_a_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
