// A whole machine inside the test program, driven as `p2000 run` drives one.
#pragma once

#include "machine/machine.h"
#include "machine/script.h"

typedef struct {
    Blueprint *blueprint;
    Machine *machine;
    Script script;
    Buffer printed; // all that reached the printer
    Buffer sent;    // all that left by the serial line
} Guest;

// Machine options as on the command line, ended by NULL.
Guest *guest_start(const char *const *options);
#define GUEST(...) guest_start((const char *const[]){__VA_ARGS__, NULL})
void guest_stop(Guest *guest);

// Text with the escapes of --type.
void guest_type(Guest *guest, const char *text);
void guest_run(Guest *guest, double seconds);

// Fail, showing the screen, unless the text appears within 120 or `seconds` emulated seconds.
void guest_wait(Guest *guest, const char *text);
void guest_wait_for(Guest *guest, const char *text, double seconds);

// Waits up to ten emulated minutes for the question, lets the program settle, and types.
void guest_answer(Guest *guest, const char *question, const char *keys);

// Types a line and Enter, then runs until the cursor rests after a new prompt such as "A>".
void guest_command(Guest *guest, const char *line);
// The same, and fails unless the screen then shows the text.
void guest_expect(Guest *guest, const char *line, const char *text);

// Returns what was in the drive. Either may be NULL.
Medium *guest_swap(Guest *guest, MediaSlot slot, Medium *medium);
// A floppy or tape image takes the place of what was in the drive.
void guest_insert(Guest *guest, MediaSlot slot, const char *path);

// Fails unless the serial line has carried just these bytes a moment from now. Stops the guest.
void guest_finish_having_sent(Guest *guest, const char *bytes, size_t size);

// The screen as `p2000 run` prints it. The string lasts until the program ends.
const char *guest_screen(const Guest *guest);

#define PHILIPS_ROM original_path("p2000c-emulator/tools/ipldump/IPLDUMP.BIN")
#define PHILIPS_MONITOR original_path("M2000/P2000ROM.bin")
#define PHILIPS_BASIC original_path("software/cartridges/BASICNL1.1.bin")
