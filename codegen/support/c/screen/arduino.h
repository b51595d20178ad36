/* The buffered screen as a Print. Each model's class is this, with the memory for its cells. */

#ifndef LCDWIRE_RT_SCREEN_CLASS_H
#define LCDWIRE_RT_SCREEN_CLASS_H

#include "lcdwire-screen-print.h"

namespace lcdwire {
namespace rt {

/**
 * Nothing is sent before `flush`. A method that returns false, or a count of 0, has left the cause
 * in `error()`. lcdwire-screen.h says more of each widget.
 */
class Screen : public ScreenPrint {
public:
    /** Makes the display show the buffer. It returns nothing, as Print's does, so ask `error()`. */
    void flush() { note(lcdwire_screen_flush(buffer())); }

    /** Makes the next flush send everything, as after the display has lost power. */
    void invalidate() { lcdwire_screen_invalidate(buffer()); }

    /** A strict screen refuses what a new one would transliterate, clip, shrink or show as dashes. */
    void strict(bool isStrict = true) { lcdwire_screen_set_strict(buffer(), isStrict); }

    /** Allows this many writes to glyph memory that wears out. It starts as 0. */
    void storeGlyphs(uint16_t writes) { lcdwire_screen_store_glyphs(buffer(), writes); }

    void clear() { lcdwire_screen_clear(buffer()); }
    void home() { setCursor(0, 0); }

    bool setCursor(int column, int row)
    {
        return note(lcdwire_screen_at(buffer(), place(row), place(column)));
    }

    /** `level` is from 0.0 to 1.0. */
    bool bar(double level, int width)
    {
        return note(lcdwire_screen_bar(buffer(), lcdwire_level_of(level), size(width)));
    }

    /** Shows `part` out of `whole`, with no floats. */
    bool bar(long part, long whole, int width)
    {
        return note(lcdwire_screen_bar(buffer(), ratio(part, whole), size(width)));
    }

    bool verticalBar(double level, int height)
    {
        return note(lcdwire_screen_vertical_bar(buffer(), lcdwire_level_of(level), size(height)));
    }

    bool verticalBar(long part, long whole, int height)
    {
        return note(lcdwire_screen_vertical_bar(buffer(), ratio(part, whole), size(height)));
    }

    bool bigDigits(AnyText text, int height)
    {
        return note(lcdwire_rt_screen_big_digits(buffer(), text.string, size(height)));
    }

    bool number(double value, int decimals, int width)
    {
        return note(lcdwire_screen_number(buffer(), value, place(decimals), size(width)));
    }

    bool fixedPoint(int32_t value, int decimals, int width)
    {
        return note(lcdwire_screen_fixed_point(buffer(), value, place(decimals), size(width)));
    }

    bool field(AnyText text, int width, lcdwire_align align = LCDWIRE_ALIGN_LEFT)
    {
        return note(lcdwire_rt_screen_field(buffer(), text.string, size(width), align));
    }

    bool paragraph(AnyText text, int width, int height, lcdwire_align align = LCDWIRE_ALIGN_LEFT)
    {
        return note(lcdwire_rt_screen_paragraph(buffer(), text.string, size(width), size(height),
                                                align));
    }

    bool marquee(AnyText text, int width, uint32_t step)
    {
        return note(lcdwire_rt_screen_marquee(buffer(), text.string, size(width), step));
    }

    bool icon(lcdwire_icon which) { return note(lcdwire_screen_icon(buffer(), which)); }

    /** Writes eight rows of five pixels in any free slot, or `standIn` if there is none. */
    bool draw(const uint8_t *rows, char standIn = '?')
    {
        return note(lcdwire_screen_draw(buffer(), rows, static_cast<uint8_t>(standIn)));
    }

    /** Defines the glyph that `write(slot)` shows. */
    bool createChar(int slot, const uint8_t *rows)
    {
        return note(lcdwire_screen_define_glyph(buffer(), place(slot), rows));
    }

    void backlight(bool on = true) { lcdwire_screen_backlight(buffer(), on); }
    void noBacklight() { backlight(false); }
    void brightness(double level) { lcdwire_screen_brightness(buffer(), lcdwire_level_of(level)); }

    /** Shows the cursor where the next character would go now. */
    void cursor() { lcdwire_screen_cursor(buffer(), LCDWIRE_CURSOR_UNDERLINE); }
    void blink() { lcdwire_screen_cursor(buffer(), LCDWIRE_CURSOR_BLINK); }
    void noCursor() { lcdwire_screen_cursor(buffer(), LCDWIRE_CURSOR_OFF); }
    void noBlink() { noCursor(); }

    /** What came of the last call that can fail. LCDWIRE_SCREEN_OK is 0. */
    lcdwire_screen_status error() const { return status; }

    /** The same in words, for `Serial.println`. After a failed flush they are the driver's. */
    const __FlashStringHelper *errorText() const
    {
#define LCDWIRE_RT_RETURN_FLASH(status, text) case status: return F(text);
        if (status == LCDWIRE_SCREEN_SEND_FAILED) {
            switch (lcdwire_screen_send_status(screen)) {
                LCDWIRE_RT_STATUS_TEXTS(LCDWIRE_RT_RETURN_FLASH)
            }
        }
        switch (status) {
            LCDWIRE_RT_SCREEN_STATUS_TEXTS(LCDWIRE_RT_RETURN_FLASH)
        }
#undef LCDWIRE_RT_RETURN_FLASH
        return F("");
    }

protected:
    Screen() {}

private:
    /* No screen has a row, column or slot 255, so what is out of range stays so. */
    static uint8_t place(int value) { return value < 0 ? UINT8_MAX : size(value); }

    static uint8_t size(int value)
    {
        return static_cast<uint8_t>(value < 0 ? 0 : value > UINT8_MAX ? UINT8_MAX : value);
    }

    static lcdwire_level ratio(long part, long whole)
    {
        if (part <= 0 || whole <= 0) return 0;
        return lcdwire_level_ratio(static_cast<uint32_t>(part), static_cast<uint32_t>(whole));
    }
};

} // namespace rt
} // namespace lcdwire

#endif
