// The CTC, SIO, 8251, 8257 and daisy chain, against their data sheets.
#include "machine/chips/ctc.h"
#include "machine/chips/dma8257.h"
#include "machine/chips/sio.h"
#include "machine/chips/usart8251.h"
#include "tests/machine/bare_clock.h"
#include "tests/support/test.h"

#include <string.h>

enum { BIT_CYCLES = 160, CHARACTER_CYCLES = 10 * BIT_CYCLES }; // 8N1 at x16 of the test clock

typedef struct {
    Scheduler clock;
    bool int_line;
    DaisyChain chain;
    Ctc ctc;
    Sio sio;
    Usart8251 usart;
    Dma8257 dma;

    bool line_blocked;
    char sent[16];
    unsigned dma_requests[DMA8257_CHANNELS];
    char dma_log[32];
    uint8_t memory[256];
} Rig;

static Rig rig;

static void note(char *log, char mark) {
    log[strlen(log)] = mark;
}

static bool sent(void *context, uint8_t byte) {
    (void)context;
    if (!rig.line_blocked) {
        note(rig.sent, (char)byte);
    }
    return !rig.line_blocked;
}

static void pins_changed(void *context) {
    (void)context;
}

static bool requesting(void *context, unsigned channel) {
    (void)context;
    return rig.dma_requests[channel] > 0;
}

static uint8_t read_device(void *context, unsigned channel) {
    (void)context;
    rig.dma_requests[channel]--;
    return (uint8_t)('a' + channel);
}

static void write_device(void *context, unsigned channel, uint8_t value) {
    (void)context;
    rig.dma_requests[channel]--;
    note(rig.dma_log, (char)value);
}

static uint8_t read_memory(void *context, uint16_t address) {
    (void)context;
    return rig.memory[(uint8_t)address];
}

static void write_memory(void *context, uint16_t address, uint8_t value) {
    (void)context;
    rig.memory[(uint8_t)address] = value;
}

static void terminal_count(void *context, unsigned channel) {
    (void)context;
    note(rig.dma_log, (char)('0' + channel));
}

static int set_up(void **state) {
    (void)state;
    const PulseTrain baud_clock = pulse_train_from(0, BIT_CYCLES / 16 * PULSE_PARTS_PER_CYCLE);
    memset(&rig, 0, sizeof rig);
    daisy_init(&rig.chain, &rig.int_line);
    ctc_init(&rig.ctc, &rig.clock, &rig.chain);
    sio_init(&rig.sio, &rig.clock, &rig.chain,
             (SioPins[]){{NULL, sent, pins_changed}, {NULL, sent, pins_changed}});
    sio_set_clock(&rig.sio.channels[SIO_A], baud_clock);
    sio_set_clock(&rig.sio.channels[SIO_B], baud_clock);
    usart8251_init(&rig.usart, &rig.clock, (Usart8251Pins){NULL, sent});
    usart8251_set_clocks(&rig.usart, baud_clock, baud_clock);
    dma8257_init(&rig.dma, &rig.clock,
                 (Dma8257Pins){NULL, requesting, read_device, write_device, read_memory,
                               write_memory, terminal_count});
    dma8257_reset(&rig.dma);
    ctc_write(&rig.ctc, 0, 0x40);
    return 0;
}

static void program_ctc(unsigned channel, uint8_t control, uint8_t constant) {
    ctc_write(&rig.ctc, channel, control);
    ctc_write(&rig.ctc, channel, constant);
}

static void pass(uint64_t cycles) {
    bare_clock_advance(&rig.clock, cycles);
}

static void assert_interrupt(uint8_t vector) {
    assert_true(rig.int_line);
    assert_int_equal(daisy_acknowledge(&rig.chain), vector);
}

TEST(a_timer_interrupts_on_time_and_takes_a_new_constant_at_zero) {
    program_ctc(2, 0x85, 10);
    pass(162);
    assert_false(rig.int_line);
    pass(1);
    assert_interrupt(0x44);
    daisy_saw_reti(&rig.chain);
    program_ctc(2, 0x85, 3);
    pass(16);
    assert_int_equal(ctc_read(&rig.ctc, 2), 9);
    pass(9 * 16);
    assert_int_equal(ctc_read(&rig.ctc, 2), 3);
    ctc_write(&rig.ctc, 2, 0x03);
    pass(100);
    assert_false(rig.int_line);
    assert_int_equal(ctc_read(&rig.ctc, 2), 3);
}

TEST(triggers_count_and_start_on_the_chosen_edge) {
    program_ctc(0, 0xC5, 2);
    program_ctc(1, 0x9D, 1);
    for (int edge = 0; edge < 3; edge++) {
        ctc_set_trigger(&rig.ctc, 0, edge % 2 == 0);
    }
    pass(1000);
    assert_false(rig.int_line);
    ctc_set_trigger(&rig.ctc, 0, false);
    assert_interrupt(0x40);
    daisy_saw_reti(&rig.chain);
    ctc_set_trigger(&rig.ctc, 1, true);
    pass(19);
    assert_interrupt(0x42);
}

TEST(cascaded_counters_match_a_count_of_every_pulse) {
    Random random = {8430};
    for (int round = 0; round < 200; round++) {
        set_up(NULL);
        const uint64_t parts = 96 + random_below(&random, 2000);
        const uint64_t first = 1 + random_below(&random, 256);
        const uint64_t second = 1 + random_below(&random, 256);
        ctc_set_clock(&rig.ctc, 0, pulse_train_from(0, parts));
        program_ctc(0, 0x45, (uint8_t)first);
        program_ctc(1, 0x45, (uint8_t)second);
        for (int look = 0; look < 20; look++) {
            ctc_set_clock(&rig.ctc, 1, ctc_output(&rig.ctc, 0));
            pass(random_below(&random, 300000));
            const uint64_t pulses = rig.clock.now * PULSE_PARTS_PER_CYCLE / parts;
            assert_int_equal(ctc_read(&rig.ctc, 0), (uint8_t)(first - pulses % first));
            assert_int_equal(ctc_read(&rig.ctc, 1), (uint8_t)(second - pulses / first % second));
        }
    }
}

TEST(only_a_higher_source_interrupts_a_handler) {
    for (unsigned channel = 0; channel < CTC_CHANNELS; channel++) {
        program_ctc(channel, 0xC5, 1);
    }
    ctc_pulse_trigger(&rig.ctc, 2);
    assert_interrupt(0x44);
    ctc_pulse_trigger(&rig.ctc, 3);
    ctc_pulse_trigger(&rig.ctc, 2);
    assert_false(rig.int_line);
    ctc_pulse_trigger(&rig.ctc, 0);
    assert_interrupt(0x40);
    daisy_saw_reti(&rig.chain);
    assert_false(rig.int_line);
    daisy_saw_reti(&rig.chain);
    assert_interrupt(0x44);
    daisy_saw_reti(&rig.chain);
    assert_interrupt(0x46);
}

static void write_register(SioChannel *channel, uint8_t number, uint8_t value) {
    sio_write_control(channel, number);
    sio_write_control(channel, value);
}

// 8N1 with auto enables, and vectors from E0 that status affects.
static SioChannel *open_sio(SioChannelName name, uint8_t wr1) {
    write_register(&rig.sio.channels[SIO_B], 2, 0xE0);
    write_register(&rig.sio.channels[SIO_B], 1, 0x04);
    SioChannel *channel = &rig.sio.channels[name];
    write_register(channel, 4, 0x44);
    write_register(channel, 3, 0xE1);
    write_register(channel, 5, 0xEA);
    write_register(channel, 1, wr1);
    return channel;
}

TEST(the_sio_sends_at_its_baud_rate_while_clear_to_send) {
    SioChannel *channel = open_sio(SIO_B, 0xC6);
    sio_write_data(channel, 'a');
    assert_interrupt(0xE0);
    sio_write_data(channel, 'b');
    daisy_saw_reti(&rig.chain);
    assert_false(sio_ready(channel) || rig.int_line);
    sio_set_cts(channel, false);
    pass(CHARACTER_CYCLES - 1);
    assert_string_equal(rig.sent, "");
    pass(5 * CHARACTER_CYCLES);
    assert_string_equal(rig.sent, "a");
    sio_set_cts(channel, true);
    assert_true(sio_ready(channel) && rig.int_line);
    sio_write_control(channel, 0x28);
    assert_false(rig.int_line);
    pass(CHARACTER_CYCLES);
    assert_string_equal(rig.sent, "ab");
}

TEST(first_character_mode_interrupts_once_until_rearmed) {
    SioChannel *channel = open_sio(SIO_B, 0x0C);
    sio_receive(channel, 'x');
    sio_receive(channel, 'y');
    assert_interrupt(0xE4);
    assert_int_equal(sio_read_data(channel), 'x');
    daisy_saw_reti(&rig.chain);
    assert_false(rig.int_line);
    assert_false(sio_control_write_repeats(channel, 0x20));
    sio_write_control(channel, 0x20);
    assert_interrupt(0xE4);
    assert_int_equal(sio_read_data(channel), 'y');
}

TEST(a_fourth_character_overruns_the_sio) {
    SioChannel *channel = open_sio(SIO_A, 0x18);
    for (uint8_t byte = 1; byte <= 4; byte++) {
        sio_receive(channel, byte);
    }
    assert_interrupt(0xEE);
    sio_write_control(channel, 1);
    assert_int_equal(sio_read_control(channel) & 0x20, 0x20);
    assert_int_equal(sio_read_data(channel), 1);
    assert_int_equal(sio_read_data(channel), 2);
    assert_int_equal(sio_read_data(channel), 4);
    sio_write_control(channel, 0x30);
    sio_write_control(channel, 0x38);
    assert_false(rig.int_line);
    sio_receive(channel, 5);
    assert_interrupt(0xEC);
}

TEST(the_8251_resets_from_any_state_and_waits_for_a_blocked_line) {
    const uint8_t set_up_7n1[] = {0, 0, 0, 0x40, 0x4A, 0x27};
    for (int again = 0; again < 2; again++) {
        for (size_t i = 0; i < sizeof set_up_7n1; i++) {
            usart8251_write_control(&rig.usart, set_up_7n1[i]);
        }
        assert_int_equal(usart8251_read_status(&rig.usart), 0x85);
    }
    rig.line_blocked = true;
    usart8251_write_data(&rig.usart, 0x80 | 'p');
    usart8251_write_data(&rig.usart, 'q');
    pass(10 * CHARACTER_CYCLES);
    assert_int_equal(usart8251_read_status(&rig.usart), 0x80);
    rig.line_blocked = false;
    transmitter_retry(&rig.usart.transmitter);
    pass(9 * BIT_CYCLES - 1);
    assert_string_equal(rig.sent, "p");
    pass(1);
    assert_string_equal(rig.sent, "pq");
}

static void program_dma(unsigned channel, uint16_t address, uint16_t count) {
    const uint16_t words[] = {address, count};
    for (unsigned i = 0; i < 4; i++) {
        dma8257_write(&rig.dma, channel * 2 + i / 2, (uint8_t)(words[i / 2] >> i % 2 * 8));
    }
}

TEST(dma_serves_by_priority_and_stops_at_terminal_count) {
    memcpy(rig.memory + 16, "xyz", 4);
    program_dma(3, 16, 0x8001);
    program_dma(1, 0, 0x4002);
    rig.dma_requests[1] = rig.dma_requests[3] = 9;
    dma8257_write(&rig.dma, 8, 0x4A);
    assert_string_equal(rig.memory, "bbb");
    assert_string_equal(rig.dma_log, "1xy3");
    assert_int_equal(rig.clock.now, 5 * 4);
    assert_int_equal(dma8257_read(&rig.dma, 3), 0xFF);
    assert_int_equal(dma8257_read(&rig.dma, 3), 0x7F);
    assert_int_equal(dma8257_read(&rig.dma, 8), 0x0A);
    assert_int_equal(dma8257_read(&rig.dma, 8), 0);
}

TEST(dma_rotates_and_auto_loads) {
    memcpy(rig.memory, "ABxy", 5);
    dma8257_write(&rig.dma, 8, 0x80);
    program_dma(0, 0, 0x8007);
    program_dma(2, 2, 0x8001);
    rig.dma_requests[0] = 2;
    rig.dma_requests[2] = 3;
    dma8257_write(&rig.dma, 8, 0xD5);
    assert_string_equal(rig.dma_log, "AxBy2x");
}

TEST(a_request_that_never_drops_does_not_hold_the_host) {
    program_dma(0, 0, 0x7FFF);
    rig.dma_requests[0] = UINT32_MAX;
    dma8257_write(&rig.dma, 8, 0x01);
    assert_in_range(rig.clock.now, 4, 10000);
    assert_true(scheduler_next_due(&rig.clock) == rig.clock.now + 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_timer_interrupts_on_time_and_takes_a_new_constant_at_zero, set_up),
        cmocka_unit_test_setup(triggers_count_and_start_on_the_chosen_edge, set_up),
        cmocka_unit_test(cascaded_counters_match_a_count_of_every_pulse),
        cmocka_unit_test_setup(only_a_higher_source_interrupts_a_handler, set_up),
        cmocka_unit_test_setup(the_sio_sends_at_its_baud_rate_while_clear_to_send, set_up),
        cmocka_unit_test_setup(first_character_mode_interrupts_once_until_rearmed, set_up),
        cmocka_unit_test_setup(a_fourth_character_overruns_the_sio, set_up),
        cmocka_unit_test_setup(the_8251_resets_from_any_state_and_waits_for_a_blocked_line, set_up),
        cmocka_unit_test_setup(dma_serves_by_priority_and_stops_at_terminal_count, set_up),
        cmocka_unit_test_setup(dma_rotates_and_auto_loads, set_up),
        cmocka_unit_test_setup(a_request_that_never_drops_does_not_hold_the_host, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
