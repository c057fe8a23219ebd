// The class verbs of `p2000 ctl`, and who may do what in a class.
#include "tests/server/classes.h"
#include "tests/support/test.h"

#include <string.h>

static const char LIST[] = "Name\nAnna Smit\nBram Bos\n";

static Site start_school(const char **passwords) {
    const Site site = site_start("");
    site_add_user(&site, "ada", "teacher");
    *passwords = class_make(&site, "3B", "ada", LIST);
    return site;
}

static Caller *seat(const Site *site, const char *login, const char *passwords) {
    Caller *student = student_arrive(site, login, passwords);
    caller_wait(student, "A>");
    return student;
}

TEST(a_list_goes_in_whole_or_not_at_all) {
    const char *passwords;
    Site site = start_school(&passwords);
    const char *taken = scratch_text("taken.csv", "Name,Login\nCas Vis,\nEve,ADA\n");
    assert_bad_input(SITE_CTL(&site, "class", "create", "4C", taken), "row 3: the login ada is");
    assert_bad_input(SITE_CTL(&site, "class", "add", "3B", taken), "row 3");
    assert_bad_input(
        SITE_CTL(&site, "class", "add", "3B", scratch_text("path.csv", "Login\n../x\n")), "row 2");
    assert_bad_input(SITE_CTL(&site, "class", "create", "../4C", taken), "a class's name");
    assert_bad_input(SITE_CTL(&site, "class", "create", "4C", taken, "--teacher", "anna.smit"),
                     "only a teacher");
    assert_bad_input(SITE_CTL(&site, "class", "create", "4C", taken, "--kind", "7"), "no kind");
    assert_lacks(SITE_DO(&site, "list"), "cas.vis");
    assert_string_equal(SITE_DO(&site, "class", "list"), "ada/3B: 0 of 2 on\n");

    const char *more = scratch_text("more.csv", "Name\nANNA SMIT\n=Cas()\n");
    const char *added = SITE_DO(&site, "class", "add", "3b", more);
    assert_contains(added, "Anna Smit,anna.smit,,already in the class\n'=Cas(),cas,");
    assert_contains(SITE_DO(&site, "class", "create", "3B", more), "Anna Smit,anna.smit2,");
    assert_bad_input(SITE_CTL(&site, "class", "who", "3B"), "TEACHER/3B");
    assert_bad_input(SITE_CTL(&site, "class", "admit", "/3B", "ada"), "already");
    SITE_DO(&site, "class", "admit", "ada/3B", "anna.smit2");
    SITE_DO(&site, "class", "remove", "ada/3B", "cas");
    SITE_DO(&site, "class", "delete", "/3B");

    site_restart(&site);
    assert_string_equal(SITE_DO(&site, "class", "list"), "ada/3B: 0 of 3 on\n");
    caller_hang_up(seat(&site, "anna.smit", passwords));
    const char *fresh = SITE_DO(&site, "class", "passwords", "3B");
    assert_lacks(fresh, ",anna.smit,");
    caller_hang_up(seat(&site, "bram.bos", fresh));
    site_stop(&site);
}

TEST(the_operator_runs_a_lesson) {
    const char *passwords;
    const Site site = start_school(&passwords);
    Caller *anna = seat(&site, "anna.smit", passwords);
    caller_type(anna, "ANNA\r" MENU "c");
    caller_wait(anna, "ANNA?");
    caller_wait(anna, "Your hand is up.");
    assert_contains(SITE_DO(&site, "class", "who", "3B"), "HAND 1   anna.smit");
    assert_contains(SITE_DO(&site, "class", "wall", "3B"), "ANNA?");
    SITE_DO(&site, "class", "lower", "3B");
    caller_wait_gone(anna, "Your hand");

    assert_contains(SITE_DO(&site, "class", "watch", "3B", "anna.smit"), "ANNA?");
    caller_wait(anna, "Your teacher is watching.");
    SITE_DO(&site, "class", "take", "3B", "anna.smit");
    SITE_DO(&site, "class", "type", "3B", "anna.smit", "TYPED\\r");
    caller_wait(anna, "TYPED?");
    type_in_vain(anna, "MINE\r");
    SITE_DO(&site, "class", "release", "3B", "anna.smit");
    assert_lacks(run_command(anna, ""), "MINE");

    SITE_DO(&site, "create", "board");
    SITE_DO(&site, "type", "board", "CHALK\\r");
    SITE_DO(&site, "class", "show", "3B", "--machine", "board");
    caller_wait(anna, "CHALK?");
    SITE_DO(&site, "remove", "board");
    caller_wait_gone(anna, "Your teacher is showing");
    SITE_DO(&site, "class", "show", "3B", "bram.bos");
    caller_wait_gone(anna, "TYPED");
    SITE_DO(&site, "class", "unshow", "3B");
    caller_wait(anna, "TYPED");

    assert_bad_input(SITE_CTL(&site, "class", "message", "3B", "\x1B[2J"), "control characters");
    SITE_DO(&site, "class", "message", "3B", "Five minutes left");
    caller_wait(anna, "Teacher: Five minutes left");
    caller_hang_up(anna);
    site_stop(&site);
}

TEST(a_frozen_machine_stands_still) {
    const char *passwords;
    const Site site = start_school(&passwords);
    SITE_DO(&site, "wait", "anna.smit", "A>");
    SITE_DO(&site, "class", "freeze", "3B");
    SITE_DO(&site, "type", "anna.smit", "LATER\\r");
    assert_status(SITE_CTL(&site, "wait", "anna.smit", "LATER", "--timeout", "0.3"), 3);
    SITE_DO(&site, "class", "thaw", "3B");
    SITE_DO(&site, "wait", "anna.smit", "LATER?");
    site_stop(&site);
}

TEST(files_and_snapshots_report_each_student) {
    const char *passwords;
    const Site site = start_school(&passwords);
    assert_bad_input(SITE_CTL(&site, "class", "reset", "3B"), "take one first");
    SITE_DO(&site, "create", "model", "--copower", "0");
    SITE_DO(&site, "type", "model", "READY\\r");
    SITE_DO(&site, "wait", "model", "READY?");
    SITE_DO(&site, "class", "snapshot", "3B", "--from", "model");
    SITE_DO(&site, "class", "reset", "3B");
    assert_contains(SITE_DO(&site, "screen", "bram.bos"), "READY?");

    SITE_DO(&site, "class", "hand-out", "3B", scratch_text("sum.bas", "10 PRINT 1+1\r\n"),
            "bram.bos");
    const char *folder = scratch_path("work");
    const Outcome some = SITE_CTL(&site, "class", "collect", "3B", "a:sum.*", folder);
    assert_status(some, 1);
    assert_contains(some.output, "anna.smit: FAILED");
    assert_contains(some.output, "bram.bos: done, 1 file");
    assert_contains(RUN("grep", "-r", "10 PRINT 1+1", folder).output, "work/bram.bos/");

    SITE_DO(&site, "remove", "anna.smit");
    assert_contains(SITE_CTL(&site, "class", "reset", "3B").output, "anna.smit has no machine");
    SITE_DO(&site, "class", "add", "3B", scratch_text("again.csv", LIST));
    SITE_DO(&site, "class", "reset", "3B");
    SITE_DO(&site, "remove", "model");
    assert_bad_input(SITE_CTL(&site, "class", "reset", "3B"), "has been removed");
    site_stop(&site);
}

TEST(a_class_may_have_machines_with_tapes) {
    const Site site = site_start("");
    SITE_DO(&site, "class", "create", "4T", scratch_text("tapes.csv", LIST), "--kind", "3");
    SITE_DO(&site, "class", "freeze", "4T");
    SITE_DO(&site, "class", "hand-out", "4T", scratch_text("sum.bas", "10 PRINT 1+1\n"));
    SITE_DO(&site, "class", "thaw", "4T");
    const char *folder = scratch_path("tapes");
    SITE_DO(&site, "class", "collect", "4T", "*", folder);
    assert_contains(RUN("grep", "-r", "10 PRINT 1+1", folder).output, "anna.smit/sum.bas");
    SITE_DO(&site, "wait", "anna.smit", "Ok");
    assert_contains(SITE_DO(&site, "class", "wall", "4T"), "Ok");
    site_stop(&site);
}

TEST(a_student_has_no_way_to_teach) {
    const char *passwords;
    const Site site = start_school(&passwords);
    Caller *anna = seat(&site, "anna.smit", passwords);
    caller_type(anna, MENU);
    assert_lacks(caller_wait(anna, "Call the teacher"), "Classes");
    caller_type(anna, "m");
    assert_lacks(caller_wait(anna, "Machines for"), "Classes");
    caller_type(anna, "cfgbram.bos\r");
    caller_wait(anna, "you have no machine");
    assert_string_equal(SITE_DO(&site, "class", "list"), "ada/3B: 1 of 2 on, 1 hand up\n");
    assert_lacks(buffer_text(&anna->received), "Bram");
    caller_hang_up(anna);
    site_stop(&site);
}

TEST(a_teacher_reaches_no_other_class) {
    const char *passwords;
    const Site site = start_school(&passwords);
    Caller *anna = seat(&site, "anna.smit", passwords);
    site_add_user(&site, "bob", "teacher");
    Caller *bob = site_log_in(&site, "bob");
    caller_type(bob, "c1");
    caller_wait(bob, "You have no class yet.");
    assert_lacks(buffer_text(&bob->received), "3B");

    // Neither the other class's name nor a student's gives anything away, or takes anybody over.
    caller_type(bob, "n3B\r2Login\ranna.smit\r" CONTROL_D "y");
    caller_wait(bob, "the login anna.smit");
    caller_type(bob, "\rName\rAnna Smit\r" CONTROL_D "y");
    caller_wait(bob, "anna.smit2");
    caller_type(bob, "qmaHello\rfl1");
    caller_wait(bob, "1 of 1 students");
    caller_type(bob, "\rqqganna.smit\r");
    caller_wait(bob, "you have no machine");
    assert_lacks(buffer_text(&bob->received), "Bram");
    const char *screen = run_command(anna, "");
    assert_lacks(screen, "Hello");
    assert_lacks(screen, "Frozen");
    assert_string_equal(SITE_DO(&site, "snapshots", "anna.smit"), "");
    assert_bad_input(SITE_CTL(&site, "class", "watch", "bob/3B", "anna.smit"), "no student");
    caller_hang_up(bob);
    caller_hang_up(anna);
    site_stop(&site);
}

TEST(a_teacher_who_loses_a_student_or_a_class_loses_it_at_once) {
    const char *passwords;
    const Site site = start_school(&passwords);
    site_add_user(&site, "bob", "teacher");
    Caller *anna = seat(&site, "anna.smit", passwords);
    Caller *bram = seat(&site, "bram.bos", passwords);
    Caller *ada = site_log_in(&site, "ada");
    caller_type(ada, "ganna.smit\r");
    caller_wait(ada, "you have no machine"); // since the student would not be told
    caller_type(ada, "\rc1fk");
    caller_wait(anna, "Your teacher has your keyboard.");
    SITE_DO(&site, "class", "remove", "3B", "anna.smit");
    caller_wait(ada, "no such student");
    caller_wait_gone(anna, "teacher");
    run_command(anna, "SECRET");

    caller_type(ada, "\rk");
    caller_wait(bram, "Your teacher has your keyboard.");
    SITE_DO(&site, "class", "admit", "3B", "bob");
    caller_wait(ada, "no longer yours");
    caller_wait_gone(bram, "teacher");
    run_command(bram, "SECRET");
    caller_type(ada, "\rc");
    caller_wait(ada, "You have no class yet.");
    assert_lacks(buffer_text(&ada->received), "SECRET");
    caller_hang_up(ada);
    caller_hang_up(anna);
    caller_hang_up(bram);
    site_stop(&site);
}

TEST(a_native_terminal_has_the_band_too) {
    const char *passwords;
    const Site site = start_school(&passwords);
    caller_hang_up(seat(&site, "anna.smit", passwords));
    Caller *anna = caller_dial(site.served.native_port, CALLER_NATIVE);
    caller_type(anna, text_of("lanna.smit\r%s\r", password_of("anna.smit")));
    caller_wait_received(anna, "A>", 2);
    SITE_DO(&site, "class", "freeze", "3B");
    caller_wait_received(anna, "Frozen", 6);
    caller_hang_up(anna);
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_goes_in_whole_or_not_at_all),
        cmocka_unit_test(the_operator_runs_a_lesson),
        cmocka_unit_test(a_frozen_machine_stands_still),
        cmocka_unit_test(files_and_snapshots_report_each_student),
        cmocka_unit_test(a_class_may_have_machines_with_tapes),
        cmocka_unit_test(a_student_has_no_way_to_teach),
        cmocka_unit_test(a_teacher_reaches_no_other_class),
        cmocka_unit_test(a_teacher_who_loses_a_student_or_a_class_loses_it_at_once),
        cmocka_unit_test(a_native_terminal_has_the_band_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
