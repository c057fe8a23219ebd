// The host's side of the BBS. Input: a Way, then what that describes. Nothing is ever committed,
// so each input finds the same disk.
#include "protocol/user_text.h"
#include "server/bbs/base.h"
#include "server/bbs/node.h"
#include "server/store/folder.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

typedef enum {
    COMMANDS, // for each: a line, a SharedCommand, a block, and bytes for it
    DAMAGE,   // to a small message base; for each: a block, and bytes for it
    SETUP,    // one of the sysop's files
    WAY_COUNT,
} Way;

enum { LINES = 3, FILE_SPACE = 4096, LONGEST_HOLD_MS = 3600000 };

static uv_loop_t loop;
static NodeRack rack;

static void ignore_turn(void *context, unsigned line) {
    (void)context;
    (void)line;
}

static void open_disk(void) {
    const char *folder = scratch_path("bbs");
    Error error;
    require(uv_loop_init(&loop) == 0 && uv_async_init(&loop, &rack.attention, NULL) == 0);
    require_ok(folder_make(folder, &error), error);
    Store *store = store_open(&loop, folder, &error);
    require_ok(store != NULL, error);
    const SharedDiskSetup setup = {&loop, store, LONGEST_HOLD_MS, .on_turn = ignore_turn};
    rack.desk.disk = shared_disk_open(&setup, &error);
    require_ok(rack.desk.disk != NULL, error);
    rack.files = setup_files_open(store, &error);
    require_ok(rack.files != NULL, error);
}

// Two bytes: a part of the disk, and how far from its start.
static uint32_t take_block(Input *input) {
    static const uint32_t starts[] = {BBS_HEADER_BLOCK,
                                      BBS_USER_BLOCK(0),
                                      BBS_INDEX_BLOCK(0),
                                      BBS_DIRECTORY_BLOCK(0),
                                      BBS_MESSAGE_BLOCK(0),
                                      BBS_FILE_BLOCK(0),
                                      BBS_STORED_BLOCKS - 1,
                                      BBS_STATUS_BLOCK,
                                      BBS_PRESENCE_BLOCK(0),
                                      BBS_SETUP_BLOCK,
                                      BBS_TEXT_BLOCK(BBS_TEXTS - 1)};
    const uint32_t start = starts[input_byte(input) % ARRAY_LENGTH(starts)];
    return start + input_byte(input);
}

// An offset, a count and that many bytes.
static void take_bytes(Input *input, uint8_t block[BBS_BLOCK_SIZE]) {
    const size_t offset = input_byte(input);
    const Input bytes = input_part(input, input_byte(input) % (BBS_BLOCK_SIZE + 1 - offset));
    memcpy(block + offset, bytes.bytes, bytes.size);
}

// Only the line that has reserved the disk may write it, or see what was written.
static void give_commands(Input input) {
    static Node nodes[LINES];
    rack.nodes = nodes;
    rack.count = LINES;
    for (unsigned line = 0; line < LINES; line++) {
        node_init(&nodes[line], &rack, line);
    }
    const Node *holder = NULL;
    bool written = false;
    while (input.size > 0) {
        Node *node = &nodes[input_byte(&input) % LINES];
        SharedCommand command = input_byte(&input) % (SHARED_RESET + 1);
        command = command == SHARED_RELEASE && node == holder && written ? SHARED_RESET : command;
        const uint32_t block = take_block(&input);
        uint8_t bytes[BBS_BLOCK_SIZE] = {0};
        take_bytes(&input, bytes);
        if (node->unit.serve(node, command, block, bytes) != SHARED_DONE ||
            block >= BBS_STORED_BLOCKS) {
            check_printable(node_presence(node).doing);
        } else if (command == SHARED_RESERVE) {
            require(holder == NULL || holder == node);
            holder = node;
        } else if (command == SHARED_WRITE) {
            require(holder == node);
            written = true;
        } else if (command == SHARED_READ) {
            require(holder == node ||
                    memcmp(bytes, (uint8_t[BBS_BLOCK_SIZE]){0}, sizeof bytes) == 0);
        } else if (holder == node) {
            holder = NULL;
            written = false;
        }
    }
    for (unsigned line = 0; line < LINES; line++) {
        shared_disk_serve(rack.desk.disk, line, SHARED_RESET, 0, NULL);
        node_free(&nodes[line]);
    }
}

static bool use_damaged_base(void *context, SharedDisk *disk, Error *error) {
    BbsUser user = {.name = "Anna", .hash = "$argon2id$"};
    BbsFile file = {.area = 1, .name = "A.TXT"};
    Buffer contents = {0};
    APPEND(&contents, "text");
    require_ok(base_prepare(disk, error) && base_add_user(disk, &user, error) &&
                   base_add_file(disk, &file, &contents, FILE_SPACE, error),
               *error);
    for (Input *input = context; input->size > 0;) {
        const uint32_t block = take_block(input) % BBS_STORED_BLOCKS;
        uint8_t bytes[BBS_BLOCK_SIZE];
        shared_disk_read(disk, block, bytes);
        take_bytes(input, bytes);
        require_ok(shared_disk_write(disk, block, bytes, error), *error);
    }
    base_check(disk, error);
    if (base_find_user(disk, "anna", &user) != BASE_NO_SLOT) {
        check_printable(user.hash);
    }
    if (base_read_file(disk, 0, &file)) {
        check_printable(file.description);
        base_append_contents(disk, 0, &file, &contents);
    }
    file = (BbsFile){.area = 1, .name = "B.TXT"};
    check_outcome(base_add_file(disk, &file, &contents, FILE_SPACE, error), error);
    buffer_free(&contents);
    return error_set(error, ERROR_FAILED, "to be dropped");
}

static void on_edited(void *context, const Error *failure) {
    (void)failure;
    ((Input *)context)->bytes = NULL;
}

static void read_setup(Input input) {
    static BbsSetup setup;
    static char text[SETUP_TEXT_SIZE];
    Buffer file = input_copy(input);
    Buffer source = {0};
    Error error;
    if (check_outcome(user_text_decode(&file, &source, &error), &error)) {
        if (check_outcome(setup_read_ini(buffer_text(&source), &setup, &error), &error)) {
            check_printable(setup.name);
        }
        if (check_outcome(setup_read_text(buffer_text(&source), "Board", text, &error), &error)) {
            require(strchr(text, KEY_ESCAPE) == NULL);
        }
    }
    buffer_free(&file);
    buffer_free(&source);
}

static void run(Input input) {
    if (rack.files == NULL) {
        open_disk();
    }
    const Way way = input_byte(&input) % WAY_COUNT;
    if (way == COMMANDS) {
        give_commands(input);
    } else if (way == SETUP) {
        read_setup(input);
    } else {
        DiskEdit edit = {use_damaged_base, on_edited, .context = &input};
        shared_disk_edit(rack.desk.disk, &edit);
        while (input.bytes != NULL) {
            uv_run(&loop, UV_RUN_ONCE);
        }
        uv_run(&loop, UV_RUN_NOWAIT); // in which the disk sees that the host has had its turn
    }
}

static void seed(Seeds *seeds) {
    enum { LONGEST_SEED = 1000 };
    SEED(seeds, "\0"
                "\0\2\0\0\0\0"
                "\1\2\0\0\0\0"
                "\0\1\1\0\0\2ab"
                "\1\0\1\0\0\0"
                "\0\4\0\0\0\0"
                "\1\2\0\0\0\0"
                "\1\3\0\0\0\0");
    SEED(seeds, "\0"
                "\0\0\7\0\0\0"
                "\0\1\7\1\0\2\1a"
                "\1\1\10\1\30\2\33c"
                "\0\0\10\1\0\0"
                "\0\0\11\0\0\0"
                "\0\0\12\37\0\0");
    // A message: the header's tally, its entry, its number and its text.
    SEED(seeds, "\1"
                "\0\0\34\10\1\0\0\0\1\0\1\0"
                "\2\0\0\17\1\0\0\0\1\0\0\0\0\0\0\0\0\0\1"
                "\4\0\0\1\1"
                "\4\0\x80\3Hi\n");
    if (rack.files == NULL) {
        open_disk();
    }
    buffer_printf(seeds_add(seeds), "\2%.*s", LONGEST_SEED,
                  setup_files_source(rack.files, SETUP_INI));
    buffer_printf(seeds_add(seeds), "\2%.*s", LONGEST_SEED,
                  setup_files_source(rack.files, BBS_TEXT_WELCOME));
}

const FuzzTarget fuzz_bbs = {"bbs", 1024, 100, seed, run};
