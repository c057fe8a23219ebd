#include "tests/fuzz/fuzz.h"

#define EACH_TARGET(DO)                                                                            \
    DO(telnet)                                                                                     \
    DO(keys)                                                                                       \
    DO(terminal)                                                                                   \
    DO(hex)                                                                                        \
    DO(modem)                                                                                      \
    DO(proxy)                                                                                      \
    DO(control)                                                                                    \
    DO(web) DO(config) DO(class_list) DO(disks) DO(tapes) DO(snapshots) DO(moving) DO(bbs)         \
        DO(p2000c) DO(p2000t) DO(p2000m) DO(i8088) DO(i8087) DO(terminal_z80)

#define DECLARE(name) extern const FuzzTarget fuzz_##name;
EACH_TARGET(DECLARE)

#define ADDRESS(name) &fuzz_##name,
const FuzzTarget *const fuzz_targets[] = {EACH_TARGET(ADDRESS) NULL};
