#include "server/net/read_rate.h"

enum { SPELL_MS = 100, BYTES_PER_SPELL = 32 << 10 };

uint64_t read_rate_charge(ReadRate *rate, size_t bytes, uint64_t now_ms) {
    if (now_ms >= rate->spell_ends_ms) {
        *rate = (ReadRate){.spell_ends_ms = now_ms + SPELL_MS};
    }
    rate->spell_bytes += bytes;
    return rate->spell_bytes >= BYTES_PER_SPELL ? rate->spell_ends_ms - now_ms : 0;
}
