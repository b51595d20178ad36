/* A serial line, as every model's driver uses it. Each driver's header includes this. */

#ifndef LCDWIRE_RT_LINK_H
#define LCDWIRE_RT_LINK_H

#include <string.h>

#include "lcdwire.h"

/** Private: keeps a function in one piece, where copies would cost a small chip flash. */
#ifdef __GNUC__
#define LCDWIRE_RT_NOINLINE __attribute__((noinline))
#else
#define LCDWIRE_RT_NOINLINE
#endif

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
    /* Half a byte's time. Polling that often keeps up with a UART that has no FIFO. */
    uint32_t tick_us;
    /* How long reads may still wait. */
    int32_t ticks_left;
    /* The pause that the last command still needs. */
    uint32_t owed_us;
    /* The bytes that may still lie in a receive buffer. */
    size_t unacknowledged;
    /* A pointer, so that only a program that expects an echo links the code. */
    uint8_t (*send_echoed)(struct lcdwire_link *, const uint8_t *, size_t);
} lcdwire_link;

/** Tells a link its UART's rate, and a byte's bits with its start, parity and stop bits. */
static inline void lcdwire_link_set_line(lcdwire_link *link, uint32_t baud, uint8_t bits_per_byte)
{
    link->baud = baud;
    link->tick_us = bits_per_byte * UINT32_C(500000) / (baud == 0 ? 1 : baud) + 1;
    /* So that the longest timeout is few enough ticks to count. */
    if (link->tick_us < 4) link->tick_us = 4;
}

/** Private: all of a link but its port. */
static inline void lcdwire_rt_link_reset(lcdwire_link *link, uint32_t baud, uint8_t bits_per_byte)
{
    memset(link, 0, sizeof *link);
    link->retries = 1;
    lcdwire_link_set_line(link, baud, bits_per_byte);
}

/** Makes a link ready. The UART must already be set up. A byte has 10 bits in the format 8N1. */
static inline void lcdwire_link_init(lcdwire_link *link, lcdwire_port port, uint32_t baud,
                                     uint8_t bits_per_byte)
{
    lcdwire_rt_link_reset(link, baud, bits_per_byte);
    link->port = port;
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

/** Private: reads, and spends a tick on each try. LCDWIRE_READ_NOTHING: none is left. */
int lcdwire_rt_read(lcdwire_link *link);

void lcdwire_rt_wait(lcdwire_link *link, uint32_t time);

/** Private: switches the transmitter, if there is one. */
void lcdwire_rt_direct(lcdwire_link *link, bool is_sending);

#ifdef __cplusplus
}
#endif

#endif
