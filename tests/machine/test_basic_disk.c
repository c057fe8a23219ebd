// BASIC.COM: files, the disk dialect and graphics.
#include "machine/media/cpm/cpm_disk.h"
#include "terminal/board/dots.h"
#include "tests/machine/basic_kit.h"
#include "tests/machine/firmware_kit.h"
#include "tests/support/test.h"

#include <string.h>

static const char *file_on_disk(Guest *guest, const char *name) {
    Buffer contents = kit_read_file(machine_medium(guest->machine, SLOT_FLOPPY1), name);
    const char *text = buffer_text(&contents);
    text = text_of("%.*s", (int)strcspn(text, "\x1A"), text);
    buffer_free(&contents);
    return text;
}

TEST(programs_are_saved_as_text_and_run_from_the_command_line) {
    Guest *guest = DISK_BASIC("--model", "c");
    basic_type(guest, "10 ?\"hi\";2*3\n20 system\n");
    assert_string_equal(basic_do(guest, "SAVE \"hi\":SAVE \"hi\",A:FILES \"HI.*\""),
                        "HI      .BAS\n");
    assert_string_equal(file_on_disk(guest, "HI.BAS"), "10 PRINT\"hi\";2*3\r\n20 SYSTEM\r\n");
    basic_type(guest, "NEW\nSYSTEM\nBASIC HI\nDIR HI.*\n");
    guest_wait(guest, "hi 6");
    guest_wait(guest, "A: HI");
    guest_stop(guest);
}

TEST(a_saved_line_loads_as_it_was_typed) {
    Guest *guest = DISK_BASIC("--model", "c");
    basic_type(guest, "10 TOTAL=1");
    for (int i = 0; i < 30; i++) {
        basic_type(guest, ":?TOTAL;");
    }
    basic_type(guest, "\nSAVE \"x\"\nNEW\n");
    assert_contains(basic_do(guest, "RUN \"x\""), " 1  1  1\n");
    assert_lacks(guest_screen(guest), "0");
    guest_stop(guest);
}

TEST(listings_load_however_an_editor_saved_them) {
    Guest *guest = DISK_BASIC("--put",
                              scratch_text("A.BAS", "\xEF\xBB\xBF"
                                                    "20 ?2\n\n  10\t?1;"),
                              "--put", scratch_text("B.BAS", "15 ?5;\r30 ?3\r"));
    assert_string_equal(basic_do(guest, "RUN \"a\""), " 1  2\n");
    basic_do(guest, "MERGE \"A:B.BAS\"");
    assert_string_equal(basic_do(guest, "RUN"), " 1  5  2\n 3\n");
    guest_stop(guest);
}

TEST(mistakes_with_files_lose_no_work) {
    Guest *guest = DISK_BASIC("--put", scratch_text("NOTES.BAS", "10 END\r\nDear diary\r\n"));
    basic_type(guest, "10 REM mine\n");
    assert_contains(basic_do(guest, "SAVE \"my long name\""), "Bad file name");
    assert_contains(basic_do(guest, "SAVE \"*\""), "Bad file name");
    assert_contains(basic_do(guest, "LOAD \"absent\""), "File not found");
    assert_contains(basic_do(guest, "LOAD \"notes\""), "Dear diary\nNot a BASIC listing");
    assert_contains(basic_do(guest, "LOAD \"basic.com\""), "Not a BASIC listing");
    assert_contains(basic_do(guest, "SAVE \"c:x\""), "Cannot use the disk");
    assert_string_equal(basic_do(guest, "SAVE \"x\":LIST"), "10 REM mine\n");
    guest_stop(guest);
}

TEST(a_full_disk_keeps_the_old_file) {
    Guest *guest = DISK_BASIC("--copower", "128");
    basic_type(guest, "10 REM old\nSAVE \"m:p\"\n");
    assert_string_equal(
        basic_do(guest, "OPEN \"O\",1,\"m:fill\":WHILE 1:PRINT #1,SPACE$(255):WEND"),
        "Disk full\n");
    basic_type(guest, "10 REM new\n");
    assert_string_equal(basic_do(guest, "SAVE \"m:p\""), "Disk full\n");
    assert_string_equal(basic_do(guest, "FILES \"m:p.*\":LIST"), "P       .BAS\n10 REM new\n");
    basic_do(guest, "LOAD \"m:p\"");
    assert_string_equal(basic_do(guest, "LIST"), "10 REM old\n");
    guest_stop(guest);
}

TEST(sequential_files_give_back_what_was_written) {
    Guest *guest = DISK_BASIC("--model", "c");
    assert_string_equal(
        basic_run(guest,
                  "10 OPEN \"O\",#1,\"D.TXT\":WRITE #1,\"a,b\",-2.5:PRINT #1,1;2:CLOSE\n"
                  "20 FOR I=1 TO 30:OPEN \"A\",2,\"D.TXT\":PRINT #2,\"line\";I:CLOSE 2:NEXT\n"
                  "30 OPEN \"I\",1,\"D.TXT\":INPUT #1,A$,B,C,D:PRINT A$;B;C;D;INPUT$(2,#1)\n"
                  "40 WHILE NOT EOF(1):LINE INPUT #1,L$:N=N+1:WEND:PRINT N;L$:INPUT #1,X"),
        "a,b-2.5  1  2 li\n 30 line 30\nNothing more to read in the file in 40\n");
    assert_contains(file_on_disk(guest, "D.TXT"), "\"a,b\",-2.5\r\n 1  2 \r\nline 1 \r\n");
    assert_string_equal(basic_do(guest, "NAME \"D.TXT\" AS \"E.TXT\":FILES \"?.TXT\""),
                        "E       .TXT\n");
    assert_string_equal(basic_do(guest, "KILL \"E.TXT\":KILL \"E.TXT\""), "File not found\n");
    guest_stop(guest);
}

TEST(random_files_keep_records_that_span_sectors) {
    Guest *guest = DISK_BASIC("--copower", "128");
    assert_string_equal(
        basic_run(guest,
                  "10 GOSUB 60:FOR I=400 TO 1 STEP -21:LSET N$=\"n\"+STR$(I):RSET R$=\"r\"\n"
                  "20 LSET A$=MKI$(-I):LSET S$=MKS$(I/4):LSET D$=MKD$(I/3#):PUT #1,I:NEXT\n"
                  "30 CLOSE:GOSUB 60:GET #1,399:GET #1:K$=N$:?CVI(A$);CVS(S$);CVD(D$);R$\n"
                  "40 GET 1,106:MID$(N$,1)=\"m\":PUT 1,2:GET 1,1:GET 1:?K$;N$;LOC(1);EOF(1)\n"
                  "50 GET 1,900:?EOF(1);ASC(N$);LOF(1):FIELD 1,51 AS X$\n"
                  "60 OPEN \"R\",#1,\"R.DAT\",50\n"
                  "70 FIELD #1,30 AS X$,6 AS N$,2 AS A$,4 AS S$,8 AS D$\n"
                  "80 FIELD #1,3 AS R$:RETURN"),
        "-400  100  133.3333333333333   r\nn 400 m 106  2  0\n-1  0  157\n"
        "The fields are longer than the record in 50\n");
    assert_contains(basic_do(guest, "PUT 1,0"), "Record numbers go from 1");
    assert_string_equal(basic_do(guest, "OPEN \"R\",2,\"M:F\",256:WHILE 1:PUT 2:WEND"),
                        "Disk full\n");
    assert_string_equal(basic_do(guest, "GET 2,1:?EOF(2):CLOSE"), " 0\n");
    guest_stop(guest);
}

TEST(chain_passes_on_the_common_variables) {
    Guest *guest = DISK_BASIC(
        "--put",
        scratch_text("B.BAS", "10 END\n20 ?TOTAL;B;N$;L$(2);V(6000);W(1):READ Q:?Q:DATA 9\n"),
        "--put", scratch_text("O.BAS", "100 ?I;S$:LIST 90-\n"));
    assert_string_equal(basic_run(guest, "10 DIM W(3),V(6000):B=7:TOTAL=5:N$=\"n\":L$(2)=\"l\"\n"
                                         "20 V(6000)=4:W(1)=1:DEF FNA(X)=1:COMMON TOTAL,N$,L$()\n"
                                         "30 CHAIN \"B\",20\n40 COMMON V(),UNSET"),
                        " 5  0 nl 4  0\n 9\n");
    assert_string_equal(basic_run(guest, "10 DEFINT I:I=3:S$=\"s\"\n"
                                         "20 CHAIN MERGE \"O\",100,ALL,DELETE 100-110\n"
                                         "90 REM\n100 STOP\n110 STOP"),
                        " 3 s\n90 REM\n100 PRINT I;S$:LIST 90-\n");
    assert_string_equal(basic_do(guest, "CHAIN \"NONE\""), "File not found\n");
    assert_string_equal(basic_do(guest, "?S$"), "s\n");
    guest_stop(guest);
}

TEST(call_gives_machine_code_the_addresses_of_its_arguments) {
    Guest *guest = DISK_BASIC("--model", "c");
    // INC (HL), LD A,(HL), LD (DE),A, RET
    assert_string_equal(basic_run(guest, "10 M%(0)=&H7E34:M%(1)=&HC912:X%=5:Y%=0:P=0\n"
                                         "20 P=VARPTR(M%(0)):CALL P(X%,Y%):?X%;Y%"),
                        " 6  6\n");
    guest_stop(guest);
}

TEST(names_may_look_like_statements) {
    Guest *guest = DISK_BASIC("--model", "c");
    assert_string_equal(basic_run(guest,
                                  "10 IFLAG=1:SCREEN=2:CIRCLE(1)=3:A[2]=4:GO SUB 30\n"
                                  "20 FORI=1TO2:TARGET=I:NEXT:IFTARGET=2THENPRINT\"packed\":END\n"
                                  "30 PRINT IFLAG;SCREEN;CIRCLE(1);A(2):RETURN"),
                        " 1  2  3  4\npacked\n");
    guest_stop(guest);
}

TEST(names_are_long_and_words_may_run_together) {
    Guest *guest = DISK_BASIC("--model", "c");
    assert_string_equal(basic_run(guest,
                                  "10 SCORE=1:SCALE=2:TOTAL=3:FORCE=4:NAME$=\"n\":ONES(1)=5\n"
                                  "20 PRINT SCORE;SCALE;TOTAL;FORCE;NAME$;ONES(1);SC\n"
                                  "30 FORI=1TO3:IFI>1ANDI<3THENPRINTI;ELSEPRINT\"-\";\n"
                                  "40 NEXTI"),
                        " 1  2  3  4 n 5  0\n- 2 -\n");
    assert_string_equal(basic_run(guest,
                                  "10 FOR I=2 TO 1:FOR J=1 TO 2:?\"no\":NEXT J,I\n"
                                  "20 WHILE 0\n30 WHILE 1:WEND\n40 WEND:?I;.001;TAB(12);RND<1"),
                        " 2  .001   -1\n");
    guest_stop(guest);
}

TEST(type_ahead_outlasts_a_long_run_and_cannot_block_the_break_key) {
    Guest *guest = DISK_BASIC("--model", "c");
    basic_type(guest, "10 GOTO 10\nRUN\n?6*7;INKEY$\nx\x03");
    guest_wait(guest, "Stopped in 10");
    guest_wait(guest, " 42 x");
    guest_stop(guest);
}

static bool lit(const Guest *guest, int x, int y) {
    Screen screen;
    machine_read_screen(guest->machine, &screen);
    return dots_level(&screen, x, GRAPHICS_HEIGHT - 1 - y) != 0;
}

TEST(drawing_reaches_the_terminal_board) {
    Guest *guest = DISK_BASIC("--model", "c");
    basic_type(guest, "10 PSET (300,9):PSET (600,9):LINE (10,20)-(30,40),,BF:PRESET (20,30)\n"
                      "20 LINE (100,10)-(120,30),,B:LINE (500,240)-(540,280):CIRCLE (256,100),64\n"
                      "RUN\n");
    basic_ready(guest);
    static const uint16_t set[][2] = {{300, 9},  {10, 20},   {30, 40},   {21, 30},  {110, 30},
                                      {120, 20}, {511, 251}, {320, 100}, {256, 142}};
    static const uint16_t clear[][2] = {{88, 9}, {20, 30}, {110, 20}, {256, 100}};
    for (size_t i = 0; i < ARRAY_LENGTH(set); i++) {
        assert_true(lit(guest, set[i][0], set[i][1]));
    }
    for (size_t i = 0; i < ARRAY_LENGTH(clear); i++) {
        assert_false(lit(guest, clear[i][0], clear[i][1]));
    }
    assert_string_equal(basic_do(guest, "SCREEN 0:LOCATE 2,70:?\"x\";POS(0)"),
                        text_of("\n%70s 71\n", "x"));
    guest_stop(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programs_are_saved_as_text_and_run_from_the_command_line),
        cmocka_unit_test(a_saved_line_loads_as_it_was_typed),
        cmocka_unit_test(listings_load_however_an_editor_saved_them),
        cmocka_unit_test(mistakes_with_files_lose_no_work),
        cmocka_unit_test(a_full_disk_keeps_the_old_file),
        cmocka_unit_test(sequential_files_give_back_what_was_written),
        cmocka_unit_test(random_files_keep_records_that_span_sectors),
        cmocka_unit_test(chain_passes_on_the_common_variables),
        cmocka_unit_test(call_gives_machine_code_the_addresses_of_its_arguments),
        cmocka_unit_test(names_may_look_like_statements),
        cmocka_unit_test(names_are_long_and_words_may_run_together),
        cmocka_unit_test(type_ahead_outlasts_a_long_run_and_cannot_block_the_break_key),
        cmocka_unit_test(drawing_reaches_the_terminal_board),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
