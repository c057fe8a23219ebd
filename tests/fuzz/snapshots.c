// A busy machine's snapshot, damaged, loaded and then run; likewise its blueprint, a base image and
// a written track. Input: which machine, which of those, the host's events, then the blows.
#include "machine/media/medium_archive.h"
#include "tests/fuzz/damage.h"
#include "tests/fuzz/host_events.h"
#include "tests/machine/workout.h"

// The others count as snapshots too, which have by far the most fields.
typedef enum { BLUEPRINT, IMAGE, TRACK, SNAPSHOT, PART_CHOICES = 16 } Part;

enum { MOMENTS = 4, CYCLES_BETWEEN_MOMENTS = 150001, CYCLES_AT_LEAST = 4000 };

static const char *const workouts[][2] = {
    {"c", "fast"}, {"t", "fast"}, {"c", "real"}, {"m", "real"}};

typedef struct {
    Guest *guest;
    Buffer snapshots[MOMENTS];
} Sample;

static const Sample *sample_of(size_t index) {
    static Sample samples[ARRAY_LENGTH(workouts)];
    Sample *sample = &samples[index];
    if (sample->guest == NULL) {
        sample->guest = workout_start(workouts[index][0], workouts[index][1]);
        Random random = {index};
        for (int moment = 0; moment < MOMENTS; moment++) {
            workout_feed(sample->guest, &random);
            machine_run(sample->guest->machine, CYCLES_BETWEEN_MOMENTS);
            sample->snapshots[moment] = save_machine(sample->guest->machine, SNAPSHOT_WITH_TRACKS);
        }
    }
    return sample;
}

static void use(Blueprint *blueprint, Machine *machine, Input events) {
    Guest guest = {.blueprint = blueprint, .machine = machine};
    machine_run(machine, CYCLES_AT_LEAST);
    host_events_play(&guest, events, true);
    machine_destroy(guest.machine);
}

static void load_snapshot(const Guest *guest, const Buffer *stored, Input events, Input blows) {
    Buffer bytes = damage(stored, blows);
    Error error;
    Machine *machine = snapshot_restore(guest->blueprint, bytes.bytes, bytes.size, NULL, &error);
    buffer_free(&bytes);
    if (check_outcome(machine != NULL, &error)) {
        use(guest->blueprint, machine, events);
    }
}

static void load_blueprint(const Guest *guest, Input events, Input blows) {
    MediumImage *images[SLOT_COUNT];
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        images[slot] = blueprint_image(guest->blueprint, slot);
    }
    Buffer stored = {0};
    Error error;
    require_ok(blueprint_encode(guest->blueprint, &stored, &error), error);
    Buffer bytes = damage(&stored, blows);
    const MachineOptions host = options_defaults();
    Blueprint *blueprint = blueprint_decode(bytes.bytes, bytes.size, &host, images, &error);
    if (check_outcome(blueprint != NULL, &error)) {
        Machine *machine = machine_create(blueprint, &error);
        require_ok(machine != NULL, error);
        use(blueprint, machine, events);
        blueprint_free(blueprint);
    }
    buffer_free(&stored);
    buffer_free(&bytes);
}

// NULL if the damage was noticed.
static Medium *load_medium(const Medium *sound, Part part, Input blows) {
    Buffer stored = {0};
    Error error;
    size_t track = 0;
    if (part == TRACK && !medium_next_change(sound, 0, &track)) {
        return NULL;
    }
    require_ok(part == TRACK ? medium_track_encode(sound, track, &stored, &error)
                             : medium_image_encode(medium_image(sound), &stored, &error),
               error);
    Buffer bytes = damage(&stored, blows);
    MediumImage *image = part == TRACK ? medium_image_retain(medium_image(sound))
                                       : medium_image_decode(bytes.bytes, bytes.size, &error);
    Medium *medium = check_outcome(image != NULL, &error) ? medium_create(image, &error) : NULL;
    if (part == TRACK) {
        check_outcome(medium_track_decode(medium, bytes.bytes, bytes.size, &error), &error);
    }
    medium_image_release(image);
    buffer_free(&stored);
    buffer_free(&bytes);
    return medium;
}

static void run(Input input) {
    const uint8_t which = input_byte(&input);
    const Sample *sample = sample_of(which % ARRAY_LENGTH(workouts));
    const Guest *guest = sample->guest;
    const Buffer *snapshot = &sample->snapshots[which / ARRAY_LENGTH(workouts) % MOMENTS];
    const uint8_t choice = input_byte(&input);
    const Part part = choice % PART_CHOICES;
    const MediaSlot slot = choice / PART_CHOICES % SLOT_COUNT;
    const Input events = host_events_take(&input);
    if (part >= SNAPSHOT) {
        load_snapshot(guest, snapshot, events, input);
    } else if (part == BLUEPRINT) {
        load_blueprint(guest, events, input);
    } else if (machine_medium(guest->machine, slot) != NULL) {
        Medium *medium = load_medium(machine_medium(guest->machine, slot), part, input);
        if (medium != NULL) {
            Machine *machine = restore_machine(guest->blueprint, snapshot, guest->machine);
            Error error;
            check_outcome(machine_swap_medium(machine, slot, &medium, &error), &error);
            medium_destroy(medium);
            use(guest->blueprint, machine, events);
        }
    }
}

static void seed(Seeds *seeds) {
    static const MediaSlot slots[] = {SLOT_FLOPPY2, SLOT_TAPE, SLOT_HARD_DISK1, SLOT_FLOPPY1};
    for (size_t which = 0; which < ARRAY_LENGTH(workouts) * MOMENTS; which++) {
        const Part parts[] = {SNAPSHOT, (Part)(which / ARRAY_LENGTH(workouts))};
        for (const Part *part = parts; part < parts + ARRAY_LENGTH(parts); part++) {
            const uint8_t bytes[] = {
                (uint8_t)which,
                (uint8_t)(*part + slots[which % ARRAY_LENGTH(slots)] * PART_CHOICES),
                1,
                0x20,
                (uint8_t)(which % HOST_EVENT_COUNT),
                1,
                (uint8_t)(11 + 3 * which),
                1,
                0,
                DAMAGE_ADD,
                0};
            buffer_append(seeds_add(seeds), bytes, sizeof bytes);
        }
    }
}

const FuzzTarget fuzz_snapshots = {"snapshots", 64, 100, seed, run};
