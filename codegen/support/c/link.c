/* What drivers do alike for every model: timed reads, and taking in an echo. */

#include "lcdwire-link.h"

enum {
    /* How many bytes are sent before their echo is read. */
    ECHO_PIECE = 16,
    /* How many stray bytes may come before an echo. */
    MOST_STRAY = 1024
};

void lcdwire_rt_wait(lcdwire_link *link, uint32_t time)
{
    link->port.wait_us(link->port.context, time);
}

LCDWIRE_RT_NOINLINE void lcdwire_rt_direct(lcdwire_link *link, bool is_sending)
{
    if (link->port.direction != NULL) link->port.direction(link->port.context, is_sending);
}

LCDWIRE_RT_NOINLINE int lcdwire_rt_read(lcdwire_link *link)
{
    /* A byte that is waiting is charged too, so that endless noise ends in a timeout. */
    while (--link->ticks_left >= 0) {
        int byte = link->port.read(link->port.context);
        if (byte != LCDWIRE_READ_NOTHING) return byte;
        lcdwire_rt_wait(link, link->tick_us);
    }
    return LCDWIRE_READ_NOTHING;
}

/* Stray bytes may come before an echo, so it falls back to the longest start that still matches. */
static size_t match_echo(const uint8_t *frame, size_t matched, uint8_t byte)
{
    size_t stray = 0, len = 0;
    while (stray + len <= matched) {
        uint8_t heard = stray + len == matched ? byte : frame[stray + len];
        if (heard == frame[len]) {
            len++;
        } else {
            stray++;
            len = 0;
        }
    }
    return len;
}

static uint8_t send_echoed(lcdwire_link *link, const uint8_t *frame, size_t len)
{
    size_t sent = 0, echoed = 0, heard = 0;
    while (sent < len) {
        size_t piece = len - sent < ECHO_PIECE ? len - sent : (size_t)ECHO_PIECE;
        if (!link->port.write(link->port.context, frame + sent, piece)) return LCDWIRE_PORT;
        sent += piece;
        if (sent == len) lcdwire_rt_direct(link, false);
        /* It reads not a byte past the echo, since the answer follows it. */
        for (; echoed < len && heard < len + MOST_STRAY; heard++) {
            int byte = sent == len ? lcdwire_rt_read(link) : link->port.read(link->port.context);
            if (byte == LCDWIRE_READ_FAILED) return LCDWIRE_PORT;
            if (byte == LCDWIRE_READ_NOTHING) break;
            echoed = byte < 0 ? 0 : match_echo(frame, echoed, (uint8_t)byte);
        }
    }
    if (echoed == len) return LCDWIRE_OK;
    return heard == 0 ? LCDWIRE_NO_ECHO : LCDWIRE_BAD_ECHO;
}

void lcdwire_link_expect_echo(lcdwire_link *link)
{
    link->send_echoed = send_echoed;
}
