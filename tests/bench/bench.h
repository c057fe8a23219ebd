// The benchmarks behind `./dev bench`. Each prints its own rows; docs/performance.md has the
// method.
#pragma once

// Processor time that this process has used.
double bench_processor_seconds(void);

void bench_z80(void);
void bench_disks(void);
void bench_basic(void);
void bench_crowd(void);
void bench_crowd_tm(void);
void bench_crowd_busy(void);
