// A short run of each fuzz target, without libFuzzer: its seeds, and then seeded mutations of them.
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { MOST_TARGETS = 32, MOST_EDITS = 4, LONGEST_SPLICE = 24 };

// Replaces a stretch of the input with a stretch of a seed. Either may be empty.
static void splice(Buffer *input, const Buffer *donor, Random *random) {
    Input rest = input_of(input);
    Input given = input_of(donor);
    const Input head = input_part(&rest, random_below(random, (uint32_t)rest.size + 1));
    input_part(&rest, random_below(random, LONGEST_SPLICE));
    input_part(&given, random_below(random, (uint32_t)given.size));
    Buffer result = input_copy(head);
    given = input_part(&given, random_below(random, LONGEST_SPLICE));
    buffer_append(&result, given.bytes, given.size);
    buffer_append(&result, rest.bytes, rest.size);
    buffer_free(input);
    *input = result;
}

static void edit(Buffer *input, const Buffer *donor, Random *random) {
    const uint32_t kind = random_below(random, 4);
    if (kind == 0 || input->size == 0) {
        splice(input, donor, random);
        return;
    }
    uint8_t *byte = &input->bytes[random_below(random, (uint32_t)input->size)];
    *byte ^= (uint8_t)(kind == 1 ? 1U << random_below(random, 8) : random_next(random));
}

static void replay(void **state) {
    const FuzzTarget *target = *state;
    Seeds seeds = {0};
    target->seed(&seeds);
    require(seeds.count > 0);
    for (size_t i = 0; i < seeds.count; i++) {
        assert_in_range(seeds.items[i].size, 1, target->longest);
        fuzz_run(target, seeds.items[i].bytes, seeds.items[i].size);
    }
    Random random = {strlen(target->name)};
    for (unsigned i = 0; i < target->mutations; i++) {
        const Buffer *seed = &seeds.items[i % seeds.count];
        Buffer input = input_copy(input_of(seed));
        for (uint32_t edits = 1 + random_below(&random, MOST_EDITS); edits > 0; edits--) {
            edit(&input, &seeds.items[random_below(&random, (uint32_t)seeds.count)], &random);
        }
        fuzz_run(target, input.bytes, input.size);
        buffer_free(&input);
    }
    seeds_free(&seeds);
}

// An argument picks the targets whose names match it.
int main(int count, char **arguments) {
    struct CMUnitTest tests[MOST_TARGETS] = {0};
    for (size_t i = 0; fuzz_targets[i] != NULL; i++) {
        require(i < MOST_TARGETS);
        tests[i] = (struct CMUnitTest){fuzz_targets[i]->name, replay,
                                       .initial_state = (void *)fuzz_targets[i]};
    }
    cmocka_set_test_filter(count > 1 ? arguments[1] : "*");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
