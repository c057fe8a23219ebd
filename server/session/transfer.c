#include "server/session/transfer.h"

#include "server/session/page.h"

// Past this many unread keys the guest is not listening, and its own messages must not add more.
enum { MAX_UNREAD_KEYS = 4 * XMODEM_LONGEST_FRAME };
enum { MESSAGES_PER_TURN = 16 };

bool transfer_active(const Transfer *transfer) {
    return transfer->gate.state != GATE_CLOSED;
}

// A sending program may already be listening, and would take a capital C for the word to start.
static void draw_notice(Viewer *viewer, bool download) {
    Screen screen;
    page_begin(&screen, download ? "The machine has a file for you" : "The machine wants a file");
    page_line(&screen, "Start your terminal's %s now,", download ? "download" : "upload");
    page_line(&screen, "with XMODEM or YMODEM as you chose.");
    page_gap(&screen);
    page_line(&screen, "Do not type, except Esc to cancel.");
    viewer_show(viewer, &screen, NULL);
}

static void follow_gate(Transfer *transfer) {
    XmodemGate *gate = &transfer->gate;
    Viewer *viewer = transfer->watch->viewer;
    const GateState before = transfer->shown;
    transfer->shown = gate->state;
    if (gate->state != before && (gate->state == GATE_DOWNLOAD || gate->state == GATE_UPLOAD)) {
        hosted_hide(transfer->hosted, transfer->watch, true);
        draw_notice(viewer, gate->state == GATE_DOWNLOAD);
    }
    if (gate->to_caller.size > 0) {
        viewer_send(viewer, &gate->to_caller);
    }
    if (gate->to_guest.size > 0) {
        hosted_type_codes(transfer->hosted, gate->to_guest.bytes, gate->to_guest.size);
        buffer_free(&gate->to_guest);
    }
    if (gate->state != before && gate->state == GATE_CLOSED) {
        viewer_redraw(viewer);
        hosted_hide(transfer->hosted, transfer->watch, false);
    }
}

void transfer_serve_guest(Transfer *transfer) {
    if (hosted_keys_waiting(transfer->hosted) > MAX_UNREAD_KEYS) {
        return;
    }
    uint8_t message[GATE_LONGEST_MESSAGE];
    size_t size;
    // A guest that never stops sending must not keep the loop here.
    for (int left = MESSAGES_PER_TURN;
         left > 0 && (size = mailbox_take(hosted_mailbox(transfer->hosted), message)) > 0; left--) {
        xmodem_gate_message(&transfer->gate, message, size);
        if (!viewer_carries_files(transfer->watch->viewer)) {
            xmodem_gate_take(&transfer->gate, MENU_KEY, MENU_KEY); // cancels
            buffer_free(&transfer->gate.to_caller);
        }
        follow_gate(transfer);
    }
}

void transfer_tick(Transfer *transfer) {
    xmodem_gate_tick(&transfer->gate);
    follow_gate(transfer);
}

size_t transfer_input(Transfer *transfer, const uint8_t *bytes, size_t size) {
    size_t taken = 0;
    while (taken < size && xmodem_gate_take(&transfer->gate, bytes[taken], MENU_KEY)) {
        taken++;
    }
    follow_gate(transfer);
    return taken;
}

void transfer_free(Transfer *transfer) {
    xmodem_gate_free(&transfer->gate);
}
