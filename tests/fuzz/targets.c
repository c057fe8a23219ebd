#include "tests/fuzz/fuzz.h"

extern const FuzzTarget fuzz_telnet;
extern const FuzzTarget fuzz_keys;
extern const FuzzTarget fuzz_terminal;
extern const FuzzTarget fuzz_hex;
extern const FuzzTarget fuzz_modem;
extern const FuzzTarget fuzz_proxy;
extern const FuzzTarget fuzz_control;
extern const FuzzTarget fuzz_web;
extern const FuzzTarget fuzz_config;
extern const FuzzTarget fuzz_class_list;
extern const FuzzTarget fuzz_disks;
extern const FuzzTarget fuzz_tapes;
extern const FuzzTarget fuzz_snapshots;
extern const FuzzTarget fuzz_moving;
extern const FuzzTarget fuzz_bbs;
extern const FuzzTarget fuzz_p2000c;
extern const FuzzTarget fuzz_p2000t;
extern const FuzzTarget fuzz_p2000m;
extern const FuzzTarget fuzz_i8088;
extern const FuzzTarget fuzz_i8087;
extern const FuzzTarget fuzz_terminal_z80;

const FuzzTarget *const fuzz_targets[] = {
    &fuzz_telnet,       &fuzz_keys,    &fuzz_terminal,  &fuzz_hex,    &fuzz_modem,
    &fuzz_proxy,        &fuzz_control, &fuzz_web,       &fuzz_config, &fuzz_class_list,
    &fuzz_disks,        &fuzz_tapes,   &fuzz_snapshots, &fuzz_moving, &fuzz_bbs,
    &fuzz_p2000c,       &fuzz_p2000t,  &fuzz_p2000m,    &fuzz_i8088,  &fuzz_i8087,
    &fuzz_terminal_z80, NULL};
