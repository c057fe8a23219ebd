#include "server/net/tally.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 1 << 14 };

bool tallies_init(Tallies *tallies) {
    if (sodium_init() < 0) {
        return false;
    }
    crypto_shorthash_keygen(tallies->secret);
    tallies->buckets = calloc(BUCKETS, sizeof(Tally *));
    return tallies->buckets != NULL;
}

void tallies_free(Tallies *tallies) {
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
        }
    }
    return *link;
}

void tallies_settle(Tallies *tallies, Tally *tally) {
    if (tally->callers == 0) {
        *link_to(tallies, &tally->origin) = tally->next;
        free(tally);
    }
}
