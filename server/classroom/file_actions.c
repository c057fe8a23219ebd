// Hands files out and collects them.
#include "server/classroom/actions.h"

#include "server/classroom/collected.h"
#include "server/classroom/lesson.h"
#include "server/classroom/round.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_COLLECTED_MB = 96 };

static bool set_pattern(Round *plan, const char *pattern, Error *error) {
    return (pattern[0] != '\0' &&
            snprintf(plan->text, sizeof plan->text, "%s", pattern) < (int)sizeof plan->text) ||
           error_set(error, ERROR_BAD_INPUT, "expected a file's name, such as SUM.BAS or *.BAS");
}

static bool get_files(const Round *round, const char *machine, FilesRead *on_read, void *context,
                      Error *error) {
    const char *pattern = round->text;
    const int letter = toupper((unsigned char)pattern[0]);
    const bool has_drive = letter >= 'A' && letter <= 'D' && pattern[1] == ':';
    return registry_get(registry_target(round->action.teaching.services->registry, machine),
                        has_drive ? (MediaSlot)(SLOT_FLOPPY1 + letter - 'A') : DEFAULT_DRIVE,
                        has_drive ? pattern + 2 : pattern, on_read, context, error);
}

// A frozen guest may be halfway through writing its directory, and must get to the end of that.
static bool let_run(const Job *job, bool running, Error *error) {
    return lesson_keep_running(job->round->action.teaching.services->classroom,
                               job->result->student, running, error);
}

static bool stop_running(const Job *job) {
    let_run(job, false, &(Error){0});
    return false;
}

static void on_put(void *context, const Error *failure);

static bool put_next(Job *job, Error *error) {
    const GuestFile *file = guest_files_at(&job->round->files, job->step++);
    return registry_put(
        registry_target(job->round->action.teaching.services->registry, job->machine),
        DEFAULT_DRIVE, file->name, &file->contents, on_put, job, error);
}

static void on_put(void *context, const Error *failure) {
    Job *job = context;
    Error error;
    if (failure == NULL && job->step < guest_files_count(&job->round->files)) {
        if (put_next(job, &error)) {
            return;
        }
        failure = &error;
    }
    stop_running(job);
    job_finish(job, failure);
}

static bool hand_out(Job *job, const User *student, Error *error) {
    return job_find_machine(job, student, error) && let_run(job, true, error) &&
           (put_next(job, error) || stop_running(job));
}

bool action_hand_out(const Action *action, const char *path, const Buffer *contents, Error *error) {
    static const RoundKind kind = {.serve = hand_out, .at_once = MACHINES_AT_ONCE};
    Round plan = {&kind, .action = *action};
    const char *slash = strrchr(path, '/');
    GuestFile file = {.contents = *contents};
    if (snprintf(file.name, sizeof file.name, "%s", slash != NULL ? slash + 1 : path) >=
        (int)sizeof file.name) {
        return error_set(error, ERROR_BAD_INPUT, "%s: the name is too long for a guest", path);
    }
    return guest_files_add(&plan.files, &file, 1, error) && round_start(&plan, error);
}

static void on_originals_read(void *context, const GuestFile *files, size_t count,
                              const Error *failure) {
    Round *round = context;
    Error error;
    if (failure == NULL && !guest_files_add(&round->files, files, count, &error)) {
        failure = &error;
    }
    round_go_on(round, failure);
}

static bool read_originals(Round *round, Error *error) {
    return teaching_own_machine(&round->action.teaching, round->source, error) != NULL &&
           get_files(round, round->source, on_originals_read, round, error);
}

bool action_hand_out_from(const Action *action, const char *own_machine, const char *pattern,
                          Error *error) {
    static const RoundKind kind = {read_originals, hand_out, .at_once = MACHINES_AT_ONCE};
    Round plan = {&kind, .action = *action};
    return round_name_source(&plan, own_machine, error) && set_pattern(&plan, pattern, error) &&
           round_start(&plan, error);
}

// Each student has an equal share, so that none can crowd the others out.
static bool take_files(Job *job, const GuestFile *files, size_t count, Error *error) {
    const size_t share = ((size_t)MOST_COLLECTED_MB << 20) / job->round->report->count;
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++) {
        bytes += files[i].contents.size;
    }
    if (bytes > share) {
        return error_set(error, ERROR_BAD_INPUT,
                         "the files take more than %zu KB; collect them from this student alone",
                         share >> 10);
    }
    error_format(&job->result->note, ERROR_BAD_INPUT, "%zu file%s", count, count == 1 ? "" : "s");
    return guest_files_add(&job->result->files, files, count, error);
}

static void on_collected(void *context, const GuestFile *files, size_t count,
                         const Error *failure) {
    Error error;
    if (failure == NULL && !take_files(context, files, count, &error)) {
        failure = &error;
    }
    stop_running(context);
    job_finish(context, failure);
}

static bool collect(Job *job, const User *student, Error *error) {
    return job_find_machine(job, student, error) && let_run(job, true, error) &&
           (get_files(job->round, job->machine, on_collected, job, error) || stop_running(job));
}

static void write_all(uv_work_t *work) {
    const Round *round = work->data;
    collected_write(round->report, round->most_kept_bytes);
}

static void on_all_written(uv_work_t *work, int status) {
    (void)status;
    round_go_on(work->data, NULL);
}

// Under the time, so that nothing that was collected earlier is replaced.
static bool keep_files(Round *round, Error *error) {
    const Services *services = round->action.teaching.services;
    const Class *class = teaching_class(&round->action.teaching, error);
    if (class == NULL) {
        return false;
    }
    const User *teacher =
        directory_user(teaching_directory(&round->action.teaching), class->teacher);
    const time_t now = time(NULL);
    struct tm parts;
    char moment[32];
    strftime(moment, sizeof moment, "%Y-%m-%d_%H.%M.%S", localtime_r(&now, &parts));
    char name[3 * REGISTRY_NAME_SIZE];
    snprintf(name, sizeof name, STATE_COLLECTED "/%s/%s/%s",
             teacher != NULL ? teacher->name.text : "_", class->name, moment);
    round->work.data = round;
    round->most_kept_bytes = services->config->collected_size;
    return folder_join(services->state_folder, name, &round->report->folder, error) &&
           uv_queue_work(pool_loop(services->pool), &round->work, write_all, on_all_written) == 0;
}

bool action_collect(const Action *action, const char *pattern, bool keep, Error *error) {
    static const RoundKind reporting = {.serve = collect, .at_once = MACHINES_AT_ONCE};
    static const RoundKind keeping = {
        .serve = collect, .close = keep_files, .at_once = MACHINES_AT_ONCE};
    Round plan = {keep ? &keeping : &reporting, .action = *action};
    return set_pattern(&plan, pattern, error) && round_start(&plan, error);
}
