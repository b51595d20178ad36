/* The line from a simulated chip to `lcdwire emulate`, whose socket is file descriptor 3.
 * The chip stands still while the emulator thinks, so a loaded machine causes no timeout. */
#ifndef LINE_H
#define LINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

_Noreturn void fail(const char *reason);

/* Queues a byte from the chip. */
void line_put(uint8_t byte);

/* Whether the last byte on the line was the chip's. */
bool line_is_unanswered(void);

/* Sends the queued bytes in one piece, waits for the emulator's answer, and returns its length. */
size_t line_await(uint8_t *answer, size_t capacity);

#endif
