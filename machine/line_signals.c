#include "machine/line_signals.h"

#include "machine/model.h"

static bool alike(const LineInputs *a, const LineInputs *b) {
    return a->carrier == b->carrier && a->data_set_ready == b->data_set_ready &&
           a->clear_to_send == b->clear_to_send && a->ring == b->ring &&
           a->obeys_rts == b->obeys_rts && a->baud_to_guest == b->baud_to_guest &&
           a->baud_from_guest == b->baud_from_guest;
}

void machine_set_line_inputs(Machine *machine, MachineLine line, LineInputs inputs) {
    if (!alike(&machine->lines[line].inputs, &inputs)) {
        machine->lines[line].inputs = inputs;
        machine->model->lines_changed(machine);
    }
}

LineOutputs machine_line_outputs(Machine *machine, MachineLine line) {
    Line *cable = &machine->lines[line];
    const LineOutputs outputs = {
        .dtr = cable->dtr,
        .rts = cable->rts,
        .dtr_fell = cable->dtr_fell,
        .unread =
            byte_queue_size(&cable->to_guest) + machine->model->receiver(machine, line).unread,
    };
    cable->dtr_fell = false;
    return outputs;
}

uint32_t machine_line_baud(const Machine *machine, MachineLine line) {
    const uint64_t cycles = machine->model->receiver(machine, line).bit_cycles;
    return cycles != 0 ? (uint32_t)((machine->model->clock_hz + cycles / 2) / cycles) : 0;
}

void machine_discard_line_input(Machine *machine, MachineLine line) {
    byte_queue_clear(&machine->lines[line].to_guest);
    scheduler_cancel(&machine->scheduler, &machine->lines[line].arrival);
    machine->model->empty_receiver(machine, line);
}

uint8_t *machine_line_memory(Machine *machine, MachineLine line) {
    return machine->lines[line].memory;
}
