#include "machine/p2000tm/serial_cartridge.h"

#include "machine/hardware.h"

enum {
    FLOATING_BUS = 0xFF,
    PORT_GROUP = 0xF0,
    PORT_USART = 0x40,     // even: data; odd: control and status
    PORT_MODEM_STATUS = 1, // of the P2174's four ports from 60
    MODEM_RING = 0x04,     // that these two are active low is a guess
    MODEM_CARRIER = 0x08,
    SEND_AT_1200 = 0x40, // in the P2171's port 60
    DIVISOR_1200 = 130,  // from the processor's clock to 16 times the baud rate
};

static PulseTrain clock_for(unsigned baud) {
    return pulse_train_from(0, DIVISOR_1200 * PULSE_PARTS_PER_CYCLE * 1200U / baud);
}

static bool sent(void *context, uint8_t byte) {
    SerialCartridge *cartridge = context;
    return cartridge->looped_back || line_send(cartridge->line, byte);
}

static void arrive(void *context) {
    SerialCartridge *cartridge = context;
    usart8251_receive(&cartridge->usart, byte_queue_pop(&cartridge->line->to_guest), false);
}

static void received_from_plug(void *context, uint8_t byte, bool framing_error) {
    SerialCartridge *cartridge = context;
    usart8251_receive(&cartridge->usart, byte, framing_error);
}

static LineInputs inputs_of(const SerialCartridge *cartridge) {
    return cartridge->looped_back ? LINE_INPUTS_ALL_ON : cartridge->line->inputs;
}

// The P2171 ignores CTS while it sends on the slow channel.
static void follow_inputs(SerialCartridge *cartridge) {
    const LineInputs inputs = inputs_of(cartridge);
    const bool back_channel =
        cartridge->kind == SERIAL_VIEWDATA &&
        cartridge->usart.transmit_clock.period_parts == clock_for(75).period_parts;
    usart8251_set_inputs(&cartridge->usart, inputs.clear_to_send || back_channel,
                         inputs.data_set_ready);
}

static void follow_receiver(SerialCartridge *cartridge) {
    const Usart8251 *usart = &cartridge->usart;
    line_drive(cartridge->line, usart8251_dtr(usart), usart8251_rts(usart));
    bit_receiver_set_format(&cartridge->rxd, usart8251_receive_bit_cycles(usart),
                            usart8251_frame_bits(usart));
    line_pace_arrival(cartridge->line, cartridge->scheduler, usart8251_receive_cycles(usart));
}

void serial_cartridge_init(SerialCartridge *cartridge, Scheduler *scheduler, Line *line,
                           const MachineOptions *options) {
    *cartridge = (SerialCartridge){.kind = hardware_serial_cartridge(options),
                                   .switched_baud = options->baud,
                                   .line = line,
                                   .scheduler = scheduler};
    usart8251_init(&cartridge->usart, scheduler, (Usart8251Pins){cartridge, sent});
    bit_receiver_init(&cartridge->rxd, scheduler, (BitReceiverPins){cartridge, received_from_plug});
    event_init(&line->arrival, arrive, cartridge);
}

void serial_cartridge_reset(SerialCartridge *cartridge) {
    const bool viewdata = cartridge->kind == SERIAL_VIEWDATA;
    usart8251_reset(&cartridge->usart);
    usart8251_set_clocks(&cartridge->usart, clock_for(viewdata ? 75 : cartridge->switched_baud),
                         clock_for(viewdata ? 1200 : cartridge->switched_baud));
    follow_inputs(cartridge);
    follow_receiver(cartridge);
}

static uint8_t read_modem_status(const SerialCartridge *cartridge) {
    const LineInputs inputs = inputs_of(cartridge);
    return (uint8_t) ~((inputs.carrier ? MODEM_CARRIER : 0) | (inputs.ring ? MODEM_RING : 0));
}

uint8_t serial_cartridge_read(SerialCartridge *cartridge, uint8_t port) {
    if (cartridge->kind == SERIAL_NONE) {
        return FLOATING_BUS;
    }
    if ((port & PORT_GROUP) != PORT_USART) {
        return cartridge->kind == SERIAL_V24 && port % 4 == PORT_MODEM_STATUS
                   ? read_modem_status(cartridge)
                   : FLOATING_BUS;
    }
    if (port % 2 != 0) {
        return usart8251_read_status(&cartridge->usart);
    }
    const uint8_t byte = usart8251_read_data(&cartridge->usart);
    follow_receiver(cartridge);
    return byte;
}

bool serial_cartridge_read_repeats(const SerialCartridge *cartridge, uint8_t port) {
    return (port & PORT_GROUP) != PORT_USART ||
           (port % 2 != 0 && transmitter_cycles_left(&cartridge->usart.transmitter) == 0);
}

void serial_cartridge_write(SerialCartridge *cartridge, uint8_t port, uint8_t value) {
    Usart8251 *usart = &cartridge->usart;
    if (cartridge->kind == SERIAL_NONE) {
        return;
    }
    if ((port & PORT_GROUP) != PORT_USART) {
        if (cartridge->kind == SERIAL_VIEWDATA) {
            usart8251_set_clocks(usart, clock_for((value & SEND_AT_1200) != 0 ? 1200 : 75),
                                 usart->receive_clock);
            follow_inputs(cartridge);
        }
    } else if (port % 2 != 0) {
        usart8251_write_control(usart, value);
        follow_receiver(cartridge);
    } else {
        usart8251_write_data(usart, value);
    }
}

void serial_cartridge_line_changed(SerialCartridge *cartridge) {
    follow_inputs(cartridge);
    transmitter_retry(&cartridge->usart.transmitter);
    follow_receiver(cartridge);
}

void serial_cartridge_snapshot(SerialCartridge *cartridge, Stream *stream) {
    stream_begin(stream, "SLT2");
    usart8251_snapshot(&cartridge->usart, stream);
    bit_receiver_snapshot(&cartridge->rxd, stream);
    stream_end(stream);
}
