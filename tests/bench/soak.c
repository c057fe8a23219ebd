// One server among good and misbehaving callers, for minutes. docs/limits.md has the method.
#include "tests/bench/soak.h"

#include "tests/bench/bench.h"
#include "tests/bench/crowd_load.h"
#include "tests/bench/row.h"
#include "tests/server/bbs_kit.h"
#include "tests/server/guests.h"
#include "tests/server/monitor.h"
#include "tests/support/patience.h"

#include <dirent.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MINUTE = 60, MOST_PLAYERS = 32, SLOWEST_ROUND_SECONDS = 20, MOST_GROWTH_PERCENT = 10 };

// Times are short, so that each runs out again and again. The kinds are the lobby's own.
#define CONFIG                                                                                     \
    "[listeners]\nweb = 127.0.0.1:0\nviewdata = 127.0.0.1:0\nviewdata-baud = 9600\n"               \
    "metrics = 127.0.0.1:0\n[server]\nsuspend-after = 5 s\n"                                       \
    "[limits]\nspare-loopback = no\ncalls-per-minute = 600\nlobby-time = 10 s\n"                   \
    "reconnect-time = 5 s\nguest-idle-time = 10 s\n[logins]\nlockout-time = 1 min\n"               \
    "[kind C]\nfloppy2 = blank\nput = %s\n[kind Plain C]\ncopower = 0\nfloppy2 = blank\n"          \
    "[kind T]\nmodel = t\ntape = blank\n[kind M]\nmodel = m\ntape = blank\n"

typedef struct {
    const SoakRole *role;
    bool good;
    pid_t process; // 0 once it has ended
    atomic_uint rounds;
    atomic_uint slowest_ms;
} Player;

// In memory that all the processes share.
typedef struct {
    Player players[MOST_PLAYERS];
    size_t count;
} Cast;

static void find_ports(Soak *soak) {
    static const char *const names[] = {"telnet", "native", "viewdata", "web", "bbs"};
    for (size_t port = 0; port < ARRAY_LENGTH(names); port++) {
        soak->ports[port] = served_port(soak->site.served, names[port]);
    }
    soak->ports[PORT_METRICS] = monitor_port(soak->site.served);
}

static void sleep_until(double seconds) {
    const double left = seconds - wall_seconds();
    usleep(left > 0 ? (useconds_t)(left * 1e6) : 0);
}

static void play_until(const Soak *soak, Player *player, Random random, double end_seconds) {
    const SoakRole *role = player->role;
    while (wall_seconds() < end_seconds) {
        const double start = wall_seconds();
        role->play(&(SoakRound){soak, role->name, player->rounds, &random});
        const unsigned taken_ms = (unsigned)((wall_seconds() - start) * 1000);
        player->slowest_ms = taken_ms > player->slowest_ms ? taken_ms : player->slowest_ms;
        player->rounds++;
        // Uneven, so that the callers meet in ever new ways.
        const double next = start + role->every_seconds * (75 + random_below(&random, 51)) / 100;
        sleep_until(next < end_seconds ? next : end_seconds);
    }
}

static void enlist(Cast *cast, const Soak *soak, const SoakRole *roles, bool good) {
    for (const SoakRole *role = roles; role->name != NULL; role++) {
        require(cast->count < MOST_PLAYERS);
        cast->players[cast->count++] = (Player){role, .good = good};
        if (role->prepare != NULL) {
            role->prepare(soak, role->name);
        }
    }
}

static void start_players(Cast *cast, const Soak *soak, double end_seconds) {
    for (size_t i = 0; i < cast->count; i++) {
        const pid_t process = fork();
        require(process >= 0);
        if (process == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            play_until(soak, &cast->players[i], (Random){i}, end_seconds);
            _exit(EXIT_SUCCESS);
        }
        cast->players[i].process = process;
    }
}

// Fails if the server or a player has. Returns whether any still plays.
static bool any_plays(Cast *cast, Served served) {
    int status = 0;
    if (waitpid(served.process, &status, WNOHANG) != 0) {
        fail_msg("the server ended with wait status %d; see %s", status, served.log_path);
    }
    bool any = false;
    for (Player *player = cast->players; player < cast->players + cast->count; player++) {
        if (player->process != 0 && waitpid(player->process, &status, WNOHANG) != 0) {
            if (status != 0) {
                fail_msg("%s failed in round %u; see %s", player->role->name, player->rounds,
                         served.log_path);
            }
            player->process = 0;
        }
        any = any || player->process != 0;
    }
    return any;
}

static double count_files(Served served) {
    DIR *folder = opendir(text_of("/proc/%d/fd", (int)served.process));
    require(folder != NULL);
    double count = 0;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        count += entry->d_name[0] != '.';
    }
    closedir(folder);
    return count;
}

static double count_threads(Served served) {
    return served_status(served, "Threads:");
}

static double resident_mb(Served served) {
    return served_status(served, "VmRSS:") / 1024;
}

typedef struct {
    const char *name;
    double (*read)(Served served);
    double *samples; // one a second
} Gauge;

static int compare_samples(const void *first, const void *second) {
    const double difference = *(const double *)first - *(const double *)second;
    return (difference > 0) - (difference < 0);
}

// The sample that this part of the others do not exceed.
static double rank(const double *samples, size_t count, double part) {
    Buffer copy = {0};
    buffer_append(&copy, samples, count * sizeof *samples);
    require(copy.bytes != NULL);
    qsort(copy.bytes, count, sizeof *samples, compare_samples);
    const double found = ((const double *)copy.bytes)[(size_t)(part * (double)(count - 1))];
    buffer_free(&copy);
    return found;
}

static unsigned count_rounds(const Cast *cast, bool good) {
    unsigned rounds = 0;
    for (size_t i = 0; i < cast->count; i++) {
        rounds += cast->players[i].good == good ? cast->players[i].rounds : 0;
    }
    return rounds;
}

enum { GAUGES = 3 };

static void sample(Cast *cast, Served served, const Gauge gauges[GAUGES], size_t seconds) {
    printf("  minute  median (most) %s, %s, %s; good and bad rounds so far\n", gauges[0].name,
           gauges[1].name, gauges[2].name);
    const double start = wall_seconds();
    for (size_t second = 1; second <= seconds; second++) {
        sleep_until(start + (double)second);
        any_plays(cast, served);
        for (size_t i = 0; i < GAUGES; i++) {
            gauges[i].samples[second - 1] = gauges[i].read(served);
        }
        if (second % MINUTE == 0) {
            printf("  %6zu", second / MINUTE);
            for (size_t i = 0; i < GAUGES; i++) {
                const double *minute = gauges[i].samples + second - MINUTE;
                printf("  %6.1f (%5.1f)", rank(minute, MINUTE, 0.5), rank(minute, MINUTE, 1));
            }
            printf("  %6u %6u\n", count_rounds(cast, true), count_rounds(cast, false));
        }
    }
}

// The first quarter is the warm-up. The last is held against the second, by their quiet moments.
static bool report_growth(const Gauge *gauge, size_t seconds) {
    const size_t quarter = seconds / 4;
    const double early = rank(gauge->samples + quarter, quarter, 0.1);
    const double late = rank(gauge->samples + 3 * quarter, quarter, 0.1);
    return bench_row(text_of("growth in %s", gauge->name), 100 * (late / early - 1), AT_MOST,
                     MOST_GROWTH_PERCENT, "%");
}

static bool report_service(const Cast *cast) {
    bool served = true;
    for (const Player *player = cast->players; player < cast->players + cast->count; player++) {
        if (player->good) {
            served &=
                bench_row(text_of("slowest of %u rounds, %s", player->rounds, player->role->name),
                          player->slowest_ms / 1000.0, AT_MOST, SLOWEST_ROUND_SECONDS, "s");
        }
    }
    return served;
}

static void check_writes(const Cast *cast, const Soak *soak, const char *when) {
    unsigned writes = 0;
    for (const Player *player = cast->players; player < cast->players + cast->count; player++) {
        if (player->role->check != NULL) {
            player->role->check(soak, player->role->name, player->rounds);
            writes += player->rounds;
        }
    }
    printf("  all %u acknowledged writes are there %s\n", writes, when);
}

static bool report_files_left(Served served, double before) {
    const Patience patience = patience_begin();
    while (count_files(served) > before && patience_pause(patience)) {
    }
    return bench_row("files left open by the callers", count_files(served) - before, AT_MOST, 0,
                     "files");
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

void bench_soak(void) {
    const size_t seconds = (size_t)bench_soak_minutes * MINUTE;
    Soak soak = {.site = bbs_start(text_of(CONFIG, guest_program("note")))};
    find_ports(&soak);
    const Served served = soak.site.served;
    const double files_before = count_files(served);
    Cast *cast =
        mmap(NULL, sizeof *cast, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    double *samples = calloc(GAUGES * seconds, sizeof *samples);
    require(cast != MAP_FAILED && samples != NULL);
    const Gauge gauges[GAUGES] = {{"resident MB", resident_mb, samples},
                                  {"open files", count_files, samples + seconds},
                                  {"threads", count_threads, samples + 2 * seconds}};
    enlist(cast, &soak, soak_good_roles, true);
    enlist(cast, &soak, soak_bad_roles, false);
    start_players(cast, &soak, wall_seconds() + (double)seconds);
    sample(cast, served, gauges, seconds);
    while (any_plays(cast, served)) {
        sleep(1);
    }

    bool passed = report_service(cast);
    for (size_t i = 0; i < GAUGES; i++) {
        passed &= report_growth(&gauges[i], seconds);
    }
    passed &= report_files_left(served, files_before);
    check_writes(cast, &soak, "at the end");
    served_stop(served);
    site_start_again(&soak.site);
    check_writes(cast, &soak, "after a restart");
    served_stop(soak.site.served);
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    printf("  the server and its callers took %.0f%% of a core\n",
           100 * (seconds_of(used.ru_utime) + seconds_of(used.ru_stime)) / (double)seconds);
    free(samples);
    munmap(cast, sizeof *cast);
    if (!passed) {
        exit(EXIT_FAILURE);
    }
}
