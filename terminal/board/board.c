#include "terminal/board/board.h"

#include "protocol/pages.h"
#include "terminal/board/codes.h"
#include "terminal/board/keyboard.h"
#include "terminal/board/reply.h"
#include "terminal/board/text.h"

enum {
    RESET_US = 500000,
    PROGRAM_SLICE_US = 1000,
    // The boot ROM echoes any two bytes. What the real board sends is not known.
    FIRST_GREETING = 0x55,
    SECOND_GREETING = 0xAA,
};

// The service manual lists what a reset undoes, and the two tables are not among it.
static void restart(Board *board) {
    byte_queue_clear(&board->input);
    byte_queue_clear(&board->output);
    board->parser = (BoardParser){0};
    board->reply = (BoardReply){0};
    board->graphics = (BoardGraphics){0};
    board->loader = (BoardLoader){0};
    keyboard_reset(board);
    text_reset(board);
    board->revision++;
}

static void start_cold(Board *board) {
    for (int code = 0; code < BOARD_SCREEN_TABLE_SIZE; code++) {
        board->screen_table[code] = (uint8_t)code;
    }
    keyboard_load_standard_table(board);
    restart(board);
}

bool board_init(Board *board, BoardCpu cpu) {
    *board = (Board){.cpu = cpu, .memory = pages_allocate(BOARD_MEMORY_SIZE)};
    if (board->memory == NULL) {
        return false;
    }
    start_cold(board);
    return true;
}

void board_destroy(Board *board) {
    pages_free(board->memory, BOARD_MEMORY_SIZE);
    board->memory = NULL;
}

void board_power_on(Board *board) {
    start_cold(board);
    byte_queue_push(&board->output, FIRST_GREETING);
    board->activity = BOARD_AWAITING_FIRST_ECHO;
}

static void start_reset(Board *board) {
    restart(board);
    board->activity = BOARD_RESETTING;
    board->reset_left_us = RESET_US;
}

static void start_program(Board *board) {
    if (board->loader.entry == 0) {
        start_reset(board);
    } else if (board->cpu.call != NULL) {
        board->cpu.call(board->cpu.context, board->memory, board->loader.entry);
        board->activity = BOARD_RUNNING_PROGRAM;
    }
}

static bool is_free(const Board *board) {
    return board->activity == BOARD_SERVING && board->reply.left == 0;
}

// Works through the input until it runs out or something has to be waited for.
static void serve(Board *board) {
    reply_continue(board);
    while (is_free(board) && byte_queue_size(&board->input) > 0) {
        uint8_t byte = byte_queue_pop(&board->input);
        if (board->observer.on_code != NULL) {
            board->observer.on_code(board->observer.context, byte);
        }
        board->revision++;
        CodeRequest request = codes_interpret(board, byte);
        if (request == REQUEST_RESET) {
            start_reset(board);
        } else if (request == REQUEST_USER_PROGRAM) {
            start_program(board);
        }
        reply_continue(board);
    }
}

bool board_ready_to_receive(const Board *board) {
    return board->activity != BOARD_RESETTING && byte_queue_room(&board->input) > 0;
}

void board_receive(Board *board, uint8_t byte) {
    if (board->activity == BOARD_AWAITING_FIRST_ECHO) {
        byte_queue_push(&board->output, SECOND_GREETING);
        board->activity = BOARD_AWAITING_SECOND_ECHO;
    } else if (board->activity == BOARD_AWAITING_SECOND_ECHO) {
        board->activity = BOARD_SERVING;
    } else {
        byte_queue_push(&board->input, byte);
        serve(board);
    }
}

bool board_between_sequences(const Board *board) {
    return board->parser.expects == EXPECT_TEXT;
}

bool board_has_output(const Board *board) {
    return byte_queue_size(&board->output) > 0;
}

uint8_t board_take_output(Board *board) {
    uint8_t byte = byte_queue_pop(&board->output);
    serve(board);
    return byte;
}

bool board_listens_to_keys(const Board *board) {
    return is_free(board) && !board->keyboard.locked;
}

void board_press_key(Board *board, Key key) {
    if (board_listens_to_keys(board)) {
        keyboard_press(board, key);
    }
}

uint32_t board_busy_us(const Board *board) {
    switch (board->activity) {
    case BOARD_RESETTING:
        return board->reset_left_us;
    case BOARD_RUNNING_PROGRAM:
        return PROGRAM_SLICE_US;
    default:
        return 0;
    }
}

static void run_program(Board *board, uint32_t us) {
    board->revision++;
    switch (board->cpu.run(board->cpu.context, us)) {
    case PROGRAM_RUNNING:
        break;
    case PROGRAM_RETURNED:
        board->activity = BOARD_SERVING;
        break;
    case PROGRAM_RESTARTED:
        start_reset(board);
        break;
    case PROGRAM_STUCK:
        board->activity = BOARD_HUNG;
        break;
    }
}

void board_advance(Board *board, uint32_t us) {
    if (board->activity == BOARD_RUNNING_PROGRAM) {
        run_program(board, us);
    } else if (board->activity == BOARD_RESETTING) {
        board->reset_left_us -= us < board->reset_left_us ? us : board->reset_left_us;
        if (board->reset_left_us == 0) {
            board->activity = BOARD_SERVING;
        }
    }
    serve(board);
}

uint32_t board_revision(const Board *board) {
    return board->revision;
}
