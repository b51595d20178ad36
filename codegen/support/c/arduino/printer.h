/* Print and LiquidCrystal's methods, for every model whose screen can be painted. */

#ifndef LCDWIRE_RT_PRINTER_H
#define LCDWIRE_RT_PRINTER_H

#include "lcdwire-glyphs.h"
#include "lcdwire-writer.h"

namespace lcdwire {
namespace rt {

/* Room for an answer that nobody asked for. */
template <class Value> struct Ignored {
    Value value;
    Value *place() { return &value; }
};

/** A method that returns false, or a count of 0, has left the cause in `error()`. */
template <class Model> class Printer : public Writer<Model> {
public:
    enum : uint8_t { ROWS = Model::ROWS, COLUMNS = Model::COLUMNS };

    /** Waits out the display's power-up, and clears it. Start the Stream first. */
    bool begin()
    {
        /* Where the spec gives no time, a display that answers gets a few seconds more. */
        for (uint8_t tries = Model::POWER_UP_US != 0 ? 1 : 4; tries > 0; tries--) {
            Writer<Model>::begin();
            if (Model::stopScrolling(&this->peer) != LCDWIRE_OK) {
                this->status = this->peer.status;
            } else if (clear()) {
                return true;
            }
        }
        return false;
    }

    /** As LiquidCrystal takes it. The size is the model's, whatever is given. */
    bool begin(uint8_t, uint8_t) { return begin(); }

    LCDWIRE_RT_NOINLINE bool clear()
    {
        this->open();
        this->blankAll();
        return this->close();
    }

    bool home() { return setCursor(0, 0); }

    /** After a place that is off the screen, nothing is printed until the cursor is moved again. */
    bool setCursor(int toColumn, int toRow)
    {
        if (static_cast<unsigned>(toColumn) >= COLUMNS || static_cast<unsigned>(toRow) >= ROWS) {
            this->moveTo(COLUMNS, 0);
            return this->note(LCDWIRE_OUT_OF_RANGE);
        }
        uint8_t column = static_cast<uint8_t>(toColumn), row = static_cast<uint8_t>(toRow);
        this->moveTo(column, row);
        return this->note(Model::move(&this->peer, row, column));
    }

    bool cursor() { return showCursors(true, this->isBlinking); }
    bool noCursor() { return showCursors(false, this->isBlinking); }
    bool blink() { return showCursors(this->isUnderlined, true); }
    bool noBlink() { return showCursors(this->isUnderlined, false); }
    bool display() { return this->note(Model::displayOn(&this->peer)); }
    bool noDisplay() { return this->note(Model::displayOff(&this->peer)); }
    bool backlight() { return this->note(Model::backlightOn(&this->peer)); }
    bool noBacklight() { return this->note(Model::backlightOff(&this->peer)); }
    bool scrollDisplayLeft() { return this->note(Model::shiftLeft(&this->peer)); }
    bool scrollDisplayRight() { return this->note(Model::shiftRight(&this->peer)); }
    bool leftToRight() { return this->note(LCDWIRE_OK); }
    bool rightToLeft() { return this->note(LCDWIRE_UNSUPPORTED); }
    bool noAutoscroll() { return this->note(LCDWIRE_OK); }
    bool autoscroll() { return this->note(LCDWIRE_UNSUPPORTED); }

    /** Defines the glyph that `write(slot)` shows, from eight rows of five pixels. */
    bool createChar(uint8_t slot, const uint8_t *rows)
    {
        if (Model::DEFINABLE_SLOTS == 0) return this->note(LCDWIRE_UNSUPPORTED);
        if (slot + 1 > Model::DEFINABLE_SLOTS) return this->note(LCDWIRE_OUT_OF_RANGE);
        return this->note(glyphs.define(&this->peer, slot, rows));
    }

    /** Sets how many more times glyphs may be written to memory that wears out. It starts as 16. */
    void storeGlyphs(uint8_t writes) { glyphs.writesLeft = writes; }

    size_t write(uint8_t byte) override
    {
        this->open();
        glyphs.sendPending(&this->peer, &this->status);
        this->take(byte);
        /* Print gives up on 0, and the text must go on after a character that is not shown. */
        return this->close();
    }

    size_t write(const uint8_t *bytes, size_t len) override
    {
        this->open();
        Print::write(bytes, len);
        return this->close() ? len : 0;
    }

    /* Without these, `write(0)` could also mean a null string. */
    size_t write(int byte) { return write(static_cast<uint8_t>(byte)); }
    size_t write(unsigned byte) { return write(static_cast<uint8_t>(byte)); }
    size_t write(long byte) { return write(static_cast<uint8_t>(byte)); }
    size_t write(unsigned long byte) { return write(static_cast<uint8_t>(byte)); }
    using Print::write;

    /* Print's own feed `write` in pieces, and each piece would be a session. */
    template <class Value> size_t print(const Value &value)
    {
        this->open();
        return finish(Print::print(value));
    }

    template <class Number> size_t print(Number number, int baseOrDecimals)
    {
        this->open();
        this->isInNumber = true;
        size_t len = Print::print(number, baseOrDecimals);
        this->isInNumber = false;
        return finish(len);
    }

    size_t println() { return print("\r\n"); }

    template <class... Values> size_t println(const Values &...values)
    {
        this->open();
        size_t len = print(values...);
        return finish(len + println());
    }

protected:
    Printer(Stream &to, typename Model::Address address) : Writer<Model>(to, address) {}

private:
    size_t finish(size_t len)
    {
        this->close();
        return this->status == LCDWIRE_OK ? len : 0;
    }

    bool showCursors(bool underline, bool blinking)
    {
        this->isUnderlined = underline;
        this->isBlinking = blinking;
        if (blinking) return this->note(Model::cursorBlink(&this->peer));
        if (underline) return this->note(Model::cursorUnderline(&this->peer));
        return this->note(Model::cursorOff(&this->peer));
    }

    Glyphs<Model> glyphs;
};

} // namespace rt
} // namespace lcdwire

#endif
