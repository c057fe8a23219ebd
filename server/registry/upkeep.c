// What the operator's commands need of the registry as a whole.
#include "server/registry/named.h"

void registry_set_limits(Registry *registry, const Config *config) {
    registry->settings.suspend_after_seconds = (double)config->suspend_after_ms / 1000;
    const int64_t limit = (int64_t)config->storage_per_user;
    if (limit == registry->settings.bytes_per_owner) {
        return;
    }
    registry->settings.bytes_per_owner = limit;
    Named *named;
    LIST_FOREACH(named, &registry->machines, link) {
        named->must_save = true; // which checks the limit
    }
}

RegistryCensus registry_census(const Registry *registry) {
    RegistryCensus census = {0};
    const Named *named;
    LIST_FOREACH(named, &registry->machines, link) {
        census.running += named->stage == NAMED_RUNNING;
        census.refusing += named->stage == NAMED_RUNNING && named->refusing;
    }
    return census;
}

Eviction registry_evict(Registry *registry, const char *name, Error *error) {
    Named *named = named_find(registry, name);
    if (named == NULL) {
        return EVICTION_DONE;
    }
    if (named->eviction == EVICTION_FAILED) {
        named->eviction = EVICTION_DONE;
        error_format(error, ERROR_FAILED, "machine %s cannot be suspended; the log says why", name);
        return EVICTION_FAILED;
    }
    named->eviction = EVICTION_UNDER_WAY;
    registry_hurry_one(named);
    return EVICTION_UNDER_WAY;
}
