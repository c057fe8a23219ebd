#include "machine/machine.h"

#include "machine/model.h"
#include "protocol/pages.h"

const Model *model_find(MachineModel model) {
    static const Model *const models[] = {
        [MODEL_C] = &p2000c_model, [MODEL_T] = &p2000t_model, [MODEL_M] = &p2000m_model};
    return models[model];
}

static bool assemble(Machine *machine, Error *error) {
    if (!machine->model->init(machine)) {
        return error_no_memory(error);
    }
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        MediumImage *image = blueprint_image(machine->blueprint, slot);
        if (image == NULL) {
            continue;
        }
        machine->media[slot] = medium_create(image, error);
        if (machine->media[slot] == NULL) {
            return false;
        }
        medium_set_write_protected(machine->media[slot],
                                   blueprint_options(machine->blueprint)->read_only[slot]);
        machine->model->medium_changed(machine, slot);
    }
    return true;
}

Machine *machine_create(const Blueprint *blueprint, Error *error) {
    const Model *model = model_find(blueprint_options(blueprint)->model);
    Machine *machine = pages_allocate(model->struct_size);
    if (machine == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    machine->model = model;
    machine->blueprint = blueprint;
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        machine->lines[line].inputs = LINE_INPUTS_ALL_ON;
    }
    if (!assemble(machine, error)) {
        machine_destroy(machine);
        return NULL;
    }
    machine_reset(machine);
    return machine;
}

void machine_keep_blueprint(Machine *machine, Blueprint *blueprint) {
    machine->kept_blueprint = blueprint;
}

void machine_destroy(Machine *machine) {
    if (machine == NULL) {
        return;
    }
    machine->model->destroy(machine);
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        medium_destroy(machine->media[slot]);
    }
    blueprint_free(machine->kept_blueprint);
    pages_free(machine, machine->model->struct_size);
}

void machine_reset(Machine *machine) {
    machine->keys.count = 0;
    z80_reset(&machine->cpu);
    machine->model->reset(machine);
}

void machine_run(Machine *machine, uint64_t cycles) {
    machine->cycles_asked += cycles;
    if (machine->model->run_until != NULL) {
        machine->model->run_until(machine, machine->cycles_asked);
    } else {
        z80_run_until(&machine->cpu, machine->cycles_asked);
    }
}

uint64_t machine_cycles(const Machine *machine) {
    return machine->cycles_asked;
}

uint32_t machine_clock_hz(const Machine *machine) {
    return machine->model->clock_hz;
}

bool machine_type(Machine *machine, Key key) {
    const bool has_matrix = machine->model->is_typing != NULL;
    if (!has_matrix && (key & KEY_RELEASE) != 0) {
        return true;
    }
    if (!key_queue_push(&machine->keys, has_matrix ? key : key & ~(Key)KEY_PRESS)) {
        return false;
    }
    machine->model->keys_added(machine);
    return true;
}

bool machine_keys_waiting(const Machine *machine) {
    return machine->keys.count > 0 ||
           (machine->model->is_typing != NULL && machine->model->is_typing(machine));
}

uint32_t machine_screen_revision(Machine *machine) {
    return machine->model->screen_revision(machine);
}

void machine_read_screen(const Machine *machine, Screen *screen) {
    machine->model->read_screen(machine, screen);
}

void machine_draw_flash(const Machine *machine, bool dark, Picture *picture) {
    machine->model->draw_picture(machine, dark, picture);
}

void machine_draw_picture(const Machine *machine, Picture *picture) {
    const Model *model = machine->model;
    model->draw_picture(machine, model->flash_is_dark != NULL && model->flash_is_dark(machine),
                        picture);
}

void machine_observe_screen(Machine *machine, ScreenObserver observer) {
    machine->model->observe_screen(machine, observer);
}

void machine_listen(Machine *machine, BeeperEdges *edges) {
    machine->listener = edges;
}

unsigned machine_take_drive_lights(Machine *machine) {
    return machine->model->take_disk_lights(machine) |
           (machine_tape_is_moving(machine) ? 1U << SLOT_TAPE : 0);
}

const Board *machine_board(const Machine *machine) {
    return machine->model->board != NULL ? machine->model->board(machine) : NULL;
}

Medium *machine_medium(Machine *machine, MediaSlot slot) {
    return machine->media[slot];
}

bool machine_swap_medium(Machine *machine, MediaSlot slot, Medium **medium, Error *error) {
    const MachineOptions *options = blueprint_options(machine->blueprint);
    if (*medium == NULL
            ? !options_check_slot(options, slot, error)
            : !blueprint_check_medium(machine->blueprint, slot, medium_kind(*medium), error)) {
        return false;
    }
    Medium *old = machine->media[slot];
    machine->media[slot] = *medium;
    *medium = old;
    if (slot == SLOT_TAPE) {
        machine->tape_side = TAPE_SIDE_A;
    }
    machine->model->medium_changed(machine, slot);
    return true;
}

bool machine_turn_tape(Machine *machine, Error *error) {
    if (machine->media[SLOT_TAPE] == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "there is no tape to turn over");
    }
    machine->tape_side = machine->tape_side == TAPE_SIDE_A ? TAPE_SIDE_B : TAPE_SIDE_A;
    machine->model->medium_changed(machine, SLOT_TAPE);
    return true;
}

TapeSide machine_tape_side(const Machine *machine) {
    return machine->tape_side;
}

bool machine_tape_is_moving(const Machine *machine) {
    return machine->media[SLOT_TAPE] != NULL && machine->model->tape_is_moving(machine);
}

bool machine_wants_haste(const Machine *machine) {
    return machine_tape_is_moving(machine) &&
           blueprint_options(machine->blueprint)->media_timing == MEDIA_TIMING_FAST;
}

bool machine_set_plug(Machine *machine, TestPlug plug, Error *error) {
    if (machine->model->set_plug == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "a %s takes no test plug", machine->model->name);
    }
    machine->model->set_plug(machine, plug);
    return true;
}

void machine_connect_line(Machine *machine, MachineLine line, bool connected) {
    machine->lines[line].connected = connected;
    if (!connected) {
        byte_queue_clear(&machine->lines[line].from_guest);
    }
    machine->model->lines_changed(machine);
}

size_t machine_read_line(Machine *machine, MachineLine line, uint8_t *bytes, size_t capacity) {
    ByteQueue *queue = &machine->lines[line].from_guest;
    size_t count = 0;
    while (count < capacity && byte_queue_size(queue) > 0) {
        bytes[count++] = byte_queue_pop(queue);
    }
    if (count > 0) {
        machine->model->lines_changed(machine);
    }
    return count;
}

size_t machine_write_line(Machine *machine, MachineLine line, const uint8_t *bytes, size_t size) {
    size_t count = 0;
    while (count < size && byte_queue_push(&machine->lines[line].to_guest, bytes[count])) {
        count++;
    }
    if (count > 0) {
        machine->model->lines_changed(machine);
    }
    return count;
}
