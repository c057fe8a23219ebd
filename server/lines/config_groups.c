#include "server/lines/config_groups.h"

#include "machine/script.h"
#include "server/lines/hunt_group.h"

#include <stdlib.h>
#include <string.h>

typedef struct Group Group;

typedef struct {
    const Group *group;
    Hosted *hosted;
    Cable *watched;      // NULL unless it is reset after a call
    const Party *caller; // NULL between calls
} GroupMachine;

struct Group {
    const char *name;
    HuntGroup *hunt;
    Buffer line;
    Buffer keys;
    MachineKind kind;
    GroupMachine *nodes;
    size_t node_count;
};

struct ConfigGroups {
    size_t count;
    Group groups[];
};

// A caller who was never answered must not keep a machine from ever getting through its start.
static void reset_after_call(void *context, const Party *party) {
    GroupMachine *node = context;
    if (party == NULL && party_stage(node->caller) != PARTY_UNANSWERED) {
        hosted_reset(node->hosted);
        hosted_type_keys(node->hosted, &node->group->keys);
    }
    node->caller = party;
}

static bool start_machines(Group *group, const ConfigGroup *settings, MachineOptions options,
                           const Services *services, Error *error) {
    config_group_append_line(settings, group->name, &group->line);
    options.serial = buffer_text(&group->line);
    if (!script_parse_keys(settings->keys != NULL ? settings->keys : "", &group->keys, error) ||
        !machine_kind_open(&group->kind, services->catalog->switchboard, &options, error)) {
        return false;
    }
    group->nodes = calloc(settings->machine_count, sizeof(GroupMachine));
    for (; group->nodes != NULL && group->node_count < settings->machine_count;
         group->node_count++) {
        GroupMachine *node = &group->nodes[group->node_count];
        node->group = group;
        node->hosted = hosted_start(services->pool, services->catalog, &group->kind, NULL, error);
        if (node->hosted == NULL) {
            return false;
        }
        hosted_type_keys(node->hosted, &node->group->keys);
        node->watched = settings->reset_after_call ? hunt_group_last(group->hunt) : NULL;
        if (node->watched != NULL) {
            cable_watch(node->watched, reset_after_call, node);
        }
    }
    return group->nodes != NULL || error_no_memory(error);
}

static bool open_group(Group *group, const ConfigGroup *settings, const ConfigKind *kind,
                       const Services *services, Error *error) {
    const HuntGroupSetup setup = {.name = kind->title,
                                  .address = settings->address,
                                  .framing = settings->framing,
                                  .busy_message = settings->busy_message,
                                  .ring_time_ms = settings->ring_time_ms};
    group->name = kind->title;
    group->hunt = hunt_group_open(services->catalog->switchboard, &setup, error);
    if (group->hunt == NULL) {
        return error_set(error, error->kind, "listen: %s", error->text);
    }
    return settings->machine_count == 0 ||
           start_machines(group, settings, kind->options, services, error);
}

bool config_groups_open(ConfigGroups **groups, const Services *services, Error *error) {
    const Config *config = services->config;
    ConfigGroups *all = *groups = calloc(1, sizeof *all + config->group_count * sizeof(Group));
    if (all == NULL) {
        return error_no_memory(error);
    }
    while (all->count < config->group_count) {
        const size_t i = all->count++;
        const size_t kind = CONFIG_MAX_KINDS + i;
        if (!open_group(&all->groups[i], &config->groups[i], &config->kinds[kind], services,
                        error)) {
            return config_blame_kind(config, kind, error);
        }
    }
    return true;
}

void config_groups_announce(const ConfigGroups *groups) {
    for (const Group *group = groups->groups; group < groups->groups + groups->count; group++) {
        log_event("listening for hunt group %s on %s", group->name,
                  hunt_group_address(group->hunt).text);
    }
}

void config_groups_stop(ConfigGroups *groups) {
    for (size_t i = 0; groups != NULL && i < groups->count; i++) {
        const Group *group = &groups->groups[i];
        for (size_t number = 0; number < group->node_count; number++) {
            const GroupMachine *node = &group->nodes[number];
            if (node->watched != NULL) {
                cable_watch(node->watched, NULL, NULL);
            }
            hosted_stop(node->hosted);
        }
    }
}

bool config_groups_close(ConfigGroups *groups, Error *error) {
    bool done = true;
    for (size_t i = 0; groups != NULL && i < groups->count; i++) {
        Group *group = &groups->groups[i];
        done = machine_kind_close(&group->kind, error) && done;
        hunt_group_close(group->hunt);
        buffer_free(&group->line);
        buffer_free(&group->keys);
        free(group->nodes);
    }
    free(groups);
    return done;
}
