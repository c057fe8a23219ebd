// Skips the time in which the Z80 and the 8088 each go round a loop of their own, and neither
// changes a byte that the other uses. The two loops need not fit each other: the turns are worked
// out from a table of each, without running an instruction.
#pragma once

#include "machine/p2000c/copower_link.h"

// Due while the link is level, after a wait of `waited_cycles` since the last try: the rarer tries
// look for longer loops. It runs the machine, not beyond `horizon`. True if it found both loops.
bool copower_skip_spinning(CopowerLink *link, uint64_t horizon, uint32_t waited_cycles);
