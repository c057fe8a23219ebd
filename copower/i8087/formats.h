// The 8087's seven data types: from bits to working numbers, and back with rounding.
#pragma once

#include "copower/i8087/context.h"

enum { FLOAT80_SIGN = 0x8000, FLOAT80_EXPONENT = 0x7FFF, FLOAT80_BITS = 64, FLOAT80_SIZE = 10 };

// A register, which Intel calls a temporary real.
typedef struct {
    uint64_t significand;
    uint16_t sign_exponent;
} Float80;

typedef enum {
    FORMAT_INT16,
    FORMAT_INT32,
    FORMAT_INT64,
    FORMAT_REAL32,
    FORMAT_REAL64,
    FORMAT_REAL80,
    FORMAT_BCD,
} FpuFormat;

Float80 float80_get(const uint8_t *bytes);
void float80_put(uint8_t *bytes, Float80 value);
Real float80_unpack(FpuContext *context, Float80 value);
Float80 float80_pack(FpuContext *context, Real x, int precision);

Real fpu_round_to_integer(FpuContext *context, Real x);

unsigned fpu_format_size(FpuFormat format);
Float80 fpu_load(FpuContext *context, FpuFormat format, const uint8_t *bytes);
void fpu_store(FpuContext *context, FpuFormat format, uint8_t *bytes, Float80 value);
