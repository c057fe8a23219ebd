#include "terminal/board/codes.h"

#include "protocol/little_endian.h"
#include "terminal/board/graphics.h"
#include "terminal/board/loader.h"
#include "terminal/board/reply.h"
#include "terminal/board/text.h"

#include <string.h>

enum { WORD = 2 };

static void run_single_code(Board *board, uint8_t code) {
    switch (code) {
    case CODE_HOME:
        text_move_to(board, 0, 0);
        break;
    case CODE_END_OF_PAGE:
        text_move_to(board, board->text.rows - 1, board->text.columns - 1);
        break;
    case CODE_FORWARD:
        text_move_by(board, 1);
        break;
    case CODE_BACKSPACE:
    case CODE_BACK:
        text_move_by(board, -1);
        break;
    case CODE_UP:
        text_move_by(board, -board->text.columns);
        break;
    case CODE_DOWN:
        text_line_feed(board);
        break;
    case CODE_RETURN:
        board->text.column = 0;
        break;
    case CODE_TAB:
        text_tab(board);
        break;
    case CODE_CLEAR:
        text_clear(board);
        break;
    case CODE_BELL:
        board->bells++;
        break;
    case CODE_CAPS_LOCK:
        board->keyboard.caps_lock = !board->keyboard.caps_lock;
        break;
    case CODE_LOCK_KEYBOARD:
    case CODE_UNLOCK_KEYBOARD:
        board->keyboard.locked = code == CODE_LOCK_KEYBOARD;
        break;
    case CODE_ESCAPE:
        board->parser.expects = EXPECT_COMMAND;
        break;
    default:
        break;
    }
}

static void expect(Board *board, BoardExpectation expectation) {
    board->parser.expects = expectation;
    board->parser.position = 0;
}

static int point_size(const Board *board) {
    return board->graphics.mode == GRAPHICS_256 ? 2 : 3;
}

static int parameter_count(const Board *board, uint8_t command) {
    switch (command) {
    case '0':
    case 'A':
        return 1;
    case 'Y':
    case '+':
    case '$':
    case '%':
    case COMMAND_MESSAGE:
        return 2;
    case 'D':
    case 'd':
    case 'm':
    case 'M':
    case 'v':
    case 'z':
        return point_size(board);
    case 'F':
    case 'f':
    case 'y':
    case 'U':
    case 'w':
        return 2 * WORD;
    case 'r':
    case 't':
        return point_size(board) + WORD;
    default:
        return 0;
    }
}

static uint16_t word_parameter(const Board *board, int index) {
    return little_endian_word(board->parser.parameters + index);
}

static BoardPoint point_parameter(const Board *board) {
    const uint8_t *parameters = board->parser.parameters;
    if (board->graphics.mode == GRAPHICS_256) {
        return (BoardPoint){parameters[0], parameters[1]};
    }
    return (BoardPoint){word_parameter(board, 0), parameters[WORD]};
}

static BoardPoint polar_parameter(const Board *board) {
    return graphics_polar_point(board, word_parameter(board, 0), word_parameter(board, WORD));
}

// Each of these four runs the commands of one kind, and ignores the others.

static void run_editing_command(Board *board, uint8_t command) {
    static void (*const actions[UINT8_MAX + 1])(Board * board) = {
        ['K'] = text_erase_to_end_of_line,
        ['k'] = text_erase_to_end_of_screen,
        ['S'] = text_scroll_up,
        ['T'] = text_scroll_down,
        ['L'] = text_insert_line,
        ['l'] = text_delete_line,
        ['P'] = text_delete_in_line,
        ['O'] = text_delete_wrapping,
        ['i'] = text_back_tab,
        ['a'] = text_unlock_area,
        [COMMAND_25_LINES] = text_use_25_lines,
    };
    if (actions[command] != NULL) {
        actions[command](board);
    }
}

static void run_setting_command(Board *board, uint8_t command) {
    BoardText *text = &board->text;
    const uint8_t *parameters = board->parser.parameters;
    switch (command) {
    case 'Y':
        text_move_to(board, parameters[0] - ADDRESS_OFFSET, parameters[1] - ADDRESS_OFFSET);
        break;
    case '0':
        text_set_attribute(board, parameters[0]);
        break;
    case 'I':
    case 'G':
        text->tabs[text->column] = command == 'I';
        break;
    case 'g':
        memset(text->tabs, 0, sizeof text->tabs);
        break;
    case 'Q':
        text->insert = INSERT_IN_LINE;
        break;
    case 'N':
        text->insert = INSERT_WRAPPING;
        break;
    case 'R':
        text->insert = INSERT_OFF;
        break;
    case 'C':
    case 'c':
        text->cursor_visible = command == 'C';
        break;
    case '1':
    case '2':
        text->teletext = command == '1';
        break;
    case 'A':
        text_lock_rows(board, parameters[0]);
        break;
    case 'u':
        text->locked_rows = 0;
        break;
    case '+':
        board->keyboard.caps_lock_code = parameters[0];
        board->keyboard.caps_lock_limit = parameters[1];
        break;
    default:
        break;
    }
}

static void run_graphics_command(Board *board, uint8_t command) {
    switch (command) {
    case '3':
        graphics_set_mode(board, GRAPHICS_512);
        break;
    case '4':
        graphics_set_mode(board, GRAPHICS_OFF);
        break;
    case '5':
        graphics_set_mode(board, GRAPHICS_256);
        break;
    case 'D':
    case 'd':
        graphics_plot(board, point_parameter(board), command == 'D');
        break;
    case 'F':
    case 'f':
        graphics_plot(board, polar_parameter(board), command == 'F');
        break;
    case 'M':
    case 'v':
        graphics_line_to(board, point_parameter(board), command == 'M');
        break;
    case 'U':
    case 'w':
        graphics_line_to(board, polar_parameter(board), command == 'U');
        break;
    case 'm':
        board->graphics.cursor = point_parameter(board);
        break;
    case 'y':
        board->graphics.cursor = polar_parameter(board);
        break;
    case 'z':
        board->graphics.origin = point_parameter(board);
        break;
    default:
        break;
    }
}

static void run_transfer_command(Board *board, uint8_t command) {
    BoardParser *parser = &board->parser;
    switch (command) {
    case '?':
        board->reply = (BoardReply){REPLY_STATUS, 0, REPLY_STATUS_SIZE};
        break;
    case '$':
    case '%':
        board->reply = (BoardReply){command == '$' ? REPLY_TEXT : REPLY_ATTRIBUTES,
                                    (uint16_t)text_cursor_cell(board), word_parameter(board, 0)};
        break;
    case 't':
        board->reply =
            (BoardReply){REPLY_PICTURE, graphics_picture_start(board, point_parameter(board)),
                         word_parameter(board, point_size(board))};
        break;
    case 'r':
        parser->position = graphics_picture_start(board, point_parameter(board));
        parser->picture_left = word_parameter(board, point_size(board));
        parser->expects = parser->picture_left > 0 ? EXPECT_PICTURE : EXPECT_TEXT;
        break;
    case '@':
        expect(board, EXPECT_KEY_TABLE);
        break;
    case '!':
        expect(board, EXPECT_SCREEN_TABLE);
        break;
    case 'p':
        expect(board, EXPECT_HEX);
        break;
    case COMMAND_MESSAGE:
        expect(board, word_parameter(board, 0) > 0 ? EXPECT_MESSAGE : EXPECT_TEXT);
        break;
    default:
        break;
    }
}

static CodeRequest run_command_if_whole(Board *board) {
    uint8_t command = board->parser.command;
    if (board->parser.position < parameter_count(board, command)) {
        return REQUEST_NOTHING;
    }
    expect(board, EXPECT_TEXT);
    run_editing_command(board, command);
    run_setting_command(board, command);
    run_graphics_command(board, command);
    run_transfer_command(board, command);
    return command == COMMAND_EXECUTE ? REQUEST_USER_PROGRAM : REQUEST_NOTHING;
}

static void add_to_table(Board *board, uint8_t *table, size_t size, uint8_t byte) {
    table[board->parser.position++] = byte;
    if (board->parser.position == size) {
        expect(board, EXPECT_TEXT);
    }
}

static void add_to_picture(Board *board, uint8_t byte) {
    BoardParser *parser = &board->parser;
    if (board->graphics.mode != GRAPHICS_OFF) {
        board->memory[BOARD_GRAPHICS_RAM + parser->position] = byte;
    }
    parser->position = graphics_picture_next(parser->position);
    if (--parser->picture_left == 0) {
        expect(board, EXPECT_TEXT);
    }
}

static void add_to_message(Board *board, uint8_t byte) {
    const MessageByte part = {word_parameter(board, 0), board->parser.position++, byte};
    if (board->parser.position == part.size) {
        expect(board, EXPECT_TEXT);
    }
    if (board->observer.on_message != NULL) {
        board->observer.on_message(board->observer.context, part);
    }
}

CodeRequest codes_interpret(Board *board, uint8_t byte) {
    BoardParser *parser = &board->parser;
    switch (parser->expects) {
    case EXPECT_TEXT:
        if (byte == CODE_RESET) {
            return REQUEST_RESET;
        }
        (byte < FIRST_PRINTABLE ? run_single_code : text_print)(board, byte);
        break;
    case EXPECT_COMMAND:
        parser->command = byte;
        expect(board, EXPECT_PARAMETER);
        return run_command_if_whole(board);
    case EXPECT_PARAMETER:
        parser->parameters[parser->position++] = byte;
        return run_command_if_whole(board);
    case EXPECT_KEY_TABLE:
        add_to_table(board, board->keyboard.table, BOARD_KEY_TABLE_SIZE, byte);
        break;
    case EXPECT_SCREEN_TABLE:
        add_to_table(board, board->screen_table, BOARD_SCREEN_TABLE_SIZE, byte);
        break;
    case EXPECT_PICTURE:
        add_to_picture(board, byte);
        break;
    case EXPECT_MESSAGE:
        add_to_message(board, byte);
        break;
    case EXPECT_HEX:
        if (!loader_receive(board, byte)) {
            expect(board, EXPECT_TEXT);
        }
        break;
    }
    return REQUEST_NOTHING;
}
