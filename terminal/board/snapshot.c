#include "protocol/little_endian.h"
#include "terminal/board/board.h"
#include "terminal/board/graphics.h"
#include "terminal/board/loader.h"
#include "terminal/board/reply.h"
#include "terminal/board/text.h"

// No command reaches further: a polar point is two 16-bit distances from the corner.
enum { FURTHEST_COORDINATE = 2 * UINT16_MAX };

static void coordinate_snapshot(int32_t *coordinate, Stream *stream) {
    stream_u32(stream, (uint32_t *)coordinate);
    stream_require(stream,
                   *coordinate >= -FURTHEST_COORDINATE && *coordinate <= FURTHEST_COORDINATE);
}

static void graphics_snapshot(BoardGraphics *graphics, Stream *stream) {
    stream_begin(stream, "GRAF");
    stream_u8(stream, &graphics->mode);
    stream_require(stream, graphics->mode <= GRAPHICS_512);
    coordinate_snapshot(&graphics->cursor.x, stream);
    coordinate_snapshot(&graphics->cursor.y, stream);
    coordinate_snapshot(&graphics->origin.x, stream);
    coordinate_snapshot(&graphics->origin.y, stream);
    stream_end(stream);
}

static void text_snapshot(Board *board, Stream *stream) {
    BoardText *text = &board->text;
    stream_begin(stream, "TEXT");
    STREAM_U8S(stream, &text->columns, &text->rows, &text->column, &text->row, &text->attribute);
    STREAM_BOOLS(stream, &text->cursor_visible, &text->teletext, &text->has_25_lines);
    stream_enum(stream, &text->insert, INSERT_WRAPPING);
    stream_u16(stream, &text->blink_period_ms);
    stream_u32(stream, &text->locked_rows);
    for (size_t column = 0; column < BOARD_MAX_COLUMNS; column++) {
        stream_bool(stream, &text->tabs[column]);
    }
    stream_require(stream, text_fits_mode(board));
    stream_require(stream, text->column < text->columns && text->row < text->rows);
    stream_end(stream);
}

// Of the parser's position.
static unsigned parser_limit(const BoardParser *parser) {
    switch (parser->expects) {
    case EXPECT_PARAMETER:
        return BOARD_MAX_PARAMETERS;
    case EXPECT_KEY_TABLE:
        return BOARD_KEY_TABLE_SIZE;
    case EXPECT_SCREEN_TABLE:
        return BOARD_SCREEN_TABLE_SIZE;
    case EXPECT_MESSAGE:
        return little_endian_word(parser->parameters);
    default:
        return PICTURE_SIZE;
    }
}

static void parser_snapshot(BoardParser *parser, Stream *stream) {
    stream_begin(stream, "PARS");
    stream_enum(stream, &parser->expects, EXPECT_MESSAGE);
    stream_u8(stream, &parser->command);
    stream_bytes(stream, parser->parameters, sizeof parser->parameters);
    STREAM_U16S(stream, &parser->position, &parser->picture_left);
    stream_require(stream, parser->position < parser_limit(parser));
    stream_end(stream);
}

static bool reply_is_in_reach(const Board *board) {
    const BoardReply *reply = &board->reply;
    if (reply->kind == REPLY_STATUS) {
        return reply->position + reply->left <= REPLY_STATUS_SIZE;
    }
    return reply->position < (reply->kind == REPLY_PICTURE ? PICTURE_SIZE : text_cell_count(board));
}

static void reply_snapshot(Board *board, Stream *stream) {
    stream_begin(stream, "RPLY");
    stream_enum(stream, &board->reply.kind, REPLY_PICTURE);
    STREAM_U16S(stream, &board->reply.position, &board->reply.left);
    stream_require(stream, board->reply.left == 0 || reply_is_in_reach(board));
    stream_end(stream);
}

static void keyboard_snapshot(BoardKeyboard *keyboard, Stream *stream) {
    stream_begin(stream, "KEYB");
    stream_memory(stream, keyboard->table, sizeof keyboard->table);
    STREAM_U8S(stream, &keyboard->caps_lock_code, &keyboard->caps_lock_limit);
    STREAM_BOOLS(stream, &keyboard->caps_lock, &keyboard->locked);
    stream_end(stream);
}

void board_snapshot(Board *board, Stream *stream) {
    stream_begin(stream, "BORD");
    stream_enum(stream, &board->activity, BOARD_HUNG);
    stream_u32(stream, &board->reset_left_us);
    stream_u32(stream, &board->bells);
    stream_queue(stream, &board->input);
    stream_queue(stream, &board->output);
    stream_bytes(stream, board->screen_table, sizeof board->screen_table);
    stream_ram(stream, board->memory + BOARD_RAM, BOARD_ATTRIBUTE_RAM - BOARD_RAM, NULL);
    stream_memory(stream, board->memory + BOARD_ATTRIBUTE_RAM, BOARD_PLANE_SIZE);
    graphics_snapshot(&board->graphics, stream);
    text_snapshot(board, stream);
    parser_snapshot(&board->parser, stream);
    reply_snapshot(board, stream);
    keyboard_snapshot(&board->keyboard, stream);
    loader_snapshot(&board->loader, stream);
    stream_end(stream);
}
