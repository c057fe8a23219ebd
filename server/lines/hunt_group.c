#include "server/lines/hunt_group.h"

#include "server/lines/socket_party.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { USUAL_RING_TIME_MS = 60000 };
static const char USUAL_BUSY_MESSAGE[] = "BUSY: all lines are busy. Please call again later.";
static const char UNANSWERED[] = "NO ANSWER";

typedef struct Member {
    struct Member *next;
    Cable *cable;
} Member;

struct HuntGroup {
    LIST_ENTRY(HuntGroup) link;
    Switchboard *switchboard;
    size_t users;
    Buffer name;
    Buffer address;
    Buffer busy_message;
    Framing framing;
    uint64_t ring_time_ms;
    Jack jack;
    Member *members; // the one that was rung longest ago first
};

static Member **end_of(HuntGroup *group) {
    Member **link = &group->members;
    while (*link != NULL) {
        link = &(*link)->next;
    }
    return link;
}

bool hunt_group_ring(HuntGroup *group, Party *party) {
    Member **chosen = NULL;
    Vacancy best = VACANCY_NONE;
    for (Member **link = &group->members; *link != NULL && best != VACANCY_READY;
         link = &(*link)->next) {
        const Vacancy vacancy = cable_vacancy((*link)->cable);
        if (vacancy > best) {
            best = vacancy;
            chosen = link;
        }
    }
    if (chosen == NULL) {
        return false;
    }
    Member *member = *chosen;
    *chosen = member->next;
    member->next = NULL;
    *end_of(group) = member;
    cable_ring(member->cable, party, group->ring_time_ms);
    return true;
}

void hunt_group_answer(HuntGroup *group, Connection *caller) {
    const SocketPartySetup setup = {.framing = group->framing,
                                    .role = TELNET_SERVER,
                                    .logs_end = group->switchboard->gate != NULL,
                                    .unanswered = UNANSWERED};
    SocketParty *socket = socket_party_create(caller, &setup);
    if (socket == NULL) {
        return;
    }
    Party *party = socket_party_party(socket);
    if (hunt_group_ring(group, party)) {
        party->on_progress(party->context);
    } else {
        switchboard_log(group->switchboard, "%s: all lines are busy", party->address.text);
        socket_party_end(socket, buffer_text(&group->busy_message));
    }
}

static void on_caller(void *context, Connection *caller) {
    hunt_group_answer(context, caller);
}

// Port 0 is another port each time.
static bool matches(const HuntGroup *group, const HuntGroupSetup *setup) {
    if (setup->name != NULL) {
        return strcasecmp(buffer_text(&group->name), setup->name) == 0;
    }
    const char *port = strrchr(setup->address, ':');
    return group->name.size == 0 && strcmp(buffer_text(&group->address), setup->address) == 0 &&
           port != NULL && strcmp(port, ":0") != 0;
}

static void take_settings(HuntGroup *group, const HuntGroupSetup *setup) {
    group->framing = setup->framing;
    group->ring_time_ms = setup->ring_time_ms != 0 ? setup->ring_time_ms : USUAL_RING_TIME_MS;
    buffer_free(&group->busy_message);
    buffer_append_text(&group->busy_message,
                       setup->busy_message != NULL ? setup->busy_message : USUAL_BUSY_MESSAGE);
}

static bool listen_at(HuntGroup *group, const HuntGroupSetup *setup, Error *error) {
    if (hunt_group_listens(group)) {
        return (setup->name == NULL && setup->framing == group->framing) ||
               error_set(error, ERROR_BAD_INPUT, "%s is in use with other settings",
                         setup->name != NULL ? setup->name : setup->address);
    }
    take_settings(group, setup);
    buffer_free(&group->address);
    buffer_append_text(&group->address, setup->address);
    const DoorSetup door = {
        .name = "modem", .answer = on_caller, .word_refusal = refusal_as_line, .context = group};
    return jack_open(&group->jack, group->switchboard, setup->address, &door, error);
}

static HuntGroup *create(Switchboard *switchboard, const HuntGroupSetup *setup) {
    HuntGroup *group = malloc(sizeof *group);
    if (group != NULL) {
        *group = (HuntGroup){.switchboard = switchboard};
        LIST_INSERT_HEAD(&switchboard->groups, group, link);
        buffer_append_text(&group->name, setup->name != NULL ? setup->name : "");
        take_settings(group, setup);
    }
    return group;
}

HuntGroup *hunt_group_open(Switchboard *switchboard, const HuntGroupSetup *setup, Error *error) {
    HuntGroup *group = LIST_FIRST(&switchboard->groups);
    while (group != NULL && !matches(group, setup)) {
        group = LIST_NEXT(group, link);
    }
    group = group != NULL ? group : create(switchboard, setup);
    if (group == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    group->users++;
    if (setup->address == NULL && (setup->framing != FRAMING_RAW || setup->busy_message != NULL)) {
        take_settings(group, setup);
    }
    if (setup->address != NULL && !listen_at(group, setup, error)) {
        hunt_group_close(group);
        return NULL;
    }
    return group;
}

void hunt_group_close(HuntGroup *group) {
    if (group == NULL || --group->users > 0) {
        return;
    }
    LIST_REMOVE(group, link);
    jack_close(&group->jack);
    buffer_free(&group->name);
    buffer_free(&group->address);
    buffer_free(&group->busy_message);
    free(group);
}

bool hunt_group_listens(const HuntGroup *group) {
    return jack_is_open(&group->jack);
}

AddressText hunt_group_address(const HuntGroup *group) {
    return jack_address(&group->jack);
}

bool hunt_group_add(HuntGroup *group, Cable *cable) {
    Member *member = malloc(sizeof *member);
    if (member != NULL) {
        *member = (Member){.cable = cable};
        *end_of(group) = member;
    }
    return member != NULL;
}

Cable *hunt_group_last(const HuntGroup *group) {
    Cable *cable = NULL;
    for (const Member *member = group->members; member != NULL; member = member->next) {
        cable = member->cable;
    }
    return cable;
}

void hunt_group_remove(HuntGroup *group, const Cable *cable) {
    for (Member **link = &group->members; *link != NULL; link = &(*link)->next) {
        Member *member = *link;
        if (member->cable == cable) {
            *link = member->next;
            free(member);
            return;
        }
    }
}
