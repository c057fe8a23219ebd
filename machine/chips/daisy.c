#include "machine/chips/daisy.h"

#include <assert.h>

static unsigned lowest_bit(unsigned bits) {
    return bits & (0U - bits);
}

static unsigned unblocked_requests(const DaisyChain *chain) {
    return chain->requests & (lowest_bit(chain->in_service) - 1);
}

static void drive_line(DaisyChain *chain) {
    *chain->int_line = unblocked_requests(chain) != 0;
}

void daisy_init(DaisyChain *chain, bool *int_line) {
    *chain = (DaisyChain){0};
    chain->int_line = int_line;
}

void daisy_set(DaisyChain *chain, uint16_t requests, uint16_t in_service) {
    chain->requests = requests;
    chain->in_service = in_service;
    drive_line(chain);
}

void daisy_reset(DaisyChain *chain) {
    daisy_set(chain, 0, 0);
}

DaisyLink daisy_join(DaisyChain *chain, unsigned sources, DaisyAcknowledge *acknowledge,
                     void *chip) {
    const DaisyLink link = {.chain = chain, .first = chain->source_count};
    assert(link.first + sources <= DAISY_MAX_SOURCES);
    for (unsigned number = 0; number < sources; number++) {
        chain->sources[link.first + number].acknowledge = acknowledge;
        chain->sources[link.first + number].chip = chip;
        chain->sources[link.first + number].number = number;
    }
    chain->source_count += sources;
    return link;
}

void daisy_request(DaisyLink link, unsigned source, bool requested) {
    const unsigned bit = 1U << (link.first + source);
    const unsigned others = link.chain->requests & ~bit;
    link.chain->requests = (uint16_t)(requested ? others | bit : others);
    drive_line(link.chain);
}

bool daisy_is_requested(DaisyLink link, unsigned source) {
    return (link.chain->requests >> (link.first + source) & 1) != 0;
}

void daisy_end_service(DaisyLink link, unsigned count) {
    const unsigned own = ((1U << count) - 1) << link.first;
    link.chain->in_service &= (uint16_t)~lowest_bit(link.chain->in_service & own);
    drive_line(link.chain);
}

uint8_t daisy_acknowledge(DaisyChain *chain) {
    const unsigned requests = unblocked_requests(chain);
    if (requests == 0) {
        return 0xFF; // nothing drives the bus
    }
    const int winner = __builtin_ctz(requests);
    chain->in_service |= (uint16_t)lowest_bit(requests);
    drive_line(chain);
    return chain->sources[winner].acknowledge(chain->sources[winner].chip,
                                              chain->sources[winner].number);
}

void daisy_saw_reti(DaisyChain *chain) {
    daisy_end_service((DaisyLink){.chain = chain}, chain->source_count);
}

void daisy_snapshot(DaisyChain *chain, Stream *stream) {
    stream_begin(stream, "DAIS");
    STREAM_U16S(stream, &chain->requests, &chain->in_service);
    stream_require(stream, (chain->requests | chain->in_service) >> chain->source_count == 0);
    stream_end(stream);
}
