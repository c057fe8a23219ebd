#include "server/lines/cable_parts.h"

PartyStage party_stage(const Party *party) {
    return party->stage;
}

bool party_is_over(const Party *party) {
    return party->cable == NULL;
}

bool party_send(Party *party, const uint8_t *bytes, size_t size) {
    Cable *cable = party->cable;
    if (cable == NULL || size == 0) {
        return true;
    }
    uv_mutex_lock(&cable->lock);
    if (!cable->call_over) {
        buffer_append(&cable->to_guest, bytes, size);
    }
    const bool stored = !cable->to_guest.failed;
    uv_mutex_unlock(&cable->lock);
    cable_wake(cable);
    return stored;
}

bool party_has_room(const Party *party) {
    Cable *cable = party->cable;
    if (cable == NULL) {
        return false;
    }
    uv_mutex_lock(&cable->lock);
    const bool room = cable->to_guest.size < CABLE_BACKLOG_BYTES;
    uv_mutex_unlock(&cable->lock);
    return room;
}

static Buffer take_all(Buffer *buffer) {
    const Buffer bytes = *buffer;
    *buffer = (Buffer){0};
    return bytes;
}

Buffer party_take(Party *party) {
    Cable *cable = party->cable;
    if (cable == NULL) {
        return take_all(&party->last_words);
    }
    uv_mutex_lock(&cable->lock);
    const Buffer bytes = take_all(&cable->to_party);
    uv_mutex_unlock(&cable->lock);
    return bytes;
}

void party_end_input(Party *party) {
    Cable *cable = party->cable;
    if (cable == NULL || !cable->has_modem) {
        return;
    }
    uv_mutex_lock(&cable->lock);
    cable->input_ended = !cable->call_over;
    if (cable->modem.caller_waiting && cable->to_guest.size == 0) {
        hayes_party_left(&cable->modem);
        cable_settle(cable);
        uv_async_send(&cable->moved);
    }
    uv_mutex_unlock(&cable->lock);
    cable_wake(cable);
}

void party_leave(Party *party) {
    if (party->cable != NULL) {
        cable_release(party->cable);
    }
    buffer_free(&party->last_words);
}

Handshake party_guest_handshake(const Party *party) {
    uv_mutex_lock(&party->cable->lock);
    const Handshake handshake = party->cable->guest;
    party->cable->guest.dtr_fell = false;
    uv_mutex_unlock(&party->cable->lock);
    return handshake;
}

void party_set_handshake(Party *party, Handshake handshake) {
    Cable *cable = party->cable;
    uv_mutex_lock(&cable->lock);
    const bool changed = cable->far_end.dtr != handshake.dtr || cable->far_end.rts != handshake.rts;
    cable->far_end =
        (Handshake){handshake.dtr, handshake.rts, handshake.dtr_fell || cable->far_end.dtr_fell};
    uv_mutex_unlock(&cable->lock);
    if (changed || handshake.dtr_fell) {
        cable_wake(cable);
    }
}
