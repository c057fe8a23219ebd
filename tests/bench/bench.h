// The benchmarks behind `./dev bench`. Each prints its own rows; docs/performance.md has the
// method.
#pragma once

// Processor time that this process has used.
double bench_processor_seconds(void);

// The other emulators, as named on the command line; NULL for one that is not.
typedef struct {
    const char *cli;   // the p2000c_cli program
    const char *m2000; // the M2000 libretro core
} PeerPaths;
extern PeerPaths bench_peer_paths;

extern unsigned bench_soak_minutes;

void bench_z80(void);
void bench_peers(void);
void bench_slices(void);
void bench_disks(void);
void bench_basic(void);
void bench_crowd(void);
void bench_crowd_tm(void);
void bench_crowd_busy(void);
void bench_soak(void);
