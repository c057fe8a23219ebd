// The cartridges for slot 2, both an 8251 at ports 40 and 41: the P2174 V24 interface, whose baud
// rate is set by switches, and the P2171 viewdata interface, which receives at 1200 baud and sends
// at 1200 or 75. Their line goes to the host, or through the loop-back plug to the printer socket.
#pragma once

#include "machine/chips/bit_receiver.h"
#include "machine/chips/usart8251.h"
#include "machine/line.h"
#include "machine/options.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    SerialCartridgeKind kind;
    uint16_t switched_baud;
    bool looped_back;
    Usart8251 usart;
    BitReceiver rxd; // from the plug
    Line *line;
    Scheduler *scheduler;
} SerialCartridge;

// `--serial` brings the P2174 if no cartridge was named.
void serial_cartridge_init(SerialCartridge *cartridge, Scheduler *scheduler, Line *line,
                           const MachineOptions *options);
void serial_cartridge_reset(SerialCartridge *cartridge);

// Ports 40-4F and 60-6F.
uint8_t serial_cartridge_read(SerialCartridge *cartridge, uint8_t port);
void serial_cartridge_write(SerialCartridge *cartridge, uint8_t port, uint8_t value);

// Whether reading that port changes nothing, and gives the same until the next event.
bool serial_cartridge_read_repeats(const SerialCartridge *cartridge, uint8_t port);

// The host has moved bytes or changed signals on the line.
void serial_cartridge_line_changed(SerialCartridge *cartridge);

void serial_cartridge_snapshot(SerialCartridge *cartridge, Stream *stream);
