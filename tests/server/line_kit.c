#include "tests/server/line_kit.h"

#include "tests/support/test.h"

#include <arpa/inet.h>
#include <poll.h>
#include <string.h>

Service service_reserve(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(bind(descriptor, (struct sockaddr *)&address, sizeof address) == 0);
    require(getsockname(descriptor, (struct sockaddr *)&address, &(socklen_t){sizeof address}) ==
            0);
    return (Service){descriptor, ntohs(address.sin_port)};
}

Caller *service_answer(Service service) {
    require(listen(service.socket, 1) == 0);
    require(poll(&(struct pollfd){.fd = service.socket, .events = POLLIN}, 1, ANSWER_MS) == 1);
    Caller *peer = calloc(1, sizeof *peer);
    require(peer != NULL);
    *peer =
        (Caller){.kind = CALLER_BYTES, .socket = accept4(service.socket, NULL, NULL, SOCK_CLOEXEC)};
    return peer;
}

void hear(Caller *caller, const char *text) {
    caller_wait_received(caller, text, strlen(text));
}

const char *sample_file(void) {
    static uint8_t bytes[11 * 128];
    random_fill(&(Random){3}, bytes, sizeof bytes);
    for (size_t i = 0; i < 256; i++) {
        bytes[i] = (uint8_t)i;
    }
    memcpy(bytes + 256, "+++\r\0\xFF\xFF\r\n", sizeof "+++\r\0\xFF\xFF\r\n");
    return scratch_file("sample.bin", bytes, sizeof bytes);
}
