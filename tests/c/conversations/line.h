/* A scripted line in virtual time. tests/suite/bindings/c/conversations.rs writes the scripts. */

#ifndef LINE_H
#define LINE_H

#include "lcdwire-link.h"

typedef enum { BYTES, LINE_ERROR, READ_FAILS, WRITE_FAILS, NOISE, FLOOD } line_event_kind;

/* Starts a conversation, with a new link. */
lcdwire_link *line_start(const char *rule, uint32_t baud, uint8_t bits_per_byte);

/* Adds a frame that the next call must write, after a pause within these bounds. */
void line_expect(const char *bytes, size_t len, long least_us, long most_us, bool echoes);

/* Adds an event that follows the last frame added, or that comes before the call if none was. */
void line_then(line_event_kind kind, long after_us, const char *bytes, size_t len);

/* Ends a call, which must have written every frame and then paused within these bounds. */
void line_end_call(long least_us, long most_us);

/* Complains unless the call's result is right. */
void line_require(bool holds, const char *expected, lcdwire_status status);

extern int line_complaints;

#endif
