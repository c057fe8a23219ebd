// A kind of machine with its files read and checked: the ROM and the base image of each medium.
// It never changes once loaded, so any number of machines on any threads can be made from it.
#pragma once

#include "machine/media/cartridge.h"
#include "machine/media/medium.h"
#include "machine/options.h"
#include "protocol/error.h"

typedef struct Blueprint Blueprint;

// The strings in `options` must outlive the blueprint.
Blueprint *blueprint_load(const MachineOptions *options, Error *error);

// Appends all of it but the images: the options that shape the hardware, the write-protect tabs,
// the ROM and the cartridge. So a stored machine outlives its files and the built-in firmware.
bool blueprint_encode(const Blueprint *blueprint, Buffer *bytes, Error *error);

// From those bytes, which are untrusted. `host` gives the speed, serial and printer options, and
// its strings must outlive the blueprint. It takes a reference to each image that is not NULL.
Blueprint *blueprint_decode(const uint8_t *bytes, size_t size, const MachineOptions *host,
                            MediumImage *const images[SLOT_COUNT], Error *error);

// A copy with another cartridge and no media. It borrows the same strings.
Blueprint *blueprint_with_cartridge(const Blueprint *original, const Cartridge *cartridge,
                                    Error *error);

// Only after its last machine is destroyed.
void blueprint_free(Blueprint *blueprint);

const MachineOptions *blueprint_options(const Blueprint *blueprint);

// The ROM's bytes: as many as the model has.
const uint8_t *blueprint_rom(const Blueprint *blueprint);

const Cartridge *blueprint_cartridge(const Blueprint *blueprint);

// What a new machine has in a slot, or NULL. The blueprint keeps its reference.
MediumImage *blueprint_image(const Blueprint *blueprint, MediaSlot slot);

MediumKind media_slot_kind(MachineModel model, MediaSlot slot);

// Whether its machines have this drive, and the drive takes this kind of medium.
bool blueprint_check_medium(const Blueprint *blueprint, MediaSlot slot, MediumKind kind,
                            Error *error);
