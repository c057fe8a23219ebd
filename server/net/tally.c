#include "server/net/tally.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 1 << 14, BUCKETS_PER_SWEEP = BUCKETS / 8, MOST_REMEMBERED = 4 * BUCKETS };

static const uint64_t MILLISECOND_US = 1000;
static const uint64_t MINUTE_US = 60000000;

bool tallies_init(Tallies *tallies) {
    if (sodium_init() < 0) {
        return false;
    }
    crypto_shorthash_keygen(tallies->secret);
    tallies->buckets = calloc(BUCKETS, sizeof(Tally *));
    return tallies->buckets != NULL;
}

void tallies_free(Tallies *tallies) {
    for (size_t i = 0; i < BUCKETS; i++) {
        while (tallies->buckets[i] != NULL) {
            Tally *tally = tallies->buckets[i];
            tallies->buckets[i] = tally->next;
            free(tally);
        }
    }
    free(tallies->buckets);
}

static Tally **link_to(Tallies *tallies, const Origin *origin) {
    uint64_t digest;
    crypto_shorthash((uint8_t *)&digest, (const uint8_t *)origin->text, strlen(origin->text),
                     tallies->secret);
    Tally **link = &tallies->buckets[digest % BUCKETS];
    while (*link != NULL && strcmp((*link)->origin.text, origin->text) != 0) {
        link = &(*link)->next;
    }
    return link;
}

Tally *tallies_get(Tallies *tallies, const Origin *origin) {
    Tally **link = link_to(tallies, origin);
    if (*link == NULL) {
        *link = calloc(1, sizeof **link);
        if (*link != NULL) {
            (*link)->origin = *origin;
            tallies->count++;
        }
    }
    return *link;
}

void tallies_settle(Tallies *tallies, Tally *tally, uint64_t now_ms) {
    if (tally->callers == 0 &&
        (tally->paid_until_us <= now_ms * MILLISECOND_US || tallies->count > MOST_REMEMBERED)) {
        *link_to(tallies, &tally->origin) = tally->next;
        tallies->count--;
        free(tally);
    }
}

void tallies_sweep(Tallies *tallies, uint64_t now_ms) {
    for (size_t i = 0; i < BUCKETS_PER_SWEEP; i++) {
        Tally *next = tallies->buckets[tallies->swept++ % BUCKETS];
        while (next != NULL) {
            Tally *tally = next;
            next = tally->next;
            tallies_settle(tallies, tally, now_ms);
        }
    }
}

bool tally_charge(Tally *tally, uint64_t calls_per_minute, uint64_t now_ms) {
    const uint64_t now = now_ms * MILLISECOND_US;
    const uint64_t due =
        (tally->paid_until_us > now ? tally->paid_until_us : now) + MINUTE_US / calls_per_minute;
    const bool within = due <= now + MINUTE_US;
    tally->paid_until_us = within ? due : now + MINUTE_US;
    return within;
}
