// Original CP/M programs on the built-in system.
#include "tests/machine/cpm_session.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"

#include <string.h>

static const char *disk(const char *title) {
    return original_path(
        text_of("p2000c-cpm-transfer/diskimages/Philips P2000C CP-M 2.2 %s.img", title));
}

static const char *program(const char *path) {
    return original_path(text_of("p2000c-cpm-transfer/programs/%s", path));
}

// The original disk is in drive 2, which becomes the current one.
static Guest *start_on(const char *path) {
    Guest *guest = GUEST("--floppy2", path);
    guest_command(guest, "b:");
    return guest;
}

TEST(zork_saves_and_restores) {
    Guest *guest = start_on(original_path("p2000c-emulator/images/cpm/zork.flp"));
    guest_type(guest, "zork1\\r");
    guest_answer(guest, "West of House", "open mailbox\\rtake leaflet\\rsave\\r");
    guest_answer(guest, "ZORK1.SAV", "\\r\\rdrop leaflet\\rrestore\\r\\r\\rinventory\\r");
    guest_wait(guest, "You are carrying");
    guest_wait(guest, "A leaflet");
    guest_stop(guest);
}

TEST(mbasic_uses_random_and_sequential_files) {
    Guest *guest = start_on(disk("MBasic & Utilities disk"));
    guest_type(guest, "mbasic\\r");
    guest_answer(guest, "Ok",
                 "10 open \"R\",1,\"M:R\":field 1,2 as a$:open \"O\",2,\"M:S\"\\r"
                 "20 for i=700 to 1 step -7:lset a$=mki$(i):put 1,i:print#2,i:next:close\\r"
                 "30 open \"R\",1,\"M:R\":field 1,2 as a$:open \"I\",2,\"M:S\"\\r"
                 "40 while not eof(2):input#2,i:get 1,i:s=s+cvi(a$):wend:print \"sum\";s\\r"
                 "save \"M:P\"\\rnew\\rrun \"M:P\"\\r");
    guest_wait(guest, "sum 35350");
    guest_stop(guest);
}

TEST(wordstar_edits_and_saves) {
    Guest *guest = start_on(disk("Wordstar_Calcstar"));
    for (int round = 0; round < 2; round++) {
        guest_type(guest, "ws note.txt\\r");
        guest_answer(guest, "M A I N", "");
        guest_run(guest, 10);
        guest_command(guest, round == 0 ? "second\\x0Bx" : "first \\x0Bx");
    }
    const char *const expected[][2] = {{"0:note.txt", "first second\x1A"},
                                       {"0:note.bak", "second\x1A"}};
    guest_command(guest, "pip a:=note.*");
    for (size_t i = 0; i < ARRAY_LENGTH(expected); i++) {
        Buffer text = cpm_extract(guest, SLOT_FLOPPY1, expected[i][0]);
        assert_memory_equal(text.bytes, expected[i][1], strlen(expected[i][1]));
        buffer_free(&text);
    }
    guest_stop(guest);
}

TEST(pip_and_stat) {
    const char *story = program("games/zork/ZORK1.DAT");
    Guest *guest = GUEST("--floppy2", disk("System disk"), "--put", story);
    guest_command(guest, "b:pip m:=zork1.dat[v]");
    guest_command(guest, "b:pip copy=m:zork1.dat[ov]");
    Buffer original = read_file(story);
    Buffer copy = cpm_extract(guest, SLOT_FLOPPY1, "0:copy");
    require(copy.size >= original.size);
    assert_memory_equal(copy.bytes, original.bytes, original.size);
    guest_expect(guest, "b:stat copy", text_of(" %zu ", copy.size / 128));
    buffer_free(&original);
    buffer_free(&copy);

    guest_command(guest, "b:stat copy $r/o");
    guest_expect(guest, "era copy", "A: the file is read-only");
    guest_command(guest, "b:stat copy $sys");
    guest_expect(guest, "dir copy", "NO FILE");
    guest_command(guest, "b:stat m:=r/o");
    guest_expect(guest, "era m:zork1.dat", "M: the drive is read-only");
    guest_stop(guest);
}

TEST(ed_asm_load_and_ddt) {
    Guest *guest = start_on(disk("System disk"));
    guest_type(guest, "ed sum.asm\\r");
    guest_answer(
        guest, "NEW FILE",
        "i\\r org 100h\\r lxi d,t\\r mvi c,9\\r jmp 5\\rt: db 'A'+1,'uilt$'\\r end\\r\\x1A");
    guest_command(guest, "e");
    guest_expect(guest, "asm sum", "END OF ASSEMBLY");
    guest_command(guest, "load sum");
    guest_expect(guest, "sum", "Built");
    guest_type(guest, "ddt sum.com\\r");
    guest_answer(guest, "0180 0100", "l100,107\\r");
    guest_answer(guest, "JMP  0005", "t2\\r");
    guest_answer(guest, "*0105", "");
    guest_command(guest, "g0");
    guest_stop(guest);
}

TEST(submit_and_xsub) {
    Guest *guest =
        GUEST("--floppy2", disk("System disk"), "--put",
              scratch_text("JOB.SUB", "b:xsub\r\nb:ddt\r\nf100,17f,$1\r\ng0\r\nsave 1 $2\r\n"
                                      "b:pip\r\nm:copy=$2\r\nm:last=$2\r\n"));
    guest_type(guest, "b:submit job 5a page\\r");
    guest_answer(guest, "M:LAST=PAGE", "");
    guest_command(guest, "");
    guest_expect(guest, "dir m:", "M: COPY         : LAST");
    guest_expect(guest, "dir $$$.sub", "NO FILE");
    Buffer page = cpm_extract(guest, SLOT_FLOPPY1, "0:page");
    require(page.size == 256);
    assert_int_equal(page.bytes[0x7F], 0x5A);
    buffer_free(&page);
    guest_stop(guest);
}

// The passes are run one by one, since the collection lacks the program that chains them.
TEST(hitech_c_compiles_and_links) {
    const char *const parts[] = {"CPP.COM",  "P1.COM",     "CGEN.COM", "ZAS.COM",
                                 "LINK.COM", "CRTCPM.OBJ", "LIBC.LIB"};
    const char *options[2 * ARRAY_LENGTH(parts) + 3] = {
        "--put", scratch_text("SIX.C", "main() { printf(\"product %d\\n\", 6 * 7); }\r\n\x1A")};
    for (size_t i = 0; i < ARRAY_LENGTH(parts); i++) {
        options[2 * i + 2] = "--put";
        options[2 * i + 3] = program(text_of("compilers/hitech-c/%s", parts[i]));
    }
    const char *const passes[] = {"cpp six.c m:1", "p1 m:1 m:2 m:3", "cgen m:2 m:1",
                                  "zas -n -osix.obj m:1"};
    Guest *guest = guest_start(options);
    for (size_t i = 0; i < ARRAY_LENGTH(passes); i++) {
        guest_command(guest, passes[i]);
    }
    guest_type(guest, "link\\r"); // a command tail would lose the lower case
    guest_answer(guest, "link>", "");
    guest_command(guest, "-z -Ptext=0,data,bss -c100h -osix.com crtcpm.obj six.obj libc.lib");
    guest_expect(guest, "six", "product 42");
    guest_stop(guest);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zork_saves_and_restores),
        cmocka_unit_test(mbasic_uses_random_and_sequential_files),
        cmocka_unit_test(wordstar_edits_and_saves),
        cmocka_unit_test(pip_and_stat),
        cmocka_unit_test(ed_asm_load_and_ddt),
        cmocka_unit_test(submit_and_xsub),
        cmocka_unit_test(hitech_c_compiles_and_links),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
