// Both ends of a telnet call. Input: the role, the size of a piece, then what the peer sends.
#include "protocol/telnet.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_REPLY_BYTES = 4096 };

typedef struct {
    Buffer data;
    Buffer wire;
} Decoded;

static Decoded decode(TelnetRole role, Input input, size_t piece_size) {
    Decoded decoded = {0};
    Telnet *telnet = telnet_open(role, &decoded.wire);
    require(telnet != NULL);
    while (input.size > 0) {
        const Input piece = input_part(&input, piece_size);
        telnet_decode(telnet, piece.bytes, piece.size, &decoded.data, &decoded.wire);
    }
    check_printable(telnet_terminal(telnet)->type);
    require(decoded.wire.size < MOST_REPLY_BYTES);
    telnet_probe(telnet, &decoded.wire);
    telnet_close(telnet);
    return decoded;
}

static void forget(Decoded *decoded) {
    buffer_free(&decoded->data);
    buffer_free(&decoded->wire);
}

static void check_any_bytes_get_through(Input input) {
    Buffer down = {0};
    Buffer up = {0};
    Buffer data = {0};
    Telnet *server = telnet_open(TELNET_SERVER, &down);
    Telnet *client = telnet_open(TELNET_CLIENT, &up);
    require(server != NULL && client != NULL);
    while (down.size > 0) {
        telnet_decode(client, down.bytes, down.size, &data, &up);
        buffer_free(&down);
        telnet_decode(server, up.bytes, up.size, &data, &down);
        buffer_free(&up);
    }
    telnet_encode(server, input.bytes, input.size, &down);
    telnet_decode(client, down.bytes, down.size, &data, &up);
    check_same_bytes(&data, &(Buffer){(uint8_t *)input.bytes, .size = input.size});
    telnet_close(server);
    telnet_close(client);
    buffer_free(&down);
    buffer_free(&up);
    buffer_free(&data);
}

static void run(Input input) {
    const TelnetRole role = input_byte(&input) % 2;
    const size_t piece_size = 1 + input_byte(&input) % 16;
    Decoded whole = decode(role, input, input.size);
    Decoded split = decode(role, input, piece_size);
    require(whole.data.size <= input.size);
    check_same_bytes(&whole.data, &split.data);
    check_same_bytes(&whole.wire, &split.wire);
    forget(&whole);
    forget(&split);
    check_any_bytes_get_through(input);
}

static void seed(Seeds *seeds) {
    for (TelnetRole role = TELNET_SERVER; role <= TELNET_CLIENT; role++) {
        Buffer *call = seeds_add(seeds);
        buffer_append(call, (uint8_t[]){role == TELNET_SERVER, 2}, 2);
        telnet_close(telnet_open(role, call));
        APPEND(call, "DIR\r\0\r\n\xFF\xFF\xFF\xF4\xFF\xF7\xFF\xF1");
    }
    SEED(seeds, "\0\0\xFF\xFB\x18\xFF\xFA\x18\0XTERM\xFF\xF0"
                "\xFF\xFB\x1F\xFF\xFA\x1F\0\x50\0\xFF\xFF\xFF\xF0"
                "\xFF\xFB\x56\xFF\xFA\x56\xFF\xF0\x78\x9C");
}

const FuzzTarget fuzz_telnet = {"telnet", 1024, 1000, seed, run};
