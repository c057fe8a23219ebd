#include "copower/i8087/formats.h"

#include "protocol/little_endian.h"

enum {
    BCD_DIGIT_BYTES = 9,
    BCD_SIGN = 0x80,
    // An unmasked overflow or underflow leaves a result with its exponent moved back into range.
    EXPONENT_WRAP = 24576,
};

#define BCD_LIMIT UINT64_C(1000000000000000000)
#define INTEGER_BIT (UINT64_C(1) << 63)

typedef struct {
    int bits;     // of the significand, with its leading 1
    int32_t bias; // also the largest exponent
} Layout;

static const Layout real32 = {24, 127};
static const Layout real64 = {53, 1023};
static const Layout real80 = {FLOAT80_BITS, 16383};

// A floating-point number taken apart. The significand starts at the top, with its integer bit.
typedef struct {
    uint64_t significand;
    int32_t biased_exponent;
    bool negative;
} Fields;

Float80 float80_get(const uint8_t *bytes) {
    return (Float80){little_endian_get(bytes, 8), little_endian_word(bytes + 8)};
}

void float80_put(uint8_t *bytes, Float80 value) {
    little_endian_put(bytes, 8, value.significand);
    little_endian_put(bytes + 8, 2, value.sign_exponent);
}

static int32_t special_exponent(Layout layout) {
    return 2 * layout.bias + 1;
}

static Real from_fields(FpuContext *context, Layout layout, Fields fields) {
    Uint128 significand = (Uint128)fields.significand << 64;
    if (fields.biased_exponent == special_exponent(layout)) {
        return (fields.significand & ~INTEGER_BIT) == 0
                   ? real_special(REAL_INFINITE, fields.negative)
                   : (Real){significand, 0, REAL_NAN, fields.negative};
    }
    if (fields.biased_exponent == 0 && significand != 0) {
        context->raised |= FPU_DENORMAL;
        fields.biased_exponent = 1;
    }
    return real_normalise(fields.negative, fields.biased_exponent - layout.bias, significand);
}

// The value must fit exactly.
static Fields to_fields(Layout layout, Real x) {
    uint64_t significand = (uint64_t)(x.significand >> 64);
    int32_t biased = x.exponent + layout.bias;
    if (x.kind == REAL_ZERO) {
        return (Fields){0, 0, x.negative};
    }
    if (x.kind != REAL_FINITE) {
        return (Fields){significand | INTEGER_BIT, special_exponent(layout), x.negative};
    }
    return biased > 0 ? (Fields){significand, biased, x.negative}
                      : (Fields){significand >> (1 - biased), 0, x.negative};
}

static Real round_to_bits(FpuContext *context, Real x, int32_t bits) {
    bool inexact = false;
    Real rounded = real_round(x, bits, fpu_rounding(context), &inexact);
    context->raised |= inexact ? FPU_PRECISION : 0;
    return rounded;
}

// The 8087 predates IEEE 754: chopping overflows to infinity, and rounding up or down towards the
// largest number is no overflow.
static Real masked_overflow(FpuContext *context, Layout layout, bool negative) {
    context->raised |= FPU_PRECISION;
    if (fpu_rounding(context) == (negative ? ROUND_UP : ROUND_DOWN)) {
        return real_normalise(negative, layout.bias, ~(Uint128)0 << (REAL_BITS - layout.bits));
    }
    context->raised |= FPU_OVERFLOW;
    return real_special(REAL_INFINITE, negative);
}

// Gives a value that the layout holds exactly.
static Real fit(FpuContext *context, Layout layout, Real x) {
    if (x.kind != REAL_FINITE) {
        return x;
    }
    int32_t least = 1 - layout.bias;
    Real rounded = round_to_bits(context, x, layout.bits);
    unsigned wrapping = layout.bias == real80.bias ? ~context->control : 0;
    if (rounded.exponent > layout.bias && (wrapping & FPU_OVERFLOW) != 0) {
        context->raised |= FPU_OVERFLOW;
        rounded.exponent -= EXPONENT_WRAP;
    } else if (rounded.exponent < least) {
        context->raised |= FPU_UNDERFLOW;
        rounded.exponent += (wrapping & FPU_UNDERFLOW) != 0 ? EXPONENT_WRAP : 0;
    }
    if (rounded.exponent < least) {
        return round_to_bits(context, x, layout.bits - (least - x.exponent));
    }
    return rounded.exponent > layout.bias ? masked_overflow(context, layout, x.negative) : rounded;
}

Real float80_unpack(FpuContext *context, Float80 value) {
    return from_fields(context, real80,
                       (Fields){value.significand, value.sign_exponent & FLOAT80_EXPONENT,
                                (value.sign_exponent & FLOAT80_SIGN) != 0});
}

Float80 float80_pack(FpuContext *context, Real x, int precision) {
    Fields fields = to_fields(real80, fit(context, (Layout){precision, real80.bias}, x));
    return (Float80){fields.significand,
                     (uint16_t)(fields.biased_exponent | (fields.negative ? FLOAT80_SIGN : 0))};
}

Real fpu_round_to_integer(FpuContext *context, Real x) {
    return round_to_bits(context, x, x.exponent + 1);
}

static Real load_real(FpuContext *context, Layout layout, const uint8_t *bytes, unsigned size) {
    uint64_t bits = little_endian_get(bytes, size);
    int32_t biased = (int32_t)(bits >> (layout.bits - 1)) & special_exponent(layout);
    uint64_t fraction = bits << (64 - layout.bits) & ~INTEGER_BIT;
    return from_fields(
        context, layout,
        (Fields){fraction | (biased != 0 ? INTEGER_BIT : 0), biased, bytes[size - 1] >= 0x80});
}

static void store_real(FpuContext *context, Layout layout, uint8_t *bytes, unsigned size, Real x) {
    Fields fields = to_fields(layout, fit(context, layout, x));
    uint64_t fraction = (fields.significand & ~INTEGER_BIT) >> (64 - layout.bits);
    if (x.kind == REAL_NAN && fraction == 0) {
        fraction = 1; // cutting a NaN short must not make an infinity of it
    }
    little_endian_put(bytes, size,
                      (uint64_t)fields.negative << (8 * size - 1) |
                          (uint64_t)fields.biased_exponent << (layout.bits - 1) | fraction);
}

static Real load_integer(const uint8_t *bytes, unsigned size) {
    uint64_t sign = UINT64_C(1) << (8 * size - 1);
    return real_from_integer((int64_t)((little_endian_get(bytes, size) ^ sign) - sign));
}

// False, with the invalid-operation exception alone, unless it rounds to at most `limit`.
static bool to_magnitude(FpuContext *context, Real x, uint64_t limit, uint64_t *magnitude) {
    FpuContext trial = *context;
    Real whole = fpu_round_to_integer(&trial, x);
    if (real_compare_magnitudes(whole, real_normalise(false, REAL_BITS - 1, limit)) > 0) {
        context->raised |= FPU_INVALID;
        return false;
    }
    *context = trial;
    *magnitude = (uint64_t)(whole.significand >> (REAL_BITS - 1 - whole.exponent));
    return true;
}

static void store_integer(FpuContext *context, uint8_t *bytes, unsigned size, Real x) {
    uint64_t most_negative = UINT64_C(1) << (8 * size - 1); // also the integer "indefinite"
    uint64_t magnitude;
    if (to_magnitude(context, x, most_negative - !x.negative, &magnitude)) {
        little_endian_put(bytes, size, x.negative ? -magnitude : magnitude);
    } else {
        little_endian_put(bytes, size, most_negative);
    }
}

static Real load_bcd(const uint8_t *bytes) {
    int64_t value = 0;
    for (int i = BCD_DIGIT_BYTES - 1; i >= 0; i--) {
        value = value * 100 + (bytes[i] >> 4) * 10 + (bytes[i] & 0x0F);
    }
    return real_with_sign(real_from_integer(value), (bytes[BCD_DIGIT_BYTES] & BCD_SIGN) != 0);
}

static void store_bcd(FpuContext *context, uint8_t *bytes, Real x) {
    uint64_t magnitude;
    if (!to_magnitude(context, x, BCD_LIMIT - 1, &magnitude)) {
        float80_put(bytes, float80_pack(context, fpu_invalid(context), FLOAT80_BITS));
        return;
    }
    for (int i = 0; i < BCD_DIGIT_BYTES; i++, magnitude /= 100) {
        bytes[i] = (uint8_t)(magnitude / 10 % 10 << 4 | magnitude % 10);
    }
    bytes[BCD_DIGIT_BYTES] = x.negative ? BCD_SIGN : 0;
}

unsigned fpu_format_size(FpuFormat format) {
    static const uint8_t sizes[] = {2, 4, 8, 4, 8, FLOAT80_SIZE, BCD_DIGIT_BYTES + 1};
    return sizes[format];
}

Float80 fpu_load(FpuContext *context, FpuFormat format, const uint8_t *bytes) {
    unsigned size = fpu_format_size(format);
    Real x;
    if (format == FORMAT_REAL80) {
        return float80_get(bytes);
    }
    if (format == FORMAT_BCD) {
        x = load_bcd(bytes);
    } else if (format == FORMAT_REAL32 || format == FORMAT_REAL64) {
        x = load_real(context, format == FORMAT_REAL32 ? real32 : real64, bytes, size);
    } else {
        x = load_integer(bytes, size);
    }
    return float80_pack(context, x, FLOAT80_BITS);
}

void fpu_store(FpuContext *context, FpuFormat format, uint8_t *bytes, Float80 value) {
    unsigned size = fpu_format_size(format);
    Real x = float80_unpack(&(FpuContext){0}, value); // a store reports no denormal operand
    if (format == FORMAT_REAL80) {
        float80_put(bytes, value);
    } else if (format == FORMAT_BCD) {
        store_bcd(context, bytes, x);
    } else if (format == FORMAT_REAL32 || format == FORMAT_REAL64) {
        store_real(context, format == FORMAT_REAL32 ? real32 : real64, bytes, size, x);
    } else {
        store_integer(context, bytes, size, x);
    }
}
