/* Private to the models' sources. Anything here may change. */

#ifndef LCDWIRE_SUPPORT_H
#define LCDWIRE_SUPPORT_H

#include "lcdwire.h"

#ifdef __cplusplus
extern "C" {
#endif

/** What an encoder returns when it refuses. */
#define LCDWIRE_RT_REFUSE(status, field) (-((int)(field) * LCDWIRE_RT_STATUSES + (int)(status)))

/** The size of text that a character set cannot send. */
#define LCDWIRE_RT_NO_SIZE ((size_t)-1)

/** A number below 100 as two BCD digits. */
static inline uint8_t lcdwire_rt_to_bcd(uint8_t number)
{
    return (uint8_t)(number + (uint8_t)(number / 10) * 6);
}

/** Which byte of a number is sent first. */
typedef enum { LCDWIRE_RT_BIG, LCDWIRE_RT_LITTLE } lcdwire_rt_order;

/** What is known about the bytes still to come. */
typedef enum { LCDWIRE_RT_RUNNING, LCDWIRE_RT_PAUSED, LCDWIRE_RT_ENDED } lcdwire_rt_flow;

typedef struct {
    const uint8_t *bytes;
    size_t len;
} lcdwire_rt_span;

/**
 * Tries one layout after another on the same bytes, and remembers the failure that says most.
 *
 * Once a layout has failed, further reads give 0 and record nothing.
 */
typedef struct {
    const uint8_t *bytes;
    size_t len;
    /** The id of the command that replies are expected to. */
    int request;
    /** Bare text that reaches the end of the bytes is incomplete. */
    bool text_may_continue;
    /** Leave out bare text and bare numbers, which too much looks like. */
    bool anchored;

    /* The layout being tried. */
    int id;
    size_t at;
    bool failed;
    int blamed;

    /* The best outcome so far. */
    lcdwire_event best;
    int best_id;
} lcdwire_rt_reader;

/** Tries every layout of one side of a model, and sets the message's id. */
typedef void lcdwire_rt_layouts(lcdwire_rt_reader *in, void *message);

/**
 * Finds the character that `bytes` begin with, and returns its width, or 0 if there is none.
 *
 * `len` is at least 1. A width beyond it means that the bytes end inside the character.
 */
typedef size_t lcdwire_rt_charset(const uint8_t *bytes, size_t len, uint32_t *character);

/** Starts on a layout of the message `id`. */
void lcdwire_rt_begin(lcdwire_rt_reader *in, int id);
/** Ends a layout, and says whether the bytes are that message. */
bool lcdwire_rt_end(lcdwire_rt_reader *in);
/** What was just read shows that this is not the message. Returns false. */
bool lcdwire_rt_mismatch(lcdwire_rt_reader *in);
/** A value is not allowed, which counts only if the rest of the frame fits. */
void lcdwire_rt_blame(lcdwire_rt_reader *in, int field);

bool lcdwire_rt_literal(lcdwire_rt_reader *in, uint8_t expected);
bool lcdwire_rt_checksum(lcdwire_rt_reader *in, uint32_t sum, size_t size, lcdwire_rt_order order);

uint8_t lcdwire_rt_byte(lcdwire_rt_reader *in);
uint32_t lcdwire_rt_unsigned(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order);
int32_t lcdwire_rt_signed(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order);
/** These two give -1 for bytes that are not digits. */
int32_t lcdwire_rt_bcd(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order);
int32_t lcdwire_rt_decimal(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order);

/** How many bytes, up to `max`, come before `end`. */
size_t lcdwire_rt_until(lcdwire_rt_reader *in, uint8_t end, size_t max);
/** How many bytes, up to `max`, are whole characters. */
size_t lcdwire_rt_run(lcdwire_rt_reader *in, lcdwire_rt_charset *charset, size_t min, size_t max);
lcdwire_rt_span lcdwire_rt_take(lcdwire_rt_reader *in, size_t size);
void lcdwire_rt_trim_start(lcdwire_rt_span *span, uint8_t pad);
void lcdwire_rt_trim_end(lcdwire_rt_span *span, uint8_t pad);
/** Writes a span as a UTF-8 string, and says whether it is all characters. */
bool lcdwire_rt_text(lcdwire_rt_span span, lcdwire_rt_charset *charset, char *text);

/** Zeroes `size` bytes. */
void lcdwire_rt_clear(void *memory, size_t size);

/** Decodes the start of bytes that are all there is. */
lcdwire_event lcdwire_rt_decode(lcdwire_rt_layouts *layouts, const uint8_t *bytes, size_t len,
                                int request, void *message);

/**
 * The next stretch of a stream. `flow` applies after the input.
 *
 * The buffer holds two of the longest message: one to judge, and one that starts inside it.
 */
bool lcdwire_rt_next(lcdwire_rt_layouts *layouts, lcdwire_rt_stream *stream, uint8_t *buffer,
                     size_t capacity, const uint8_t **input, size_t *len, lcdwire_rt_flow flow,
                     void *message, lcdwire_event *event);

#ifdef __cplusplus
}
#endif

#endif
