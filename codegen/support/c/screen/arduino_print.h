/* Print's side of a buffered screen: it joins the pieces in which text arrives. */

#ifndef LCDWIRE_RT_SCREEN_PRINT_H
#define LCDWIRE_RT_SCREEN_PRINT_H

#include <Arduino.h>

#include "lcdwire-screen.h"

namespace lcdwire {
namespace rt {

/** A C string, an `F()` string or a String. */
struct AnyText {
    AnyText(const char *text) : string(lcdwire_rt_string_of(text, false)) {}
    AnyText(const String &text) : AnyText(text.c_str()) {}
    AnyText(const __FlashStringHelper *text) :
            string(lcdwire_rt_string_of(reinterpret_cast<const char *>(text), true))
    {
    }

    lcdwire_rt_string string;
};

class ScreenPrint : public Print {
public:
    ScreenPrint(const ScreenPrint &) = delete;
    ScreenPrint &operator=(const ScreenPrint &) = delete;

    /** The C screen, for the calls in lcdwire-screen.h. */
    lcdwire_screen *buffer()
    {
        putHeld();
        letterLen = 0;
        return screen;
    }

    size_t write(uint8_t byte) override { return write(&byte, 1); }
    /* Without these, `write(0)` could also mean a null string. */
    size_t write(int byte) { return write(static_cast<uint8_t>(byte)); }
    size_t write(unsigned byte) { return write(static_cast<uint8_t>(byte)); }
    size_t write(long byte) { return write(static_cast<uint8_t>(byte)); }
    size_t write(unsigned long byte) { return write(static_cast<uint8_t>(byte)); }
    using Print::write;

    size_t write(const uint8_t *bytes, size_t len) override
    {
        size_t start = 0, end = len;
        status = LCDWIRE_SCREEN_OK;
        while (heldLen > 0 && start < len) {
            bool continues = held[0] == '\r' ? bytes[start] == '\n' : isContinuation(bytes[start]);
            if (continues) held[heldLen++] = bytes[start++];
            if (!continues || heldLen == lengthFrom(held[0])) putHeld();
        }
        for (size_t lead = len; lead-- > start && len - lead < sizeof held;) {
            if (len - lead < lengthFrom(bytes[lead])) end = lead;
            if (!isContinuation(bytes[lead])) break;
        }
        if (start < end) put(bytes + start, end - start);
        while (end < len && status == LCDWIRE_SCREEN_OK) held[heldLen++] = bytes[end++];
        return counted(len);
    }

    size_t print(const char *text) { return write(text); }
    size_t print(char *text) { return write(text); }
    size_t print(const String &text) { return Print::print(text); }

    size_t print(const __FlashStringHelper *text)
    {
        lcdwire_rt_string string = AnyText(text).string;
        note(lcdwire_rt_screen_print(buffer(), string));
        return counted(static_cast<size_t>(string.end - string.start));
    }

    /* Print writes a number in pieces, and a strict screen must take all of it or none. */
    template <class Value, class... Format> size_t print(const Value &value, Format... format)
    {
        Gathered gathered(*this);
        size_t len = gathered.print(value, format...);
        return gathered.passOn() ? len : 0;
    }

    size_t println() { return write("\n"); }

    template <class... Values> size_t println(const Values &...values)
    {
        size_t len = print(values...);
        return status == LCDWIRE_SCREEN_OK ? len + println() : 0;
    }

protected:
    ScreenPrint() {}

    bool note(lcdwire_screen_status outcome)
    {
        status = outcome;
        return status == LCDWIRE_SCREEN_OK;
    }

    lcdwire_screen *screen = nullptr;
    lcdwire_screen_status status = LCDWIRE_SCREEN_OK;

private:
    class Gathered : public Print {
    public:
        explicit Gathered(Print &screen) : to(screen) {}

        size_t write(uint8_t byte) override
        {
            if (len == sizeof bytes) passOn();
            bytes[len++] = byte;
            return 1;
        }

        bool passOn()
        {
            isTaken = isTaken && to.write(bytes, len) == len;
            len = 0;
            return isTaken;
        }

    private:
        Print &to;
        bool isTaken = true;
        uint8_t len = 0;
        /* The longest number is 64 binary digits and a sign. */
        uint8_t bytes[65];
    };

    static bool isContinuation(uint8_t byte) { return (byte & 0xC0) == 0x80; }

    /* The bytes of a character, or of a line's end, that starts with `lead`. */
    static uint8_t lengthFrom(uint8_t lead)
    {
        return lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 || lead == '\r' ? 2 : 1;
    }

    size_t counted(size_t len)
    {
        if (status == LCDWIRE_SCREEN_OK) return len;
        setWriteError(status);
        return 0;
    }

    void putHeld()
    {
        if (heldLen > 0) put(held, heldLen);
        heldLen = 0;
    }

    /* An accent that comes by itself is written again with its letter, in that letter's place. */
    void put(const uint8_t *bytes, size_t len)
    {
        lcdwire_rt_place &place = screen->draft.place;
        bool isAccent = len == 2 && (bytes[0] == 0xCC || (bytes[0] == 0xCD && bytes[1] < 0xB0));
        bool joins = isAccent && letterLen > 0 && letterLen + len <= sizeof letter;
        lcdwire_rt_place before = place;
        if (joins) {
            place = letterPlace;
            memcpy(letter + letterLen, bytes, len);
            bytes = letter;
            len += letterLen;
        }
        letterPlace = place;
        const char *text = reinterpret_cast<const char *>(bytes);
        lcdwire_screen_status outcome = lcdwire_rt_screen_print(screen, {text, text + len, false});
        bool isLetter = bytes[0] >= 'A' && len <= sizeof letter && place.row == letterPlace.row &&
                        place.column > letterPlace.column;
        letterLen = static_cast<uint8_t>(isLetter ? len : 0);
        memmove(letter, bytes, letterLen);
        if (outcome == LCDWIRE_SCREEN_OK) return;
        place = before;
        status = outcome;
    }

    /* The start of a character whose end has not come yet, and the last letter that was written. */
    uint8_t held[4], heldLen = 0;
    uint8_t letter[6], letterLen = 0;
    lcdwire_rt_place letterPlace;
};

} // namespace rt
} // namespace lcdwire

#endif
