// The hunt groups of the config file, with the machines that they run. For the loop's thread.
#pragma once

#include "server/services.h"

typedef struct ConfigGroups ConfigGroups;

// Even after a failure, *groups is to be stopped and closed.
bool config_groups_open(ConfigGroups **groups, const Services *services, Error *error);
void config_groups_announce(const ConfigGroups *groups);

// The first before the pool is closed, and the second after it, as attachments_close. Both take
// NULL.
void config_groups_stop(ConfigGroups *groups);
bool config_groups_close(ConfigGroups *groups, Error *error);
