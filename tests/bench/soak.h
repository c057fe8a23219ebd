// The soak's callers. Each is a process of its own that makes one round after another, and ends
// the soak if the server does not answer as it should.
#pragma once

#include "tests/server/site.h"
#include "tests/support/test.h"

typedef enum {
    PORT_TELNET,
    PORT_NATIVE,
    PORT_VIEWDATA,
    PORT_WEB,
    PORT_BBS,
    PORT_METRICS,
    PORT_COUNT,
} SoakPort;

typedef struct {
    Site site;
    int ports[PORT_COUNT];
} Soak;

typedef struct {
    const Soak *soak;
    const char *name;
    unsigned number; // of those that this caller has finished
    Random *random;
} SoakRound;

typedef struct {
    const char *name; // also of its account, if it has one
    void (*play)(const SoakRound *round);
    double every_seconds;
    void (*prepare)(const Soak *soak, const char *name); // or NULL

    // For one who writes: fails unless the writes of so many rounds are all there.
    void (*check)(const Soak *soak, const char *name, unsigned rounds);
} SoakRole;

// Each list ends with a role that has no name.
extern const SoakRole soak_good_roles[];
extern const SoakRole soak_bad_roles[];

// The lobby's kinds.
enum { SOAK_KINDS = 4, SOAK_FIRST_TM_KIND = 2 };
