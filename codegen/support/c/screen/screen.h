/* A buffer of what a display should show, with accents and widgets, sent as the fewest bytes.
 *
 * Each model's screen header includes this, and has the function that makes a screen. Text is UTF-8.
 * A widget's top left corner is where the next character would go, and writing goes on at its right.
 * A call that is refused leaves the buffer as it was. */

#ifndef LCDWIRE_RT_SCREEN_H
#define LCDWIRE_RT_SCREEN_H

#include "lcdwire-icons.h"
#include "lcdwire-screen-state.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Its members are private. */
typedef struct lcdwire_screen lcdwire_screen;

/** What came of a call. Later versions may add to it. */
typedef enum {
    LCDWIRE_SCREEN_OK,
    /** The flush did not reach the display. lcdwire_screen_send_status says why. */
    LCDWIRE_SCREEN_SEND_FAILED,
    /** The model's commands cannot paint this picture. */
    LCDWIRE_SCREEN_UNPAINTABLE,
    /** A glyph's row is above 31. */
    LCDWIRE_SCREEN_BAD_PIXELS,
    /** There are more than nine decimals. */
    LCDWIRE_SCREEN_BAD_DECIMALS,
    /** An alignment or a cursor's style is none of the constants. */
    LCDWIRE_SCREEN_BAD_CHOICE,

    /* Only a strict screen gives the rest. */
    LCDWIRE_SCREEN_BAD_ROW,
    LCDWIRE_SCREEN_BAD_COLUMN,
    LCDWIRE_SCREEN_BAD_SLOT,
    /** The number is infinite or NaN, or has more digits than a double holds. */
    LCDWIRE_SCREEN_BAD_NUMBER,
    /** Text runs past its row, its field or its box. */
    LCDWIRE_SCREEN_TOO_LONG,
    /** A widget runs off the screen. */
    LCDWIRE_SCREEN_NO_ROOM,
    /** A character is in neither the ROM nor the font. Bytes that are not UTF-8 count as U+FFFD. */
    LCDWIRE_SCREEN_UNSHOWABLE,
    /** A character needs a glyph slot, and none is free. */
    LCDWIRE_SCREEN_NO_SLOT,
    /** A glyph of yours cannot be stored: the budget is spent, or a slot in use is undefined. */
    LCDWIRE_SCREEN_NOT_STORED
} lcdwire_screen_status;

/** Where text stands in a field that is wider than it. An odd space goes on the right. */
typedef enum { LCDWIRE_ALIGN_LEFT, LCDWIRE_ALIGN_CENTER, LCDWIRE_ALIGN_RIGHT } lcdwire_align;

/** How the cursor looks. A model with only one visible style uses it for both. */
typedef enum { LCDWIRE_CURSOR_OFF, LCDWIRE_CURSOR_UNDERLINE, LCDWIRE_CURSOR_BLINK } lcdwire_cursor;

/** How full a bar is, or how bright a backlight: from 0 to LCDWIRE_LEVEL_FULL. More counts as full. */
typedef uint16_t lcdwire_level;
#define LCDWIRE_LEVEL_FULL 10000u

/** The glyphs in a display's memory. */
typedef struct {
    /** A bit for each slot whose glyph is known. */
    uint8_t known;
    uint8_t rows[8][8];
} lcdwire_stored_glyphs;

/** From 0.0 to 1.0. What is outside counts as that end, and NaN is empty. */
lcdwire_level lcdwire_level_of(double fraction);

/** `part` out of `whole`, as for a reading of a converter. It is empty if `whole` is 0. */
lcdwire_level lcdwire_level_ratio(uint32_t part, uint32_t whole);

/** From 0 to 100. What is outside counts as that end. */
static inline lcdwire_level lcdwire_level_percent(int percent)
{
    return (lcdwire_level)(percent < 0 ? 0 : percent < 100 ? percent * 100 : 10000);
}

/** A strict screen refuses what a new one would transliterate, clip, shrink or show as dashes. */
void lcdwire_screen_set_strict(lcdwire_screen *screen, bool is_strict);

/** Makes the display show the buffer. After a failure, the next flush sends everything. */
lcdwire_screen_status lcdwire_screen_flush(lcdwire_screen *screen);

/** Makes the next flush send everything, as after the display has lost power. */
void lcdwire_screen_invalidate(lcdwire_screen *screen);

/** What the driver made of the last flush. The display's `error` has more. */
lcdwire_status lcdwire_screen_send_status(const lcdwire_screen *screen);

/** The code point at fault, after LCDWIRE_SCREEN_UNSHOWABLE or LCDWIRE_SCREEN_NO_SLOT. */
uint32_t lcdwire_screen_refused_character(const lcdwire_screen *screen);

/** Blanks the buffer, and goes on writing at the top left. */
void lcdwire_screen_clear(lcdwire_screen *screen);

/** Goes on writing at this place. */
lcdwire_screen_status lcdwire_screen_at(lcdwire_screen *screen, uint8_t row, uint8_t column);

/** A bar that grows to the right, to the pixel, in `width` cells. */
lcdwire_screen_status lcdwire_screen_bar(lcdwire_screen *screen, lcdwire_level level, uint8_t width);

/** A bar that grows upwards, to the pixel, in `height` rows of one column. */
lcdwire_screen_status lcdwire_screen_vertical_bar(lcdwire_screen *screen, lcdwire_level level,
                                                  uint8_t height);

/** Writes a number, rounded to `decimals` places, at the right of `width` cells. */
lcdwire_screen_status lcdwire_screen_number(lcdwire_screen *screen, double value, uint8_t decimals,
                                            uint8_t width);

/** As lcdwire_screen_number, with no floats: 215 with one decimal shows as 21.5. */
lcdwire_screen_status lcdwire_screen_fixed_point(lcdwire_screen *screen, int32_t value,
                                                 uint8_t decimals, uint8_t width);

/** Writes an icon, or a plain character like it if there is no slot for it. */
lcdwire_screen_status lcdwire_screen_icon(lcdwire_screen *screen, lcdwire_icon icon);

/**
 * Writes a glyph in any free slot, or the character `stand_in` if there is none.
 *
 * The rows come top first. Each has five pixels in its low bits, the leftmost highest.
 */
lcdwire_screen_status lcdwire_screen_draw(lcdwire_screen *screen, const uint8_t rows[8],
                                          uint32_t stand_in);

/** Gives `slot` a glyph of your own. The screen then never draws in that slot. */
lcdwire_screen_status lcdwire_screen_define_glyph(lcdwire_screen *screen, uint8_t slot,
                                                  const uint8_t rows[8]);

/** Writes the glyph in `slot`. The screen then never draws in that slot. */
lcdwire_screen_status lcdwire_screen_glyph(lcdwire_screen *screen, uint8_t slot);

/* A flush sends a setting, and each repaint sends it again. A model that lacks it ignores it. */

void lcdwire_screen_backlight(lcdwire_screen *screen, bool on);

/** Sets the brightness, from the model's least to its most. */
void lcdwire_screen_brightness(lcdwire_screen *screen, lcdwire_level level);

/** Shows the cursor where the next character would go now, or hides it. */
lcdwire_screen_status lcdwire_screen_cursor(lcdwire_screen *screen, lcdwire_cursor style);

/**
 * Allows up to `writes` writes to glyph memory that wears out, replacing the glyphs there.
 *
 * Without this, a model with such memory has no free slots. Other models need no budget.
 */
void lcdwire_screen_store_glyphs(lcdwire_screen *screen, uint16_t writes);

/** What is left of that budget. */
uint16_t lcdwire_screen_writes_left(const lcdwire_screen *screen);

/** Gives the glyphs that the display is known to hold. */
void lcdwire_screen_stored_glyphs(const lcdwire_screen *screen, lcdwire_stored_glyphs *stored);

/** Takes the stored glyphs of an earlier run, to save writing them again. */
lcdwire_screen_status lcdwire_screen_assume_stored(lcdwire_screen *screen,
                                                   const lcdwire_stored_glyphs *stored);

/* Private, as far as the next comment. */
void lcdwire_rt_screen_init(lcdwire_screen *screen, const lcdwire_rt_canvas *canvas, uint16_t *cells);
lcdwire_rt_string lcdwire_rt_string_of(const char *text, bool is_in_flash);
lcdwire_screen_status lcdwire_rt_screen_print(lcdwire_screen *screen, lcdwire_rt_string text);
lcdwire_screen_status lcdwire_rt_screen_field(lcdwire_screen *screen, lcdwire_rt_string text,
                                              uint8_t width, lcdwire_align align);
lcdwire_screen_status lcdwire_rt_screen_paragraph(lcdwire_screen *screen, lcdwire_rt_string text,
                                                  uint8_t width, uint8_t height, lcdwire_align align);
lcdwire_screen_status lcdwire_rt_screen_marquee(lcdwire_screen *screen, lcdwire_rt_string text,
                                                uint8_t width, uint32_t step);
lcdwire_screen_status lcdwire_rt_screen_big_digits(lcdwire_screen *screen, lcdwire_rt_string text,
                                                   uint8_t height);

/**
 * Writes text. `\n` starts the next row. LCDWIRE_NUL and `\1` to `\7` are your own glyphs.
 *
 * On seven-segment digits, `.` lights the point of the digit before it.
 */
static inline lcdwire_screen_status lcdwire_screen_print(lcdwire_screen *screen, const char *text)
{
    return lcdwire_rt_screen_print(screen, lcdwire_rt_string_of(text, false));
}

/** Writes text in `width` cells, and blanks those that it leaves. */
static inline lcdwire_screen_status lcdwire_screen_field(lcdwire_screen *screen, const char *text,
                                                         uint8_t width, lcdwire_align align)
{
    return lcdwire_rt_screen_field(screen, lcdwire_rt_string_of(text, false), width, align);
}

/** Writes text in a box, breaking its lines at spaces and at `\n`. */
static inline lcdwire_screen_status lcdwire_screen_paragraph(lcdwire_screen *screen, const char *text,
                                                             uint8_t width, uint8_t height,
                                                             lcdwire_align align)
{
    return lcdwire_rt_screen_paragraph(screen, lcdwire_rt_string_of(text, false), width, height, align);
}

/** Writes text that has scrolled left by `step` characters. Text that fits stands still. */
static inline lcdwire_screen_status lcdwire_screen_marquee(lcdwire_screen *screen, const char *text,
                                                           uint8_t width, uint32_t step)
{
    return lcdwire_rt_screen_marquee(screen, lcdwire_rt_string_of(text, false), width, step);
}

/** Writes digits, spaces, `-`, `.` and `:` in `height` rows. A digit takes three columns. */
static inline lcdwire_screen_status lcdwire_screen_big_digits(lcdwire_screen *screen,
                                                              const char *text, uint8_t height)
{
    return lcdwire_rt_screen_big_digits(screen, lcdwire_rt_string_of(text, false), height);
}

/** Private: each status with its words, for tables in RAM and in flash. */
#define LCDWIRE_RT_SCREEN_STATUS_TEXTS(each) \
    each(LCDWIRE_SCREEN_OK, "no error") \
    each(LCDWIRE_SCREEN_SEND_FAILED, "the update did not reach the display") \
    each(LCDWIRE_SCREEN_UNPAINTABLE, "this model's commands cannot paint it") \
    each(LCDWIRE_SCREEN_BAD_PIXELS, "a glyph's row is above 31") \
    each(LCDWIRE_SCREEN_BAD_DECIMALS, "more than 9 decimals") \
    each(LCDWIRE_SCREEN_BAD_CHOICE, "no such alignment or cursor") \
    each(LCDWIRE_SCREEN_BAD_ROW, "the row is off the screen") \
    each(LCDWIRE_SCREEN_BAD_COLUMN, "the column is off the screen") \
    each(LCDWIRE_SCREEN_BAD_SLOT, "the display has no such slot") \
    each(LCDWIRE_SCREEN_BAD_NUMBER, "the value is too large, or no number") \
    each(LCDWIRE_SCREEN_TOO_LONG, "the text does not fit") \
    each(LCDWIRE_SCREEN_NO_ROOM, "the widget runs off the screen") \
    each(LCDWIRE_SCREEN_UNSHOWABLE, "a character cannot be shown") \
    each(LCDWIRE_SCREEN_NO_SLOT, "no glyph slot is free for a character") \
    each(LCDWIRE_SCREEN_NOT_STORED, "no writes left, or a slot in use is undefined")

/** A status in words. On AVR, a program that calls this keeps the words in RAM. */
static inline const char *lcdwire_screen_status_text(lcdwire_screen_status status)
{
    switch (status) {
    LCDWIRE_RT_SCREEN_STATUS_TEXTS(LCDWIRE_RT_RETURN_TEXT)
    default: return "";
    }
}

#ifdef __cplusplus
}
#endif

#endif
