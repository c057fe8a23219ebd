// `p2000 ctl put` on a running Philips CP/M, which knows nothing of the host.
#include "tests/server/site.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"

TEST(a_put_waits_for_the_prompt_and_restarts_cpm) {
    const Site site = site_start("");
    SITE_DO(&site, "create", "m", "--rom", PHILIPS_ROM, "--floppy1",
            original_path("p2000c-emulator/images/cpm/system.flp"), "--floppy2", "blank", "--speed",
            "4");
    SITE_DO(&site, "wait", "m", "A>");
    site_say(&site, "m", "save 1 b:first.com\\rdir b:\\r", "FIRST    COM");
    const char *file = scratch_file("given.txt", "from the host\r\n", 15);
    SITE_DO(&site, "put", "m", file, "--drive", "floppy2");
    site_say(&site, "m", "save 40 b:later.com\\r", "A>save 40");
    SITE_DO(&site, "put", "m", file, "--drive", "floppy2", "--as", "again.txt");
    assert_lacks(site_say(&site, "m", "type b:given.txt\\r", "from the host"), "R/O");
    Buffer later = site_checked_file(&site, "m", "floppy2", "later.com");
    assert_int_equal(later.size, 40 * 256);
    buffer_free(&later);

    site_say(&site, "m", "half a line", "half a line");
    const Outcome refused = SITE_CTL(&site, "put", "m", file, "--drive", "floppy2");
    assert_status(refused, 1);
    assert_contains(refused.errors, "at the CP/M prompt");
    site_stop(&site);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_put_waits_for_the_prompt_and_restarts_cpm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
