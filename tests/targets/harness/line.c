#include "line.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { SOCKET = 3, ANSWER_TIMEOUT_MS = 120000 };

static uint8_t queue[1024];
static size_t queued;

void fail(const char *reason) {
    fprintf(stderr, "%s\n", reason);
    exit(1);
}

void line_put(uint8_t byte) {
    if (queued == sizeof queue) fail("The chip sends without end.");
    queue[queued++] = byte;
}

bool line_is_unanswered(void) { return queued > 0; }

size_t line_await(uint8_t *answer, size_t capacity) {
    if (write(SOCKET, queue, queued) != (ssize_t)queued) fail("The emulator has gone.");
    queued = 0;
    struct pollfd socket = {.fd = SOCKET, .events = POLLIN};
    ssize_t length = poll(&socket, 1, ANSWER_TIMEOUT_MS) == 1 ? read(SOCKET, answer, capacity) : 0;
    if (length <= 0) fail("The emulator did not answer.");
    return (size_t)length;
}
