#include "machine/line_signals.h"
#include "server/clock.h"
#include "server/lines/cable_parts.h"

#include <assert.h>
#include <string.h>

// In the guest's time: how long a line counts as active after a byte, which is also how long a
// caller who has said all is kept on for an answer.
// A guest that holds the caller back with RTS is at work on one, and gets longer.
enum { ACTIVE_MS = 1000, HELD_BACK_MS = 100000 };

enum { SHORTEST_DROP_MS = 500 }; // of a wire's carrier

// A guest may be silent this long at full speed. Then its party gets so much of the host's time.
enum { FREE_SILENCE_MS = 250 };
static const uint64_t ANSWER_NS = SECOND_NS;

// The modem's settings, as the machine keeps them in its snapshots.
typedef struct {
    uint8_t version; // 0 if there are none
    HayesProfile active;
    HayesProfile stored;
} ModemMemory;
enum { MEMORY_VERSION = 1 };
static_assert(sizeof(ModemMemory) <= LINE_MEMORY_SIZE, "the machine must have room for it");

static uint64_t guest_ms(const Machine *machine) {
    return machine_cycles(machine) / (machine_clock_hz(machine) / 1000);
}

// A byte that passes from a side with or without 7E1 to another.
static uint8_t convert(uint8_t byte, bool from_parity, bool to_parity) {
    const uint8_t data = from_parity || to_parity ? byte & 0x7F : byte;
    return to_parity && __builtin_parity(data) != 0 ? data | 0x80 : data;
}

static bool give_byte(const Cable *cable, Machine *machine, uint8_t byte, bool with_parity) {
    const uint8_t given = convert(byte, with_parity, cable->spec->guest_parity);
    return machine_write_line(machine, cable->line, &given, 1) == 1;
}

// Returns how many bytes moved, as do the next two.
static size_t give_replies(Cable *cable, Machine *machine) {
    ByteQueue *replies = &cable->modem.replies;
    size_t count = 0;
    for (; byte_queue_size(replies) > 0 &&
           give_byte(cable, machine, replies->bytes[replies->head], false);
         count++) {
        byte_queue_pop(replies);
    }
    cable->replies_since_data += count;
    return count;
}

static size_t give_data(Cable *cable, Machine *machine) {
    Buffer *data = &cable->to_guest;
    size_t count = 0;
    while (count < data->size &&
           give_byte(cable, machine, data->bytes[count], cable->spec->peer_parity)) {
        count++;
    }
    if (count > 0) {
        cable->replies_since_data = 0;
        buffer_consume(data, count);
    }
    if (data->size == 0) {
        buffer_free(data);
    }
    return count;
}

static size_t take_from_guest(Cable *cable, Machine *machine) {
    const LineSpec *spec = cable->spec;
    uint8_t bytes[BYTE_QUEUE_CAPACITY];
    const size_t count = machine_read_line(machine, cable->line, bytes, sizeof bytes);
    if (count > 0) {
        cable->modem.baud = machine_line_baud(machine, cable->line);
    }
    for (size_t i = 0; i < count; i++) {
        const uint8_t byte = convert(bytes[i], spec->guest_parity, false);
        if (!cable->has_modem || hayes_from_guest(&cable->modem, byte)) {
            buffer_append_byte(&cable->to_party, convert(byte, false, spec->peer_parity));
        }
    }
    return count;
}

static bool party_is_behind(const Cable *cable) {
    return cable->to_party.size >= CABLE_BACKLOG_BYTES;
}

static LineInputs basic_inputs(const Cable *cable) {
    LineInputs inputs = LINE_INPUTS_ALL_ON;
    inputs.obeys_rts = cable->spec->handshake;
    inputs.baud_to_guest = cable->spec->baud_to_guest;
    inputs.baud_from_guest = cable->spec->baud_from_guest;
    return inputs;
}

// It outlasts the bytes that came with it. The far end has its own time, so any drop is made long
// enough to be seen.
static bool wire_carrier(Cable *cable, bool bytes_on_the_way) {
    if (cable->had_carrier && bytes_on_the_way) {
        return true;
    }
    if (cable->had_carrier && cable->far_end.dtr_fell) {
        cable->carrier_down_until_ms = cable->served_ms + SHORTEST_DROP_MS;
    }
    cable->far_end.dtr_fell = false;
    cable->had_carrier = cable->far_end.dtr && cable->served_ms >= cable->carrier_down_until_ms;
    return cable->had_carrier;
}

// Each of these returns whether bytes moved.
static bool serve_wire(Cable *cable, Machine *machine, LineOutputs outputs) {
    const size_t given = give_data(cable, machine);
    const size_t taken = party_is_behind(cable) ? 0 : take_from_guest(cable, machine);
    LineInputs inputs = basic_inputs(cable);
    if (cable->spec->handshake) {
        inputs.carrier = wire_carrier(cable, given + cable->to_guest.size + outputs.unread > 0);
        inputs.data_set_ready = inputs.carrier;
        inputs.clear_to_send = cable->far_end.rts;
    }
    machine_set_line_inputs(machine, cable->line, inputs);
    return given + taken > 0;
}

// What is left of a call goes, unless the guest has read all but the modem's own words.
static void discard_stale_input(Cable *cable, Machine *machine, size_t unread) {
    if (cable->modem.stale_input || (cable->discard_due && unread > cable->replies_since_data)) {
        machine_discard_line_input(machine, cable->line);
    }
    cable->modem.stale_input = cable->discard_due = false;
}

static size_t listen_to_guest(Cable *cable, Machine *machine, LineOutputs outputs, uint64_t ms) {
    Hayes *modem = &cable->modem;
    if (modem->caller_waiting) {
        modem->baud = machine_line_baud(machine, cable->line);
    }
    // A guest that is being held back is not pausing before an escape.
    const bool held = party_is_behind(cable) && modem->mode == HAYES_ONLINE;
    hayes_advance(modem, held ? 0 : (uint32_t)ms);
    const size_t taken = held && !outputs.dtr_fell ? 0 : take_from_guest(cable, machine);
    if (outputs.dtr_fell) {
        hayes_set_dtr(modem, true);
        hayes_set_dtr(modem, false);
    }
    hayes_set_dtr(modem, outputs.dtr);
    if (taken > 0) {
        const ModemMemory memory = {MEMORY_VERSION, modem->active, modem->stored};
        memcpy(machine_line_memory(machine, cable->line), &memory, sizeof memory);
    }
    return taken;
}

static bool serve_modem(Cable *cable, Machine *machine, LineOutputs outputs, uint64_t now_ms) {
    Hayes *modem = &cable->modem;
    const bool was_connected = hayes_is_connected(modem);
    size_t moved = listen_to_guest(cable, machine, outputs, now_ms - cable->served_ms);
    cable->answered = cable->answered || hayes_is_connected(modem) || cable->to_party.size > 0;
    cable_settle(cable);
    discard_stale_input(cable, machine, outputs.unread);
    moved += give_replies(cable, machine);
    if (modem->mode == HAYES_ONLINE && byte_queue_size(&modem->replies) == 0) {
        moved += give_data(cable, machine);
    }
    LineInputs inputs = basic_inputs(cable);
    inputs.carrier = hayes_dcd(modem);
    inputs.data_set_ready = hayes_dsr(modem);
    inputs.ring = hayes_ri(modem);
    machine_set_line_inputs(machine, cable->line, inputs);

    const bool active = moved > 0 || was_connected != hayes_is_connected(modem);
    const bool held_back = cable->spec->handshake && !outputs.rts;
    if (cable->input_ended && hayes_is_connected(modem) && !active && !party_is_behind(cable) &&
        now_ms - cable->moved_ms >= (held_back ? HELD_BACK_MS : ACTIVE_MS)) {
        hayes_party_left(modem);
        cable_settle(cable);
    }
    return active;
}

static void note_movement(Cable *cable, uint64_t now_ms) {
    cable->moved_ms = now_ms;
    cable->moved_ns = uv_hrtime();
}

void cable_serve(Cable *cable, Machine *machine) {
    const uint64_t now_ms = guest_ms(machine);
    const LineOutputs outputs = machine_line_outputs(machine, cable->line);
    if (outputs.unread != cable->unread || (outputs.rts && !cable->guest.rts)) {
        cable->unread = outputs.unread;
        note_movement(cable, now_ms);
    }
    uv_mutex_lock(&cable->lock);
    const bool signalled =
        outputs.dtr != cable->guest.dtr || outputs.rts != cable->guest.rts || outputs.dtr_fell;
    cable->guest = (Handshake){outputs.dtr, outputs.rts, outputs.dtr_fell || cable->guest.dtr_fell};
    const bool moved = cable->has_modem ? serve_modem(cable, machine, outputs, now_ms)
                                        : serve_wire(cable, machine, outputs);
    const bool over = cable->call_over;
    cable->dialling = cable->modem.mode == HAYES_DIALLING;
    cable->has_party = cable->has_modem ? cable->modem.mode == HAYES_ONLINE && !cable->input_ended
                                        : !cable->spec->bare;
    uv_mutex_unlock(&cable->lock);
    cable->served_ms = now_ms;
    if (moved) {
        note_movement(cable, now_ms);
    }
    if (moved || signalled || over) {
        uv_async_send(&cable->moved);
    }
}

bool cable_is_active(const Cable *cable) {
    return cable->served_ms - cable->moved_ms < ACTIVE_MS || cable_awaits_party(cable);
}

bool cable_awaits_party(const Cable *cable) {
    return cable->dialling ||
           (cable->has_party && cable->served_ms - cable->moved_ms >= FREE_SILENCE_MS &&
            uv_hrtime() - cable->moved_ns < ANSWER_NS);
}

void cable_plug(Cable *cable, Machine *machine) {
    cable->served_ms = cable->carrier_down_until_ms = guest_ms(machine);
    note_movement(cable, cable->served_ms);
    if (cable->has_modem) {
        cable_hang_up(cable);
        ModemMemory memory;
        memcpy(&memory, machine_line_memory(machine, cable->line), sizeof memory);
        if (memory.version == MEMORY_VERSION) {
            cable->modem.active = memory.active;
            cable->modem.stored = memory.stored;
        }
        cable->modem.stale_input = true;
        // It may have been saved in a call.
        cable->modem.had_call = cable->modem.unaware = machine_cycles(machine) > 0;
    }
    cable_serve(cable, machine);
    uv_async_send(&cable->moved);
}
