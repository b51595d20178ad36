/* What all models share. Each model's header includes it. */

#ifndef LCDWIRE_H
#define LCDWIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** U+0000 in text, where a plain zero would end the string. Some character sets have it. */
#define LCDWIRE_NUL "\300\200"

/** What came of encoding or decoding. Later versions may add to it. */
typedef enum {
    LCDWIRE_OK,
    /** Encoding: the buffer is too small. One of MAX_LEN bytes never is. */
    LCDWIRE_BUFFER_TOO_SMALL,
    /** Encoding: a number, or an item of a list, is not allowed. */
    LCDWIRE_OUT_OF_RANGE,
    /** Encoding: text or a list is too short or too long. */
    LCDWIRE_LENGTH,
    /** Encoding: text has a character that the display cannot show, or is not UTF-8. */
    LCDWIRE_UNSHOWABLE,
    /** Encoding: a value does not go with the message's other values. */
    LCDWIRE_CONFLICT,
    /** Decoding: the bytes may be the start of a message. */
    LCDWIRE_INCOMPLETE,
    /** Decoding: no message starts this way. Encoding: no message has this id. */
    LCDWIRE_UNKNOWN,
    /** Decoding: the checksum is wrong. */
    LCDWIRE_CHECKSUM,
    /** Decoding: the message is whole, but one of its values is not allowed. */
    LCDWIRE_VALUE
} lcdwire_status;

/** A stretch of bytes: one message, or bytes that are none. */
typedef struct {
    lcdwire_status status;
    /** The field to blame for LCDWIRE_VALUE, as one of the model's FIELD constants. Otherwise 0. */
    int field;
    /** Its bytes. Those from a stream decoder last until that decoder's next call. */
    const uint8_t *bytes;
    size_t len;
} lcdwire_event;

/** Private: a stream decoder's place in its buffer. */
typedef struct {
    size_t start;
    size_t end;
    int request;
} lcdwire_rt_stream;

/** Private: a refusal is minus the sum of its status and this many times its field. */
#define LCDWIRE_RT_STATUSES 16

/** Why an encoder refused, given what it returned. A length gives LCDWIRE_OK. */
static inline lcdwire_status lcdwire_status_of(int result)
{
    return result < 0 ? (lcdwire_status)(-result % LCDWIRE_RT_STATUSES) : LCDWIRE_OK;
}

/** The field that an encoder blamed, as one of the model's FIELD constants, or 0 for none. */
static inline int lcdwire_field_of(int result)
{
    return result < 0 ? -result / LCDWIRE_RT_STATUSES : 0;
}

/** A status in words. On AVR, a program that calls this keeps the words in RAM. */
static inline const char *lcdwire_status_text(lcdwire_status status)
{
    switch (status) {
    case LCDWIRE_OK: return "no error";
    case LCDWIRE_BUFFER_TOO_SMALL: return "the buffer is too small";
    case LCDWIRE_OUT_OF_RANGE: return "out of range";
    case LCDWIRE_LENGTH: return "too short or too long";
    case LCDWIRE_UNSHOWABLE: return "has a character that the display cannot show";
    case LCDWIRE_CONFLICT: return "does not go with the other values";
    case LCDWIRE_INCOMPLETE: return "the message is incomplete";
    case LCDWIRE_UNKNOWN: return "no such message";
    case LCDWIRE_CHECKSUM: return "the checksum is wrong";
    case LCDWIRE_VALUE: return "has a value that is not allowed";
    default: return "";
    }
}

#endif
