/* What the screen vectors cannot show: faults on the line, bad arguments and C's own calls.
 * The bytes are the SC2004Pro's: EF and EA around a session, EE as the ack, FE 64 to store glyphs. */

#include <assert.h>
#include <math.h>
#include <string.h>

#include "lcdwire_sc2004pro_screen.h"

static uint8_t sent[2048];
static size_t sent_len, answer_left;
static unsigned stores;
/* How many more frames reach the display. */
static unsigned frames_left;

static lcdwire_link line;
static sc2004pro_display lcd;
static sc2004pro_screen storage;
static lcdwire_screen *screen;

static bool write_frame(void *context, const uint8_t *bytes, size_t len)
{
    (void)context;
    if (frames_left == 0) return true;
    frames_left--;
    assert(sent_len + len < sizeof sent);
    memcpy(sent + sent_len, bytes, len);
    sent_len += len;
    if (bytes[0] == 0xEF || bytes[0] == 0xEA) answer_left = 2;
    if (bytes[0] == 0xFE && bytes[1] == 0x64) stores++;
    return true;
}

static int read_answer(void *context)
{
    (void)context;
    return answer_left == 0 ? LCDWIRE_READ_NOTHING : answer_left-- == 2 ? 0xEE : 0x65;
}

static void wait_us(void *context, uint32_t time)
{
    (void)context, (void)time;
}

static void start(void)
{
    lcdwire_port port = {write_frame, read_answer, wait_us, NULL, NULL};
    lcdwire_link_init(&line, port, SC2004PRO_BAUD, SC2004PRO_BITS_PER_BYTE);
    sc2004pro_display_init(&lcd, &line, SC2004PRO_DEFAULT_ADDRESS);
    memset(&storage, 0xA5, sizeof storage);
    screen = sc2004pro_screen_init(&storage, &lcd);
    frames_left = 1000;
    stores = 0;
}

/* Whether a flush succeeds and sends these bytes among others. With "", whether it sends nothing. */
static bool flush_sends(lcdwire_screen *which, const char *bytes)
{
    size_t len = strlen(bytes);
    sent_len = 0;
    if (lcdwire_screen_flush(which) != LCDWIRE_SCREEN_OK) return false;
    for (size_t at = 0; len > 0 && at + len <= sent_len; at++) {
        if (memcmp(sent + at, bytes, len) == 0) return true;
    }
    return len + sent_len == 0;
}

static void an_unplugged_display_spends_no_writes(void)
{
    for (unsigned reached = 0; reached < 7; reached++) {
        start();
        lcdwire_screen_store_glyphs(screen, 2);
        lcdwire_screen_print(screen, "21\302\260C");
        frames_left = reached;
        for (int tries = 0; tries < 5; tries++) {
            assert(lcdwire_screen_flush(screen) == LCDWIRE_SCREEN_SEND_FAILED);
        }
        assert(lcdwire_screen_send_status(screen) == LCDWIRE_NO_ANSWER);
        assert(lcdwire_screen_writes_left(screen) >= 1);
        frames_left = 1000;
        assert(flush_sends(screen, "21") && flush_sends(screen, ""));
        assert(stores >= 1 && stores <= 2u - lcdwire_screen_writes_left(screen));
    }
    start();
    lcdwire_screen_store_glyphs(screen, 1);
    lcdwire_screen_print(screen, "\302\260");
    /* The session that clears the display gets through, and the next does not open. */
    frames_left = 3;
    assert(lcdwire_screen_flush(screen) == LCDWIRE_SCREEN_SEND_FAILED);
    assert(lcdwire_screen_writes_left(screen) == 1);
}

static void stored_glyphs_carry_over_to_another_run(void)
{
    lcdwire_stored_glyphs stored, erased;
    start();
    lcdwire_screen_store_glyphs(screen, 1);
    lcdwire_screen_print(screen, "\302\260C");
    assert(flush_sends(screen, "\007C") && stores == 1);
    lcdwire_screen_stored_glyphs(screen, &stored);

    start();
    memset(&erased, 0xFF, sizeof erased);
    assert(lcdwire_screen_assume_stored(screen, &erased) == LCDWIRE_SCREEN_BAD_PIXELS);
    assert(lcdwire_screen_assume_stored(screen, &stored) == LCDWIRE_SCREEN_OK);
    lcdwire_screen_print(screen, "\302\260C");
    assert(flush_sends(screen, "\007C") && stores == 0);
}

static void whatever_else_writes_causes_a_repaint(void)
{
    sc2004pro_screen other_storage;
    start();
    lcdwire_screen *other = sc2004pro_screen_init(&other_storage, &lcd);
    lcdwire_screen_print(screen, "first");
    lcdwire_screen_print(other, "second");
    assert(flush_sends(screen, "first") && flush_sends(other, "second"));
    assert(flush_sends(screen, "first") && flush_sends(screen, ""));
    assert(sc2004pro_send_backlight_on(&lcd) == LCDWIRE_OK && flush_sends(screen, ""));
    assert(sc2004pro_send_clear(&lcd) == LCDWIRE_OK && flush_sends(screen, "first"));
}

static void bytes_that_are_not_utf8_are_no_character(void)
{
    const char *const wrong[] = {"\200",         "\303",         "\301\201",         "\340\201\201",
                                 "\355\240\200", "\342\202",     "\364\220\200\200", "\377"};
    for (size_t at = 0; at < sizeof wrong / sizeof wrong[0]; at++) {
        char text[8] = "a";
        start();
        lcdwire_screen_print(screen, strcat(strcat(text, wrong[at]), "b"));
        assert(flush_sends(screen, "a?b"));
        lcdwire_screen_set_strict(screen, true);
        assert(lcdwire_screen_print(screen, wrong[at]) == LCDWIRE_SCREEN_UNSHOWABLE);
        assert(lcdwire_screen_refused_character(screen) == 0xFFFD && flush_sends(screen, ""));
    }
}

static void bad_arguments_are_refused(void)
{
    const uint8_t too_wide[8] = {0, 0, 0, 0, 0, 0, 0, 32};
    start();
    assert(flush_sends(screen, "\357"));
    assert(lcdwire_screen_draw(screen, too_wide, '?') == LCDWIRE_SCREEN_BAD_PIXELS);
    assert(lcdwire_screen_define_glyph(screen, 0, too_wide) == LCDWIRE_SCREEN_BAD_PIXELS);
    assert(lcdwire_screen_field(screen, "x", 3, (lcdwire_align)3) == LCDWIRE_SCREEN_BAD_CHOICE);
    assert(lcdwire_screen_paragraph(screen, "x", 3, 1, (lcdwire_align)3) == LCDWIRE_SCREEN_BAD_CHOICE);
    assert(lcdwire_screen_cursor(screen, (lcdwire_cursor)3) == LCDWIRE_SCREEN_BAD_CHOICE);
    assert(lcdwire_screen_fixed_point(screen, 1, 10, 20) == LCDWIRE_SCREEN_BAD_DECIMALS);
    lcdwire_screen_set_strict(screen, true);
    assert(lcdwire_screen_number(screen, NAN, 0, 5) == LCDWIRE_SCREEN_BAD_NUMBER);
    assert(flush_sends(screen, ""));
}

static void numbers_and_levels_hold_at_their_ends(void)
{
    start();
    lcdwire_screen_fixed_point(screen, INT32_MIN, 9, 12);
    lcdwire_screen_number(screen, -0.04, 1, 4);
    lcdwire_screen_number(screen, INFINITY, 1, 4);
    assert(flush_sends(screen, "-2.147483648 0.0----"));
    lcdwire_screen_at(screen, 1, 0);
    lcdwire_screen_number(screen, -8999999.0, 9, 20);
    assert(flush_sends(screen, "-8999999.000000000"));
    lcdwire_screen_at(screen, 2, 0);
    lcdwire_screen_bar(screen, UINT16_MAX, 255);
    assert(flush_sends(screen, "####################"));
    assert(lcdwire_level_of(NAN) == 0 && lcdwire_level_of(INFINITY) == LCDWIRE_LEVEL_FULL);
    assert(lcdwire_level_ratio(UINT32_MAX / 2, UINT32_MAX) == 5000 && lcdwire_level_ratio(1, 0) == 0);
    for (uint32_t whole = 1; whole < 100000; whole = whole * 3 + whole % 2) {
        for (uint32_t part = 0; part <= whole; part++) {
            assert(lcdwire_level_ratio(part, whole) == (part * 10000 + whole / 2) / whole);
        }
    }
    assert(lcdwire_level_percent(-1) == 0 && lcdwire_level_percent(85) == 8500);
}

int main(void)
{
    an_unplugged_display_spends_no_writes();
    stored_glyphs_carry_over_to_another_run();
    whatever_else_writes_causes_a_repaint();
    bytes_that_are_not_utf8_are_no_character();
    bad_arguments_are_refused();
    numbers_and_levels_hold_at_their_ends();
    return 0;
}
