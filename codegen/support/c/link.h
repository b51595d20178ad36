/* A serial line, as every model's driver uses it. Each driver's header includes this. */

#ifndef LCDWIRE_RT_LINK_H
#define LCDWIRE_RT_LINK_H

#include "lcdwire.h"

#ifdef __cplusplus
extern "C" {
#endif

/** What `read` returns when it has no byte to give. */
enum {
    /** None is waiting. */
    LCDWIRE_READ_NOTHING = -1,
    /** One was lost to a framing, parity or overrun error. */
    LCDWIRE_READ_DAMAGED = -2,
    /** The port has failed. */
    LCDWIRE_READ_FAILED = -3
};

/** Your UART and timer. Each callback is given `context`. */
typedef struct {
    /** Sends all the bytes, and returns once the last bit has left. False means that it failed. */
    bool (*write)(void *context, const uint8_t *bytes, size_t len);
    /** Returns a received byte or one of the LCDWIRE_READ constants, without waiting. */
    int (*read)(void *context);
    /** Waits for at least this many microseconds. */
    void (*wait_us)(void *context, uint32_t time);
    /** Switches an RS485 transmitter on or off. It may be NULL. */
    void (*direction)(void *context, bool is_sending);
    void *context;
} lcdwire_port;

/** A serial line. Displays on one bus share one. */
typedef struct lcdwire_link {
    lcdwire_port port;
    /** How long a reply may take. It starts as 0, which stands for the spec's time. */
    uint32_t timeout_us;
    /** How often a command that is safe to repeat is sent again. It starts as 1. */
    uint8_t retries;

    /* The rest is private. */
    bool in_session;
    uint32_t baud;
    uint32_t byte_us;
    /* The pause that the last command still needs. */
    uint32_t owed_us;
    /* The bytes that may still lie in a receive buffer. */
    size_t unacknowledged;
    /* A pointer, so that only a program that expects an echo links the code. */
    uint8_t (*send_echoed)(struct lcdwire_link *, const uint8_t *, size_t, uint32_t);
} lcdwire_link;

/** Tells a link its UART's rate, and a byte's bits with its start, parity and stop bits. */
static inline void lcdwire_link_set_line(lcdwire_link *link, uint32_t baud, uint8_t bits_per_byte)
{
    /* No spec allows less, and so the time of the longest message fits 32 bits. */
    uint32_t rate = baud < 50 ? 50 : baud;
    link->baud = baud;
    link->byte_us = (bits_per_byte * UINT32_C(1000000) - 1) / rate + 1;
}

/** Makes a link ready. The UART must already be set up. A byte has 10 bits in the format 8N1. */
static inline void lcdwire_link_init(lcdwire_link *link, lcdwire_port port, uint32_t baud,
                                     uint8_t bits_per_byte)
{
    link->port = port;
    link->timeout_us = 0;
    link->retries = 1;
    link->in_session = false;
    link->owed_us = 0;
    link->unacknowledged = 0;
    link->send_echoed = NULL;
    lcdwire_link_set_line(link, baud, bits_per_byte);
}

/** Says that all that is sent comes back. The port must be able to hold 16 received bytes. */
void lcdwire_link_expect_echo(lcdwire_link *link);

/** Private: what a driver keeps for a screen. */
typedef struct {
    /** A screen's mark for what it last sent. A disturbing command or a failed call zeroes it. */
    uint32_t picture;
    /** A bit for each glyph slot that a command has written. A screen takes its own back out. */
    uint8_t user_glyphs;
    /** Changes whenever glyphs are written, and is 0 only before the first time. */
    uint8_t glyph_writes;
} lcdwire_rt_contents;

/** Private: notes that a command overwrites these glyph slots. */
static inline void lcdwire_rt_note_glyphs(lcdwire_rt_contents *contents, uint8_t slots)
{
    if (slots == 0) return;
    contents->user_glyphs = (uint8_t)(contents->user_glyphs | slots);
    if (++contents->glyph_writes == 0) contents->glyph_writes = 1;
}

/** Private: the bit for a glyph's slot, if it is one of the first eight. */
static inline uint8_t lcdwire_rt_slot_bit(uint32_t slot)
{
    return (uint8_t)(slot < 8 ? 1u << slot : 0u);
}

/** Private: reads, waiting for as long as `*time_left` allows, and takes the wait off it. */
int lcdwire_rt_read(lcdwire_link *link, uint32_t *time_left);

/** Private: switches the transmitter, if there is one. */
static inline void lcdwire_rt_direct(lcdwire_link *link, bool is_sending)
{
    if (link->port.direction != NULL) link->port.direction(link->port.context, is_sending);
}

#ifdef __cplusplus
}
#endif

#endif
