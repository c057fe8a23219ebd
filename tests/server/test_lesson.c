// One lesson, from the teacher's own call. Each step goes on where the last one stopped.
#include "tests/server/classes.h"
#include "tests/support/test.h"

#include <glob.h>
#include <string.h>

enum { STUDENTS = 30, ABSENT = STUDENTS - 1 };

static Site site;
static Caller *teacher;
static Caller *students[STUDENTS];
static const char *passwords;

static const char *login_of(int number) {
    return text_of("zoe.k%02d", number);
}

static void all_wait(const char *text) {
    for (int i = 0; i < STUDENTS; i++) {
        if (students[i] != NULL) {
            caller_wait(students[i], text);
        }
    }
}

static void all_wait_gone(const char *text) {
    for (int i = 0; i < STUDENTS; i++) {
        if (students[i] != NULL) {
            caller_wait_gone(students[i], text);
        }
    }
}

static void choose(int number) {
    caller_type(teacher, HOME_KEY);
    for (int i = 0; i < number; i++) {
        caller_type(teacher, ARROW_DOWN);
    }
    caller_wait(teacher, text_of(">Zoë K%02d", number));
}

static void finish_action(const char *title) {
    caller_wait(teacher, title);
    caller_type(teacher, "\r");
    caller_wait(teacher, "3B: ");
}

static void leave(int number) {
    caller_hang_up(students[number]);
    students[number] = NULL;
}

static void wait_until_suspended(int number) {
    served_wait_log(site.served, text_of("machine %s is suspended", login_of(number)));
}

static void a_pasted_list_makes_the_class(void) {
    site = site_start("[server]\nsuspend-after = 300 ms\n[limits]\ncollected-size = 240 KB\n");
    site_add_user(&site, "teacher", "teacher");
    teacher = site_first_machine(&site, "teacher");
    caller_type(teacher, MENU "cn3B\r2Name\rZoë K01\rZOE K01\r" CONTROL_D);
    caller_wait(teacher, "row 3");
    caller_type(teacher, "\rKlas 3B\r\n\r\nVoornaam\tAchternaam\tNr\r\n");
    for (int i = 0; i < STUDENTS; i++) {
        caller_type(teacher, text_of("Zoë\tK%02d\t%d\r\n", i, i));
    }
    caller_type(teacher, CONTROL_D);
    caller_wait(teacher, "The list has 30 students");
    caller_type(teacher, "y");
    caller_wait(teacher, "In the class: 30 of 30");
    passwords = text_of("%s", caller_wait(teacher, "only once"));
    caller_type(teacher, " ");
    passwords = text_of("%s%s", passwords, caller_wait(teacher, "Zoë K29"));
    caller_type(teacher, "q");
    caller_wait(teacher, "3B: 0 of 30 on");
}

static void the_teacher_sees_who_is_on_and_whose_hand_is_up(void) {
    for (int i = 0; i < ABSENT; i++) {
        students[i] = student_arrive(&site, login_of(i), passwords);
        caller_wait(students[i], "A>");
        caller_type(students[i], text_of("SEAT%02d\r", i));
    }
    caller_wait(teacher, "3B: 29 of 30 on");
    caller_type(students[7], MENU "c");
    caller_wait(students[7], "Your hand is up.");
    caller_type(students[3], MENU "c");
    caller_wait(teacher, "2 hands up");
    caller_type(teacher, "n");
    caller_wait(teacher, ">Zoë K07");
    caller_type(teacher, "d");
    caller_wait_gone(students[7], "Your hand is up.");
    caller_wait(teacher, "1 hand up");
}

static void the_wall_is_live_and_has_every_screen(void) {
    caller_type(teacher, HOME_KEY "\t");
    caller_wait(teacher, "HAND 1");
    caller_type(students[1], "LIVE\r");
    caller_wait(teacher, "LIVE?");
    for (int i = 0; i < ABSENT; i++) {
        caller_type(teacher, i > 0 && i % 6 == 0 ? " " : "");
        caller_wait(teacher, text_of("SEAT%02d?", i));
    }
    caller_wait(teacher, "page 5 of 5");
    caller_type(teacher, "\t");
}

static void a_student_is_told_of_watching_and_of_a_taken_keyboard(void) {
    Caller *student = students[3];
    choose(3);
    caller_type(teacher, "\r");
    caller_wait(teacher, "Watching Zoë K03");
    caller_wait(student, "Your teacher is watching.");
    caller_type(teacher, "ZZ");
    run_command(student, "DIR\rDIR\rDIR\rDIR\rDIR\rDIR\rOWN");
    caller_wait(student, "Your teacher is watching.");
    assert_lacks(caller_wait(teacher, "OWN?"), "ZZ");

    caller_type(teacher, "kHELPING\r");
    caller_wait(student, "Your teacher has your keyboard.");
    caller_wait(student, "HELPING?");
    type_in_vain(student, "MEDDLE\r");
    caller_type(teacher, MENU);
    caller_wait_gone(student, "Your ");
    assert_lacks(run_command(student, "AGAIN"), "MEDDLE");
    assert_lacks(run_command(students[4], ""), "Your teacher");
}

static void a_message_reaches_all_and_waits_for_the_absent(void) {
    caller_type(teacher, "maOpen your books, s'il vous plaît\r");
    all_wait("Teacher: Open your books, s'il vous plaît");
    run_command(students[0], "");
    students[ABSENT] = student_arrive(&site, login_of(ABSENT), passwords);
    caller_wait(students[ABSENT], "A>");
    for (int i = 0; i < STUDENTS; i++) {
        caller_wait(students[i], "Open your books");
        caller_type(students[i], MENU);
    }
    all_wait_gone("Open your books");
    caller_type(teacher, "moJust you\r");
    caller_wait(students[3], "Just you");
    caller_type(students[3], MENU);
    assert_lacks(run_command(students[2], ""), "Just you");
    leave(ABSENT);
}

static void one_screen_is_shown_to_all(void) {
    caller_type(teacher, "syDEMO\r");
    all_wait("DEMO?");
    students[ABSENT] = site_log_in(&site, login_of(ABSENT));
    caller_wait(students[ABSENT], "DEMO?");
    all_wait("Your teacher is showing this.");
    type_in_vain(students[0], "HECKLE\r");
    assert_lacks(run_command(teacher, ""), "HECKLE");
    caller_type(teacher, MENU "s");
    all_wait_gone("DEMO");
    assert_lacks(run_command(students[0], ""), "HECKLE");

    caller_type(teacher, "so");
    caller_wait(students[3], "The class sees your screen.");
    caller_type(students[3], "PROUD\r");
    all_wait("PROUD?");
    caller_type(teacher, MENU "s");
    all_wait_gone("Your teacher");
    leave(ABSENT);
}

static void keys_typed_in_a_freeze_reach_no_machine(void) {
    caller_type(teacher, "f");
    students[ABSENT] = site_log_in(&site, login_of(ABSENT));
    all_wait("Frozen by your teacher.");
    for (int i = 0; i < STUDENTS; i++) {
        type_in_vain(students[i], "FIDGET\r");
    }
    caller_type(teacher, "kTHAWED\r");
    caller_wait(students[3], "THAWED?");
    caller_type(teacher, MENU "f");
    all_wait_gone("Frozen");
    for (int i = 0; i < STUDENTS; i++) {
        assert_lacks(run_command(students[i], ""), "FIDGET");
    }
    leave(ABSENT);
}

static void a_file_is_handed_out_and_work_is_collected(void) {
    SITE_DO(&site, "put", "teacher", scratch_file("TASK.TXT", "Add two numbers.\r\n\x1A", 19));
    wait_until_suspended(ABSENT);
    caller_type(teacher, "fhatask.txt\r");
    finish_action("Handed out: 30 of 30");
    caller_type(teacher, "fl1");
    finish_action("snapshot is taken: 30 of 30");
    for (int i = 0; i < ABSENT; i++) {
        caller_wait_gone(students[i], "Frozen");
        assert_contains(run_command(students[i], "TYPE TASK.TXT\rREN WORK.TXT=TASK.TXT"),
                        "Add two numbers.");
    }
    caller_type(teacher, "cawork.*\r");
    caller_wait(teacher, "zoe.k29  FAILED");
    finish_action("Collected: 29 of 30");
    glob_t found;
    assert_int_equal(
        glob(text_of("%s/collected/teacher/3B/*/zoe.k*/*", site.state), 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, ABSENT);
    Buffer work = read_file(found.gl_pathv[ABSENT - 1]);
    assert_contains(buffer_text(&work), "Add two numbers.");
    buffer_free(&work);
    globfree(&found);
    caller_type(teacher, "cowork.*\r");
    caller_wait(teacher, "your collections hold 240 KB at most");
    finish_action("Collected: 0 of 1");
}

static void one_or_all_are_reset_to_the_lesson(void) {
    caller_type(teacher, "rano\r");
    caller_wait(teacher, "Nothing has changed.");
    caller_type(teacher, "royes\r");
    finish_action("Reset: 1 of 1");
    caller_wait_gone(students[3], "WORK");
    assert_contains(run_command(students[3], "TYPE TASK.TXT"), "Add two numbers.");
    assert_contains(run_command(students[4], ""), "REN WORK");
    assert_contains(SITE_DO(&site, "snapshots", login_of(3)), "before reset");

    caller_type(teacher, "rayes\r");
    finish_action("Reset: 30 of 30");
    all_wait_gone("WORK");
}

static void the_class_changes(void) {
    caller_type(teacher, "eoLate Comer\ry");
    passwords = text_of("%s", caller_wait(teacher, "only once"));
    Caller *late = student_arrive(&site, "late.comer", passwords);
    caller_wait(late, "A>");
    caller_type(teacher, "qf");
    caller_wait(late, "Frozen");
    caller_wait(teacher, "30 of 31 on");
    caller_type(teacher, HOME_KEY "eryes\r");
    caller_wait_gone(late, "Frozen");
    run_command(late, "");
    caller_hang_up(late);

    caller_type(teacher, "epyes\r");
    passwords = text_of("%s", caller_wait(teacher, "only once"));
    caller_wait_closed(students[0]);
    leave(0);
    students[0] = student_arrive(&site, login_of(0), passwords);
    caller_wait(students[0], "Frozen");
}

static void a_dropped_line_traps_nobody(void) {
    caller_type(teacher, "qsy" MENU "k");
    caller_wait(students[0], "Your teacher has your keyboard.");
    all_wait("Your teacher is showing this.");
    caller_hang_up(teacher);
    all_wait_gone("teacher");
    for (int i = 0; i < ABSENT; i++) {
        run_command(students[i], "");
    }
    SITE_DO(&site, "class", "freeze", "3B");
    SITE_DO(&site, "class", "show", "3B", login_of(1));
    site_stop(&site);
    for (int i = 0; i < ABSENT; i++) {
        leave(i);
    }
}

TEST(one_lesson_goes_through_every_feature) {
    a_pasted_list_makes_the_class();
    the_teacher_sees_who_is_on_and_whose_hand_is_up();
    the_wall_is_live_and_has_every_screen();
    a_student_is_told_of_watching_and_of_a_taken_keyboard();
    a_message_reaches_all_and_waits_for_the_absent();
    one_screen_is_shown_to_all();
    keys_typed_in_a_freeze_reach_no_machine();
    a_file_is_handed_out_and_work_is_collected();
    one_or_all_are_reset_to_the_lesson();
    the_class_changes();
    a_dropped_line_traps_nobody();
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(one_lesson_goes_through_every_feature)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
