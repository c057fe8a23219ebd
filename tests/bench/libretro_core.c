#include "tests/bench/libretro_core.h"

#include "tests/support/test.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>

// What is needed of version 1 of the libretro API.
enum { API_VERSION = 1, ENVIRONMENT_SET_PIXEL_FORMAT = 10 };

typedef struct {
    const char *path;
    const void *data;
    size_t size;
    const char *meta;
} GameInfo;

typedef struct {
    unsigned width, height, most_width, most_height;
    float aspect_ratio;
    double frames_per_second, sample_rate;
} AvInfo;

typedef void Function(void);

struct LibretroCore {
    void *library;
    AvInfo av;
};

static bool answer_request(unsigned request, void *data) {
    (void)data;
    return request == ENVIRONMENT_SET_PIXEL_FORMAT;
}

static void drop_picture(const void *dots, unsigned width, unsigned height, size_t pitch) {
    (void)dots, (void)width, (void)height, (void)pitch;
}

static void drop_sample(int16_t left, int16_t right) {
    (void)left, (void)right;
}

static size_t drop_samples(const int16_t *samples, size_t count) {
    (void)samples;
    return count;
}

static void poll_nothing(void) {
}

static int16_t press_nothing(unsigned port, unsigned device, unsigned index, unsigned id) {
    (void)port, (void)device, (void)index, (void)id;
    return 0;
}

static Function *entry(const LibretroCore *core, const char *name) {
    const void *address = dlsym(core->library, name);
    if (address == NULL) {
        fail_msg("not a libretro core: it has no %s", name);
    }
    Function *function;
    memcpy(&function, &address, sizeof function);
    return function;
}

static void set_callback(const LibretroCore *core, const char *setter, Function *callback) {
    ((void (*)(Function *))entry(core, setter))(callback);
}

LibretroCore *libretro_core_open(const char *library, const char *content) {
    LibretroCore *core = calloc(1, sizeof *core);
    require(core != NULL);
    core->library = dlopen(library, RTLD_NOW);
    if (core->library == NULL) {
        fail_msg("%s", dlerror());
    }
    require(((unsigned (*)(void))entry(core, "retro_api_version"))() == API_VERSION);
    set_callback(core, "retro_set_environment", (Function *)answer_request);
    set_callback(core, "retro_set_video_refresh", (Function *)drop_picture);
    set_callback(core, "retro_set_audio_sample", (Function *)drop_sample);
    set_callback(core, "retro_set_audio_sample_batch", (Function *)drop_samples);
    set_callback(core, "retro_set_input_poll", poll_nothing);
    set_callback(core, "retro_set_input_state", (Function *)press_nothing);
    entry(core, "retro_init")();
    const GameInfo game = {.path = content};
    require(((bool (*)(const GameInfo *))entry(core, "retro_load_game"))(content ? &game : NULL));
    ((void (*)(AvInfo *))entry(core, "retro_get_system_av_info"))(&core->av);
    return core;
}

void libretro_core_close(LibretroCore *core) {
    entry(core, "retro_unload_game")();
    entry(core, "retro_deinit")();
    dlclose(core->library);
    free(core);
}

void libretro_core_run(LibretroCore *core, double seconds) {
    Function *run_frame = entry(core, "retro_run");
    for (long frames = lround(seconds * core->av.frames_per_second); frames > 0; frames--) {
        run_frame();
    }
}

Buffer libretro_core_state(const LibretroCore *core) {
    const size_t size = ((size_t(*)(void))entry(core, "retro_serialize_size"))();
    uint8_t *bytes = calloc(size, 1);
    require(bytes != NULL);
    require(((bool (*)(void *, size_t))entry(core, "retro_serialize"))(bytes, size));
    Buffer state = {0};
    buffer_append(&state, bytes, size);
    free(bytes);
    return state;
}
