#include "line.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_FRAMES = 1024, MOST_EVENTS = 1024, MOST_ARRIVALS = 1 << 16 };

typedef struct {
    line_event_kind kind;
    long after_us;
    const char *bytes;
    size_t len;
    /* How many frames come before it. */
    size_t follows;
} event;

static struct {
    lcdwire_link link;
    const char *rule;
    double now, idle_at, byte_us;
    bool is_sending;
    /* In order of time. A negative byte is what `read` returns for a fault. */
    struct {
        double at;
        int byte;
    } arrivals[MOST_ARRIVALS];
    size_t first_arrival, arrival_count;
} line;

static struct {
    struct {
        const char *bytes;
        size_t len;
        long least_us, most_us;
        bool echoes;
    } frames[MOST_FRAMES];
    event events[MOST_EVENTS];
    size_t frame_count, event_count, frames_written, bytes_written, flooded;
    bool write_fails;
    const event *noise, *flood;
    double noise_at;
} call;

int line_complaints;

static void complain(const char *verb, double number)
{
    fprintf(stderr, "%s: %s %.0f, after %zu frames\n", line.rule, verb, number, call.frames_written);
    line_complaints++;
}

static void arrive(double at, int byte)
{
    if (line.arrival_count == MOST_ARRIVALS) abort();
    size_t place = line.arrival_count++;
    for (; place > line.first_arrival && line.arrivals[place - 1].at > at; place--) {
        line.arrivals[place] = line.arrivals[place - 1];
    }
    line.arrivals[place].at = at;
    line.arrivals[place].byte = byte;
}

static void happen(const event *it)
{
    double at = line.now + (double)it->after_us;
    switch (it->kind) {
    case BYTES:
        for (size_t i = 0; i < it->len; i++) arrive(at, (uint8_t)it->bytes[i]);
        break;
    case LINE_ERROR: arrive(at, LCDWIRE_READ_DAMAGED); break;
    case READ_FAILS: arrive(at, LCDWIRE_READ_FAILED); break;
    case WRITE_FAILS: call.write_fails = true; break;
    case NOISE: call.noise = it, call.noise_at = at; break;
    case FLOOD: call.flood = it; break;
    }
}

static void check_pause(long least_us, long most_us)
{
    long pause = (long)(line.now - line.idle_at + 0.5);
    if (pause < least_us || pause > most_us) complain("paused", (double)pause);
}

static bool write_bytes(void *context, const uint8_t *bytes, size_t len)
{
    (void)context;
    if (call.write_fails) return false;
    if (!line.is_sending) complain("wrote with the transmitter off", (double)len);
    for (size_t i = 0; i < len; i++) {
        size_t frame = call.frames_written;
        if (frame == call.frame_count ||
            bytes[i] != (uint8_t)call.frames[frame].bytes[call.bytes_written]) {
            complain("wrote", bytes[i]);
            return false;
        }
        if (call.bytes_written == 0) check_pause(call.frames[frame].least_us, call.frames[frame].most_us);
        line.idle_at = line.now += line.byte_us;
        if (call.frames[frame].echoes) arrive(line.now, bytes[i]);
        if (++call.bytes_written < call.frames[frame].len) continue;
        call.bytes_written = 0;
        call.frames_written++;
        for (size_t each = 0; each < call.event_count; each++) {
            if (call.events[each].follows == call.frames_written) happen(&call.events[each]);
        }
    }
    return true;
}

static int read_byte(void *context)
{
    (void)context;
    if (call.flood != NULL) return (uint8_t)call.flood->bytes[call.flooded++ % call.flood->len];
    if (call.noise != NULL && call.noise_at <= line.now) {
        call.noise_at += line.byte_us;
        return (uint8_t)call.noise->bytes[0];
    }
    if (line.first_arrival == line.arrival_count || line.arrivals[line.first_arrival].at > line.now) {
        return LCDWIRE_READ_NOTHING;
    }
    int byte = line.arrivals[line.first_arrival].byte;
    if (byte != LCDWIRE_READ_FAILED) line.first_arrival++;
    return byte;
}

static void wait_us(void *context, uint32_t time)
{
    (void)context;
    if (line.is_sending) complain("waited with the transmitter on", time);
    line.now += time;
}

static void direct(void *context, bool is_sending)
{
    (void)context;
    line.is_sending = is_sending;
}

lcdwire_link *line_start(const char *rule, uint32_t baud, uint8_t bits_per_byte)
{
    lcdwire_port port = {write_bytes, read_byte, wait_us, direct, NULL};
    line.rule = rule;
    line.now = line.idle_at = 0;
    line.first_arrival = line.arrival_count = 0;
    line.byte_us = bits_per_byte * 1e6 / baud;
    lcdwire_link_init(&line.link, port, baud, bits_per_byte);
    return &line.link;
}

void line_expect(const char *bytes, size_t len, long least_us, long most_us, bool echoes)
{
    size_t frame = call.frame_count++;
    if (frame == MOST_FRAMES) abort();
    call.frames[frame].bytes = bytes;
    call.frames[frame].len = len;
    call.frames[frame].least_us = least_us;
    call.frames[frame].most_us = most_us;
    call.frames[frame].echoes = echoes;
}

void line_then(line_event_kind kind, long after_us, const char *bytes, size_t len)
{
    if (call.event_count == MOST_EVENTS) abort();
    event *added = &call.events[call.event_count++];
    *added = (event){kind, after_us, bytes, len, call.frame_count};
    if (call.frame_count == 0) happen(added);
}

void line_end_call(long least_us, long most_us)
{
    if (call.frames_written < call.frame_count) complain("never wrote all of", (double)call.frame_count);
    if (line.is_sending) complain("left the transmitter on at", line.now);
    check_pause(least_us, most_us);
    size_t kept = line.first_arrival;
    for (size_t at = kept; at < line.arrival_count; at++) {
        if (line.arrivals[at].byte != LCDWIRE_READ_FAILED) line.arrivals[kept++] = line.arrivals[at];
    }
    line.arrival_count = kept;
    memset(&call, 0, sizeof call);
}

void line_require(bool holds, const char *expected, lcdwire_status status)
{
    if (holds) return;
    fprintf(stderr, "%s: gave \"%s\", not %s\n", line.rule, lcdwire_status_text(status), expected);
    line_complaints++;
}
