#include "server/lines/cable_parts.h"

#include <stdlib.h>
#include <string.h>

void cable_settle(Cable *cable) {
    if (cable->calls_settled != cable->modem.calls_ended) {
        cable->calls_settled = cable->modem.calls_ended;
        buffer_free(&cable->to_guest);
        cable->input_ended = false;
        cable->call_over = cable->discard_due = true;
    }
}

void cable_wake(const Cable *cable) {
    if (cable->wake != NULL) {
        cable->wake(cable->wake_context);
    }
}

static void tell_watcher(const Cable *cable) {
    if (cable->on_call != NULL) {
        cable->on_call(cable->call_context, cable->party);
    }
}

void cable_take_party(Cable *cable, Party *party, PartyStage stage) {
    cable->party = party;
    party->cable = cable;
    party->stage = stage;
    tell_watcher(cable);
}

void cable_release(Cable *cable) {
    Party *party = cable->party;
    Buffer last_words = {0};
    uv_mutex_lock(&cable->lock);
    cable->far_end = (Handshake){.dtr_fell = true};
    if (cable->has_modem) {
        hayes_party_left(&cable->modem);
        cable_settle(cable);
        cable->call_over = false;
        last_words = cable->to_party;
        cable->to_party = (Buffer){0};
    }
    const bool answered = cable->answered;
    cable->answered = false;
    uv_mutex_unlock(&cable->lock);

    uv_timer_stop(&cable->patience);
    outgoing_cancel(cable->outgoing);
    cable->outgoing = NULL;
    cable->party = NULL;
    if (party != NULL) {
        party->cable = NULL;
        party->stage = party->stage == PARTY_WAITING && !answered ? PARTY_UNANSWERED : PARTY_OVER;
        party->last_words = last_words;
        tell_watcher(cable);
    } else {
        buffer_free(&last_words);
    }
    cable_wake(cable);
}

void cable_hang_up(Cable *cable) {
    Party *party = cable->party;
    if (party != NULL) {
        cable_release(cable);
        party->on_progress(party->context);
    }
}

static void on_patience_ended(uv_timer_t *patience) {
    cable_hang_up(patience->data);
}

static void on_moved(uv_async_t *moved) {
    Cable *cable = moved->data;
    uv_mutex_lock(&cable->lock);
    const bool over = cable->call_over;
    const bool answered = cable->answered;
    const bool dialling = cable->modem.mode == HAYES_DIALLING;
    const unsigned seconds = cable->modem.active.registers[HAYES_S_DIAL_SECONDS];
    char number[sizeof cable->modem.number];
    memcpy(number, cable->modem.number, sizeof number);
    uv_mutex_unlock(&cable->lock);

    Party *party = cable->party;
    if (over) {
        cable_release(cable);
    } else if (party != NULL && answered) {
        party->stage = PARTY_CONNECTED;
        uv_timer_stop(&cable->patience);
    }
    if (party != NULL) {
        party->on_progress(party->context);
    }
    if (dialling && cable->outgoing == NULL) {
        cable_dial(cable, number, seconds);
    }
}

Cable *cable_open(Switchboard *switchboard, const LineSpec *spec, MachineLine line) {
    Cable *cable = calloc(1, sizeof *cable);
    if (cable == NULL || uv_async_init(switchboard->loop, &cable->moved, on_moved) != 0) {
        free(cable);
        return NULL;
    }
    uv_timer_init(switchboard->loop, &cable->patience);
    uv_mutex_init(&cable->lock);
    cable->moved.data = cable->patience.data = cable;
    cable->switchboard = switchboard;
    cable->spec = spec;
    cable->line = line;
    cable->has_modem = spec->kind == FAR_MODEM;
    hayes_init(&cable->modem, spec->init);
    cable->modem.needs_dtr = spec->handshake && line == LINE_SERIAL;
    return cable;
}

static void on_timer_closed(uv_handle_t *patience) {
    Cable *cable = patience->data;
    buffer_free(&cable->to_guest);
    buffer_free(&cable->to_party);
    uv_mutex_destroy(&cable->lock);
    free(cable);
}

static void on_async_closed(uv_handle_t *moved) {
    Cable *cable = moved->data;
    uv_close((uv_handle_t *)&cable->patience, on_timer_closed);
}

void cable_close(Cable *cable) {
    cable->wake = NULL;
    cable_hang_up(cable);
    outgoing_cancel(cable->outgoing);
    uv_close((uv_handle_t *)&cable->moved, on_async_closed);
}

void cable_set_waker(Cable *cable, void (*wake)(void *context), void *context) {
    cable->wake = wake;
    cable->wake_context = context;
}

void cable_watch(Cable *cable, CableWatcher *on_call, void *context) {
    cable->on_call = on_call;
    cable->call_context = context;
}

void cable_join(Cable *cable, Party *party) {
    cable_take_party(cable, party, PARTY_CONNECTED);
    party_set_handshake(party, (Handshake){.dtr = true, .rts = true});
}

Vacancy cable_vacancy(Cable *cable) {
    uv_mutex_lock(&cable->lock);
    const Hayes *modem = &cable->modem;
    Vacancy vacancy = VACANCY_NONE;
    if (hayes_is_free(modem)) {
        vacancy = hayes_is_ready(modem) ? VACANCY_READY : VACANCY_RESTING;
    } else if (cable->input_ended && cable->to_guest.size == 0) {
        vacancy = VACANCY_LINGERING;
    }
    uv_mutex_unlock(&cable->lock);
    return vacancy;
}

void cable_ring(Cable *cable, Party *party, uint64_t patience_ms) {
    cable_hang_up(cable);
    cable_release(cable);
    cable_take_party(cable, party, PARTY_WAITING);
    uv_mutex_lock(&cable->lock);
    // The guest may have picked up the telephone since the vacancy was asked for.
    if (hayes_is_free(&cable->modem)) {
        hayes_caller_arrives(&cable->modem);
    } else {
        cable->call_over = true;
        uv_async_send(&cable->moved);
    }
    uv_mutex_unlock(&cable->lock);
    uv_timer_start(&cable->patience, on_patience_ended, patience_ms, 0);
    cable_wake(cable);
}
