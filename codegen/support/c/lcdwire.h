/* What all models share. Each model's header includes it. */

#ifndef LCDWIRE_H
#define LCDWIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** U+0000 in text, where a plain zero would end the string. Some character sets have it. */
#define LCDWIRE_NUL "\300\200"

/** What came of encoding, decoding or sending. Later versions may add to it. */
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
    LCDWIRE_VALUE,
    /** Sending: the command cannot be broadcast, or is one that the driver sends by itself. */
    LCDWIRE_NOT_SENT,
    /** Sending: a callback reported a failure. */
    LCDWIRE_PORT,
    /** Sending: nothing came back in time. */
    LCDWIRE_NO_ANSWER,
    /** Sending: bytes came back, but they held no answer. */
    LCDWIRE_GARBLED,
    /** Sending: only another display answered. */
    LCDWIRE_WRONG_ADDRESS,
    /** Sending: the link expects an echo, and none came. */
    LCDWIRE_NO_ECHO,
    /** Sending: the echo was not what was sent. */
    LCDWIRE_BAD_ECHO,
    /** Sending: the display sent an error reply, such as a Modbus exception. */
    LCDWIRE_REFUSED,
    /** Sending: the session's end went unanswered, so its commands may have been carried out. */
    LCDWIRE_UNCONFIRMED,
    /** Sending: the baud rate was changed, and no answer came at the old one. */
    LCDWIRE_BAUD_CHANGED,
    /** Polling: reports came faster than they were polled, and the newest were dropped. */
    LCDWIRE_REPORTS_LOST,
    /** Arduino: the display has no command for this. */
    LCDWIRE_UNSUPPORTED,
    /** Arduino: the budget of writes to memory that wears out is spent. */
    LCDWIRE_BUDGET_SPENT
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

/** Private: each status with its words, for tables in RAM and in flash. */
#define LCDWIRE_RT_STATUS_TEXTS(each) \
    each(LCDWIRE_OK, "no error") \
    each(LCDWIRE_BUFFER_TOO_SMALL, "the buffer is too small") \
    each(LCDWIRE_OUT_OF_RANGE, "out of range") \
    each(LCDWIRE_LENGTH, "too short or too long") \
    each(LCDWIRE_UNSHOWABLE, "has a character that the display cannot show") \
    each(LCDWIRE_CONFLICT, "does not go with the other values") \
    each(LCDWIRE_INCOMPLETE, "the message is incomplete") \
    each(LCDWIRE_UNKNOWN, "no such message") \
    each(LCDWIRE_CHECKSUM, "the checksum is wrong") \
    each(LCDWIRE_VALUE, "has a value that is not allowed") \
    each(LCDWIRE_NOT_SENT, "cannot be sent this way") \
    each(LCDWIRE_PORT, "the port failed") \
    each(LCDWIRE_NO_ANSWER, "no answer") \
    each(LCDWIRE_GARBLED, "garbled answer") \
    each(LCDWIRE_WRONG_ADDRESS, "another display answered") \
    each(LCDWIRE_NO_ECHO, "no echo") \
    each(LCDWIRE_BAD_ECHO, "wrong echo") \
    each(LCDWIRE_REFUSED, "the display refused") \
    each(LCDWIRE_UNCONFIRMED, "not confirmed") \
    each(LCDWIRE_BAUD_CHANGED, "no answer at the old baud rate") \
    each(LCDWIRE_REPORTS_LOST, "reports were lost") \
    each(LCDWIRE_UNSUPPORTED, "the display cannot do that") \
    each(LCDWIRE_BUDGET_SPENT, "no writes left")
#define LCDWIRE_RT_RETURN_TEXT(status, text) case status: return text;

/** A status in words. On AVR, a program that calls this keeps the words in RAM. */
static inline const char *lcdwire_status_text(lcdwire_status status)
{
    switch (status) {
    LCDWIRE_RT_STATUS_TEXTS(LCDWIRE_RT_RETURN_TEXT)
    default: return "";
    }
}

#endif
