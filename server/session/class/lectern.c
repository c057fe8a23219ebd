#include "server/session/class/lectern.h"

#include "protocol/bounds.h"
#include "server/session/class/commands.h"
#include "server/session/class/watch.h"
#include "server/session/class/wide_page.h"
#include "terminal/native/keys.h"

#include <stdio.h>

enum { ENTRY_COLUMNS = 26, STATE_COLUMNS = 7, USUAL_TILE_SIZE = 1 };

typedef struct {
    Roll roll;
    size_t chosen;
    WallLayout layout; // in the list, a tile is one line
    size_t per_page;
    int title_rows;
    int key_rows;
    char keys[256];
} Plan;

static void list_keys(const Lectern *lectern, Plan *plan) {
    const Overview overview = lesson_overview(&lectern->teaching);
    snprintf(plan->keys, sizeof plan->keys,
             "[Arrows] choose  [Enter] watch  [K] take keyboard  [N] next hand  [D] hand down\n"
             "[M] message  [F] %s  [S] %s  [H] hand out  [C] collect  [R] reset\n"
             "[%s] %s  [L] lesson's snapshot  [E] edit class  [Esc] back",
             overview.frozen ? "thaw" : "freeze",
             overview.shown[0] != '\0' ? "stop showing" : "show",
             visit_is_viewdata(lectern->visit) ? "W" : "Tab",
             lectern->monitors != NULL ? "list  [+ -] size" : "wall");
}

static void make_plan(Lectern *lectern, Plan *plan) {
    teaching_call_roll(&lectern->teaching, &plan->roll);
    const size_t count = plan->roll.count;
    plan->chosen = 0;
    for (size_t i = 0; i < count; i++) {
        plan->chosen = plan->roll.students[i]->id == lectern->chosen ? i : plan->chosen;
    }
    lectern->chosen = count > 0 ? plan->roll.students[plan->chosen]->id : 0;
    const Extent window = viewer_window(lectern->visit->viewer);
    list_keys(lectern, plan);
    plan->title_rows = wide_page_title_rows(window.columns);
    plan->key_rows = smaller(wide_page_key_rows(window.columns, plan->keys), window.rows / 2);
    const Extent area = {smaller(window.columns, FRAME_MAX_COLUMNS),
                         smaller(window.rows, FRAME_MAX_ROWS) - plan->title_rows - plan->key_rows};
    if (lectern->monitors != NULL) {
        plan->layout = wall_lay_out(area, lectern->tile_size, count);
    } else {
        const int rows = larger(area.rows - 2, 1);
        const int columns =
            clamped(((int)count + rows - 1) / rows, 1, area.columns / ENTRY_COLUMNS);
        plan->layout =
            (WallLayout){{columns, rows}, {smaller(area.columns / columns, 2 * ENTRY_COLUMNS), 1}};
    }
    plan->per_page = (size_t)plan->layout.grid.columns * plan->layout.grid.rows;
}

void lectern_step(Lectern *lectern, int places) {
    Plan plan;
    make_plan(lectern, &plan);
    const int count = (int)plan.roll.count;
    if (count > 0) {
        lectern->chosen =
            plan.roll.students[((int)plan.chosen + places % count + count) % count]->id;
    }
}

static void draw_entry(const Lectern *lectern, const Plan *plan, size_t index, Frame *frame) {
    const User *student = plan->roll.students[index];
    const Standing standing = lesson_standing(lectern->teaching.services->classroom, student->id);
    const int place = (int)(index % plan->per_page);
    const int row = plan->title_rows + 1 + place % plan->layout.grid.rows;
    const int left = place / plan->layout.grid.rows * plan->layout.tile.columns + 1;
    const int width = plan->layout.tile.columns - 2;
    ScreenCell pen = SCREEN_BLANK_CELL;
    pen.style = index == plan->chosen ? STYLE_INVERSE : 0;
    pen.intensity = standing.online ? INTENSITY_NORMAL : INTENSITY_HALF;
    pen.foreground = standing.hand > 0 ? COLOUR_YELLOW : COLOUR_DEFAULT;
    Buffer state = {0};
    standing_describe(&standing, &state);
    frame_write(frame, row, left, width, index == plan->chosen ? ">" : "", pen);
    frame_write(frame, row, left + 1, width - STATE_COLUMNS - 2, student_name(student), pen);
    frame_write(frame, row, left + width - STATE_COLUMNS, STATE_COLUMNS, buffer_text(&state), pen);
    buffer_free(&state);
}

static void draw_students(Lectern *lectern, const Plan *plan, Frame *frame) {
    const size_t first = plan->chosen / plan->per_page * plan->per_page;
    size_t place = 0;
    for (; place < plan->per_page && first + place < plan->roll.count; place++) {
        if (lectern->monitors == NULL) {
            draw_entry(lectern, plan, first + place, frame);
            continue;
        }
        WallTile tile = monitors_tile(lectern->monitors, place, &lectern->teaching,
                                      plan->roll.students[first + place], plan->layout.tile);
        tile.chosen = first + place == plan->chosen;
        wall_draw_tile(frame, plan->title_rows, plan->layout, place, &tile);
    }
    if (lectern->monitors != NULL) {
        monitors_keep(lectern->monitors, place);
    }
}

static void draw(Visit *visit, void *state, Frame *frame) {
    (void)visit;
    Lectern *lectern = state;
    Plan plan;
    make_plan(lectern, &plan);
    draw_students(lectern, &plan, frame);

    Buffer title = {0};
    char right[48] = "";
    lesson_describe(&lectern->teaching, &title);
    if (plan.roll.count > plan.per_page) {
        snprintf(right, sizeof right, "Space: page %zu of %zu", plan.chosen / plan.per_page + 1,
                 (plan.roll.count - 1) / plan.per_page + 1);
    }
    wide_page_draw_title(frame, lectern->said[0] != '\0' ? lectern->said : buffer_text(&title),
                         right);
    buffer_free(&title);
    wide_page_draw_keys(frame, frame->size.rows - plan.key_rows, plan.keys);
}

static void on_tiles_changed(void *visit) {
    visit_redraw(visit);
}

static bool wall_fits(Lectern *lectern, int tile_size) {
    Plan plan;
    lectern->tile_size = tile_size;
    make_plan(lectern, &plan);
    return plan.roll.count <= plan.per_page;
}

static void switch_view(Lectern *lectern) {
    Monitors *old = lectern->monitors;
    lectern->monitors =
        old == NULL ? monitors_create(lectern->teaching.services, on_tiles_changed, lectern->visit)
                    : NULL;
    monitors_destroy(old);
    // Tiles are smaller than usual only if that puts the whole class on one page.
    if (lectern->monitors != NULL && !wall_fits(lectern, USUAL_TILE_SIZE) &&
        !wall_fits(lectern, 0)) {
        lectern->tile_size = USUAL_TILE_SIZE;
    }
}

// In the order in which they went up.
static void choose_next_hand(Lectern *lectern, const Plan *plan) {
    Classroom *classroom = lectern->teaching.services->classroom;
    const size_t hands = lesson_overview(&lectern->teaching).hands;
    if (hands == 0) {
        lectern_return(lectern, "No hand is up.");
        return;
    }
    const size_t wanted = lesson_standing(classroom, lectern->chosen).hand % hands + 1;
    for (size_t i = 0; i < plan->roll.count; i++) {
        if (lesson_standing(classroom, plan->roll.students[i]->id).hand == wanted) {
            lectern->chosen = plan->roll.students[i]->id;
        }
    }
}

// To which place a key moves the choice; the list runs down, and the wall across.
static int destination(const Lectern *lectern, const Plan *plan, Key key) {
    const int at = (int)plan->chosen;
    const int last = (int)plan->roll.count - 1;
    const int page = (int)plan->per_page;
    const int down = lectern->monitors != NULL ? plan->layout.grid.columns : 1;
    const int across = lectern->monitors != NULL ? 1 : plan->layout.grid.rows;
    switch (key) {
    case KEY_UP:
        return at >= down ? at - down : at;
    case KEY_DOWN:
        return smaller(at + down, last);
    case KEY_LEFT:
        return at >= across ? at - across : at;
    case KEY_RIGHT:
        return smaller(at + across, last);
    case KEY_HOME:
        return 0;
    case KEY_END:
        return last;
    case KEY_PAGE_UP:
        return larger(at / page - 1, 0) * page;
    case KEY_PAGE_DOWN:
    case ' ':
        return at / page < last / page ? (at / page + 1) * page : 0;
    default:
        return at;
    }
}

Key lectern_key(const Visit *visit, Key key) {
    const bool native = visit->setup.terminal == VIEWER_NATIVE && page_key(key) != MENU_KEY;
    return page_key(native ? native_key_for_tm((uint8_t)(key - KEY_RAW)) : key);
}

static void press(Visit *visit, void *state, Key key) {
    Lectern *lectern = state;
    key = lectern_key(visit, key);
    if (visit_skips_enter(visit, key)) {
        return;
    }
    lectern->said[0] = '\0';
    Plan plan;
    make_plan(lectern, &plan);
    lectern_step(lectern, destination(lectern, &plan, key) - (int)plan.chosen);
    if (key == KEY_TAB || key == 'W') {
        switch_view(lectern);
    } else if (key == '+' || key == '-') {
        lectern->tile_size = clamped(lectern->tile_size + (key == '+' ? 1 : -1), 0, WALL_SIZES - 1);
    } else if (key == 'N') {
        choose_next_hand(lectern, &plan);
    } else if ((key == KEY_ENTER || key == 'K') && lectern->chosen != 0) {
        watch_student(lectern, key == 'K');
    } else if (key == KEY_ESCAPE || key == 'Q') {
        visit_pop(visit);
    } else {
        commands_press(lectern, key);
    }
}

static void on_closed(void *state) {
    Lectern *lectern = state;
    monitors_destroy(lectern->monitors);
    attendance_teach(lectern->visit, lectern->teaching.class_id, false);
}

static const Page page = {.draw_wide = draw, .press = press, .on_closed = on_closed};

void lectern_open(Visit *visit, int64_t class_id) {
    Lectern *lectern = visit_push(visit, &page, sizeof *lectern);
    if (lectern != NULL) {
        *lectern =
            (Lectern){visit, attendance_teaching(visit, class_id), .tile_size = USUAL_TILE_SIZE};
        attendance_teach(visit, class_id, true);
    }
}

void lectern_return(Lectern *lectern, const char *said) {
    visit_pop_to(lectern->visit, &page);
    snprintf(lectern->said, sizeof lectern->said, "%s", said);
}
