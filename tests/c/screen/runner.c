/* Plays what script.py prints, from stdin, and prints the count of steps. On AVR, stdin and stdout
 * are the register GPIOR0, and the exit status goes to GPIOR1. */

#include "runner.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __AVR__
#include <avr/io.h>
#undef getchar
#define getchar() GPIOR0
#define exit(status) for (;;) GPIOR1 = (status)

static int put(char character, FILE *stream)
{
    (void)stream;
    GPIOR0 = (uint8_t)character;
    return 0;
}
#endif

static unsigned line = 1;
static char word[400];
static uint8_t answer[64];
static size_t answer_at, answer_len;

static void fail(const char *reason)
{
    printf("line %u of the script: %s, at `%s`\n", line, reason, word);
    exit(1);
}

static const char *next_word(void)
{
    size_t len = 0;
    for (int byte; (byte = getchar()) > ' '; word[len++] = (char)byte) {
        if (len + 1 == sizeof word) fail("a word is too long");
    }
    word[len] = 0;
    return word;
}

static bool is(const char *name)
{
    return strcmp(word, name) == 0;
}

static double next_double(void)
{
    return strtod(next_word(), NULL);
}

static uint32_t next_number(void)
{
    return (uint32_t)strtoul(next_word(), NULL, 10);
}

static uint8_t next_small(void)
{
    return (uint8_t)next_number();
}

/* Adds a zero, so that the bytes are also a string. */
static size_t next_bytes(uint8_t *bytes, size_t capacity)
{
    size_t len = 0;
    if (next_word()[0] != 'x') fail("it wrote more frames than it should");
    for (const char *hex = word + 1; *hex != 0; hex += 2) {
        char pair[3] = {hex[0], hex[1], 0};
        if (len + 1 == capacity) fail("too many bytes");
        bytes[len++] = (uint8_t)strtoul(pair, NULL, 16);
    }
    bytes[len] = 0;
    return len;
}

static bool write_frame(void *context, const uint8_t *bytes, size_t len)
{
    static uint8_t expected[sizeof word / 2];
    (void)context;
    if (next_bytes(expected, sizeof expected) != len || memcmp(expected, bytes, len) != 0) {
        while (len-- > 0) printf("%02X ", *bytes++);
        fail("it wrote those bytes");
    }
    answer_at = 0;
    answer_len = next_bytes(answer, sizeof answer);
    return true;
}

static int read_answer(void *context)
{
    (void)context;
    return answer_at < answer_len ? answer[answer_at++] : LCDWIRE_READ_NOTHING;
}

static void wait_us(void *context, uint32_t time)
{
    (void)context, (void)time;
}

static const char *blamed_field(lcdwire_screen_status status)
{
    switch (status) {
    case LCDWIRE_SCREEN_OK: return "ok";
    case LCDWIRE_SCREEN_UNPAINTABLE: return "screen";
    case LCDWIRE_SCREEN_BAD_PIXELS: return "rows";
    case LCDWIRE_SCREEN_BAD_DECIMALS: return "decimals";
    case LCDWIRE_SCREEN_BAD_ROW: return "row";
    case LCDWIRE_SCREEN_BAD_COLUMN: return "column";
    case LCDWIRE_SCREEN_BAD_SLOT: return "slot";
    case LCDWIRE_SCREEN_BAD_NUMBER: return "value";
    case LCDWIRE_SCREEN_NO_ROOM: return "widget";
    case LCDWIRE_SCREEN_NOT_STORED: return "glyph";
    case LCDWIRE_SCREEN_TOO_LONG:
    case LCDWIRE_SCREEN_UNSHOWABLE:
    case LCDWIRE_SCREEN_NO_SLOT: return "text";
    default: return "the line";
    }
}

static lcdwire_screen *screen;

/* Makes the call that `word` names. */
static lcdwire_screen_status call(void)
{
    static lcdwire_link link;
    static uint8_t bytes[sizeof word / 2];
    const char *text = (const char *)bytes;
    uint8_t first, second;
    if (is("new")) {
        lcdwire_port port = {write_frame, read_answer, wait_us, NULL, NULL};
        screen = new_screen(&link, port);
        lcdwire_screen_set_strict(screen, !next_number());
        lcdwire_screen_store_glyphs(screen, (uint16_t)next_number());
    } else if (is("clear")) {
        lcdwire_screen_clear(screen);
    } else if (is("invalidate")) {
        lcdwire_screen_invalidate(screen);
    } else if (is("backlight")) {
        lcdwire_screen_backlight(screen, next_number());
    } else if (is("brightness")) {
        lcdwire_screen_brightness(screen, lcdwire_level_of(next_double()));
    } else if (is("cursor")) {
        return lcdwire_screen_cursor(screen, (lcdwire_cursor)next_number());
    } else if (is("flush")) {
        return lcdwire_screen_flush(screen);
    } else if (is("send")) {
        if (send_frame(bytes, next_bytes(bytes, sizeof bytes))) return LCDWIRE_SCREEN_SEND_FAILED;
    } else if (is("at")) {
        first = next_small();
        return lcdwire_screen_at(screen, first, next_small());
    } else if (is("glyph")) {
        return lcdwire_screen_glyph(screen, next_small());
    } else if (is("icon")) {
        return lcdwire_screen_icon(screen, (lcdwire_icon)next_number());
    } else if (is("define_glyph")) {
        first = next_small();
        next_bytes(bytes, sizeof bytes);
        return lcdwire_screen_define_glyph(screen, first, bytes);
    } else if (is("bar") || is("vertical_bar")) {
        bool is_flat = is("bar");
        lcdwire_level level = lcdwire_level_of(next_double());
        return (is_flat ? lcdwire_screen_bar : lcdwire_screen_vertical_bar)(screen, level, next_small());
    } else if (is("number")) {
        double value = next_double();
        first = next_small();
        return lcdwire_screen_number(screen, value, first, next_small());
    } else {
        char name[16];
        if (strlen(word) >= sizeof name) fail("no such call");
        strcpy(name, word);
        next_bytes(bytes, sizeof bytes);
        if (!strcmp(name, "print")) return lcdwire_screen_print(screen, text);
        if (!strcmp(name, "draw")) return lcdwire_screen_draw(screen, bytes, next_number());
        first = next_small();
        if (!strcmp(name, "big_digits")) return lcdwire_screen_big_digits(screen, text, first);
        if (!strcmp(name, "marquee")) return lcdwire_screen_marquee(screen, text, first, next_number());
        second = next_small();
        if (!strcmp(name, "field")) return lcdwire_screen_field(screen, text, first, (lcdwire_align)second);
        if (strcmp(name, "paragraph")) fail("no such call");
        return lcdwire_screen_paragraph(screen, text, first, second, (lcdwire_align)next_number());
    }
    return LCDWIRE_SCREEN_OK;
}

int main(void)
{
#ifdef __AVR__
    fdevopen(put, NULL);
#endif
    for (; strcmp(next_word(), "end") != 0; line++) {
        lcdwire_screen_status status = call();
        bool has_character = status == LCDWIRE_SCREEN_UNSHOWABLE || status == LCDWIRE_SCREEN_NO_SLOT;
        if (strcmp(next_word(), "=") != 0) fail("it wrote fewer frames than it should");
        if (strcmp(next_word(), blamed_field(status)) != 0) {
            printf("%s: ", blamed_field(status));
            fail("it gave that outcome");
        }
        if (next_number() != (has_character ? lcdwire_screen_refused_character(screen) : 0)) {
            fail("it blamed another character");
        }
    }
    printf("%u\n", line - 1);
    exit(0);
}
