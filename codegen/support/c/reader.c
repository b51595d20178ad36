/* What the models' decoders read with. A program that only encodes needs nothing from here. */

#include "lcdwire_support.h"

#include <string.h>

/* Of two outcomes, the one with the higher rank says more. */
static uint8_t rank(lcdwire_status status)
{
    if (status == LCDWIRE_UNKNOWN) return 0;
    if (status == LCDWIRE_CHECKSUM) return 1;
    if (status == LCDWIRE_VALUE) return 2;
    return status == LCDWIRE_INCOMPLETE ? 3 : 4;
}

/* Ends the layout being tried. Among equals the first stands, or the furthest unknown. */
static void conclude(lcdwire_rt_reader *in, lcdwire_status status, size_t len)
{
    bool is_further = status == LCDWIRE_UNKNOWN && in->best.status == status && len > in->best.len;
    if (!in->failed && (is_further || rank(status) > rank(in->best.status))) {
        in->best.status = status;
        in->best.len = len;
        in->best.field = status == LCDWIRE_VALUE ? in->blamed : 0;
        in->best_id = status == LCDWIRE_OK || status == LCDWIRE_VALUE ? in->id : 0;
    }
    in->failed = status != LCDWIRE_OK;
}

void lcdwire_rt_begin(lcdwire_rt_reader *in, int id)
{
    in->id = id;
    in->at = 0;
    in->failed = false;
    in->blamed = 0;
}

bool lcdwire_rt_end(lcdwire_rt_reader *in)
{
    if (in->failed) return false;
    conclude(in, in->blamed != 0 ? LCDWIRE_VALUE : LCDWIRE_OK, in->at);
    return !in->failed;
}

bool lcdwire_rt_mismatch(lcdwire_rt_reader *in)
{
    conclude(in, LCDWIRE_UNKNOWN, in->at);
    return false;
}

void lcdwire_rt_blame(lcdwire_rt_reader *in, int field)
{
    if (in->blamed == 0) in->blamed = field;
}

lcdwire_rt_span lcdwire_rt_take(lcdwire_rt_reader *in, size_t size)
{
    lcdwire_rt_span span;
    if (size > in->len - in->at) conclude(in, LCDWIRE_INCOMPLETE, in->len);
    span.bytes = in->failed ? NULL : in->bytes + in->at;
    span.len = in->failed ? 0 : size;
    in->at += span.len;
    return span;
}

uint8_t lcdwire_rt_byte(lcdwire_rt_reader *in)
{
    if (in->at == in->len) conclude(in, LCDWIRE_INCOMPLETE, in->len);
    return in->failed ? 0 : in->bytes[in->at++];
}

bool lcdwire_rt_literal(lcdwire_rt_reader *in, uint8_t expected)
{
    return lcdwire_rt_byte(in) == expected ? !in->failed : lcdwire_rt_mismatch(in);
}

/* The byte at `place`, counted from the most significant. */
static uint8_t digit(lcdwire_rt_span span, size_t place, lcdwire_rt_order order)
{
    return span.bytes[order == LCDWIRE_RT_LITTLE ? span.len - 1 - place : place];
}

uint32_t lcdwire_rt_unsigned(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order)
{
    lcdwire_rt_span span = lcdwire_rt_take(in, size);
    uint32_t number = 0;
    for (size_t place = 0; place < span.len; place++) {
        number = number << 8 | digit(span, place, order);
    }
    return number;
}

int32_t lcdwire_rt_signed(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order)
{
    uint32_t number = lcdwire_rt_unsigned(in, size, order);
    uint32_t sign = (uint32_t)1 << (8 * size - 1);
    return number < sign ? (int32_t)number : -(int32_t)(~number & (sign - 1)) - 1;
}

int32_t lcdwire_rt_bcd(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order)
{
    lcdwire_rt_span span = lcdwire_rt_take(in, size);
    int32_t number = 0;
    for (size_t place = 0; place < span.len; place++) {
        uint8_t byte = digit(span, place, order);
        if (byte >> 4 > 9 || (byte & 15) > 9) return -1;
        number = number * 100 + (byte >> 4) * 10 + (byte & 15);
    }
    return number;
}

int32_t lcdwire_rt_decimal(lcdwire_rt_reader *in, size_t size, lcdwire_rt_order order)
{
    lcdwire_rt_span span = lcdwire_rt_take(in, size);
    int32_t number = 0;
    for (size_t place = 0; place < span.len; place++) {
        uint8_t byte = digit(span, place, order);
        if (byte < 0x30 || byte > 0x39) return -1;
        number = number * 10 + (byte - 0x30);
    }
    return number;
}

bool lcdwire_rt_checksum(lcdwire_rt_reader *in, uint32_t sum, size_t size, lcdwire_rt_order order)
{
    if (lcdwire_rt_unsigned(in, size, order) != sum) conclude(in, LCDWIRE_CHECKSUM, in->at);
    return !in->failed;
}

size_t lcdwire_rt_until(lcdwire_rt_reader *in, uint8_t end, size_t max)
{
    size_t size = 0;
    for (; size <= max && size < in->len - in->at; size++) {
        if (in->bytes[in->at + size] == end) return size;
    }
    conclude(in, size > max ? LCDWIRE_UNKNOWN : LCDWIRE_INCOMPLETE, in->at + size);
    return 0;
}

size_t lcdwire_rt_run(lcdwire_rt_reader *in, lcdwire_rt_charset *charset, size_t min, size_t max)
{
    size_t size = 0;
    bool could_grow = false;
    while (size < max && !could_grow) {
        size_t left = in->len - size;
        uint32_t character;
        size_t width = left == 0 ? 1 : charset(in->bytes + size, left, &character);
        if (width == 0 || width > max - size) break;
        could_grow = width > left;
        if (!could_grow) size += width;
    }
    if (could_grow && (in->text_may_continue || size < min)) {
        conclude(in, LCDWIRE_INCOMPLETE, in->len);
    } else if (size < min) {
        conclude(in, LCDWIRE_UNKNOWN, size);
    }
    return size;
}

void lcdwire_rt_trim_start(lcdwire_rt_span *span, uint8_t pad)
{
    for (; span->len > 0 && span->bytes[0] == pad; span->len--) span->bytes++;
}

void lcdwire_rt_trim_end(lcdwire_rt_span *span, uint8_t pad)
{
    while (span->len > 0 && span->bytes[span->len - 1] == pad) span->len--;
}

/* U+0000 takes two bytes, as LCDWIRE_NUL. */
static uint8_t *put_utf8(uint8_t *out, uint32_t character)
{
    if (character != 0 && character < 0x80) {
        *out = (uint8_t)character;
        return out + 1;
    }
    uint8_t later = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (uint8_t place = later; place > 0; place--) {
        out[place] = (uint8_t)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    *out = (uint8_t)(0xFF80u >> later | character);
    return out + later + 1;
}

bool lcdwire_rt_text(lcdwire_rt_span span, lcdwire_rt_charset *charset, char *text)
{
    uint8_t *out = (uint8_t *)text;
    while (span.len > 0) {
        uint32_t character;
        size_t width = charset(span.bytes, span.len, &character);
        if (width == 0 || width > span.len) return false;
        out = put_utf8(out, character);
        span.bytes += width;
        span.len -= width;
    }
    *out = 0;
    return true;
}

void lcdwire_rt_clear(void *memory, size_t size)
{
    memset(memory, 0, size);
}
