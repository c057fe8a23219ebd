// The tests of the built-in monitor's contract, on Philips' monitor.
#include "tests/machine/monitor_kit.h"
#include "tests/support/test.h"

int main(void) {
    skip_without_originals();
    monitor_kit_choose(PHILIPS_MONITOR);
    return monitor_contract_run() + monitor_media_contract_run();
}
