/* Turns the bytes that Print feeds it into whole commands: UTF-8, columns, points and clipping. */

#ifndef LCDWIRE_RT_WRITER_H
#define LCDWIRE_RT_WRITER_H

#include <string.h>

#include "lcdwire-connection.h"

namespace lcdwire {
namespace rt {

struct WriterState {
    uint8_t row, column;
    /* Where the digits before the cursor start. */
    uint8_t numberStart;
    /* The cells from here to the cursor have yet to be sent. */
    uint8_t changedStart;
    /* Letters count as digits meanwhile. */
    bool isInNumber;
    bool isClipped;
    bool isUnderlined, isBlinking;
    /* The bytes so far of one character. */
    uint8_t held;
    char character[5];
};

class WriterBase : public Print, protected WriterState {
protected:
    WriterBase() { memset(static_cast<WriterState *>(this), 0, sizeof(WriterState)); }
};

template <class Model> class Writer : public Connection<Model, WriterBase> {
    typedef Connection<Model, WriterBase> Base;
    using Base::changedStart;
    using Base::character;
    using Base::column;
    using Base::held;
    using Base::isClipped;
    using Base::numberStart;
    using Base::row;

protected:
    typedef typename Model::Address Address;

    Writer(Stream &to, Address address) : Base(to, address)
    {
        forgetCells();
    }

    /* Calls nest, and the outermost sends the text and closes the session. */
    LCDWIRE_RT_NOINLINE void open()
    {
        if (this->peer.depth == 0) this->status = LCDWIRE_OK;
        Model::begin(&this->peer);
    }

    /* Says whether the display got all that was sent, even if that was not all that was asked. */
    LCDWIRE_RT_NOINLINE bool close()
    {
        if (this->peer.depth == 1) sendChanges();
        uint8_t outcome = static_cast<uint8_t>(Model::end(&this->peer));
        if (outcome != LCDWIRE_OK) this->status = outcome;
        if (this->status != LCDWIRE_OK) this->setWriteError(this->status);
        return outcome == LCDWIRE_OK;
    }

    LCDWIRE_RT_NOINLINE void moveTo(uint8_t toColumn, uint8_t toRow)
    {
        sendChanges();
        changedStart = numberStart = column = toColumn;
        row = toRow;
        if (Model::HAS_POINTS) isClipped = toColumn == Model::COLUMNS;
    }

    void blankAll()
    {
        forgetCells();
        if (Model::HAS_CLEAR) Model::clear(&this->peer);
        for (uint8_t each = 0; !Model::HAS_CLEAR && each < Model::ROWS; each++) {
            moveTo(0, each);
            while (column < Model::COLUMNS) store(column++, " ");
        }
        moveTo(0, 0);
        if (!Model::HAS_CLEAR) Model::move(&this->peer, 0, 0);
    }

    void take(uint8_t byte)
    {
        if (held != 0 && (byte & 0xC0) != 0x80) place();
        character[held++] = static_cast<char>(byte);
        /* A first byte starts with as many ones as its character has bytes. */
        uint8_t ones = static_cast<uint8_t>(character[0]);
        if (ones < 0xC0 || held == 4 || ((ones << held) & 0x80) == 0) place();
    }

private:
    /* Deals with the character that is held. */
    void place()
    {
        if (Model::KEEPS_CELLS && cells[0][0][0] == 0) fillWithSpaces();
        character[held] = 0;
        held = 0;
        uint8_t first = static_cast<uint8_t>(character[0]);
        if (first == '\r' || first == '\n') {
            uint8_t next = first == '\n' ? static_cast<uint8_t>(row + 1) : row;
            return moveTo(0, next == Model::ROWS ? 0 : next);
        }
        bool isPoint = Model::HAS_POINTS && first == '.';
        if (isPoint && column > 0 && !isClipped && (points & pointOf(column - 1)) == 0) {
            points |= pointOf(column - 1);
            return mark(static_cast<uint8_t>(column - 1));
        }
        bool isDigit = this->isInNumber || (first >= '0' && first <= '9');
        if (column < Model::COLUMNS) {
            show(first, isPoint);
            column++;
        } else {
            this->status = LCDWIRE_LENGTH;
            if (Model::HAS_POINTS) isClipped = true;
            /* Part of a number would pass for another number. */
            const char dash[2] = {Model::DASH, 0};
            while (isDigit && numberStart < Model::COLUMNS) store(numberStart++, dash);
        }
        if (!isDigit && first != '.' && first != '-') numberStart = column;
    }

    void show(uint8_t first, bool isPoint)
    {
        if (Model::GLYPH_SLOTS != 0 && first < Model::GLYPH_SLOTS) {
            sendChanges();
            Model::move(&this->peer, row, column);
            Model::glyph(&this->peer, first);
            changedStart++;
            return;
        }
        if (isPoint) character[0] = ' ';
        bool isLetter = (first | 0x20) >= 'a' && (first | 0x20) <= 'z';
        if (Model::HAS_SEGMENTS && isLetter && !Model::canShow(character)) {
            character[0] = static_cast<char>(first ^ 0x20);
        }
        if (first == 0 || !Model::canShow(character)) {
            this->status = LCDWIRE_UNSHOWABLE;
            character[0] = Model::UNKNOWN;
            character[1] = 0;
        }
        store(column, character);
        if (isPoint) points |= pointOf(column);
    }

    static typename Model::Points pointOf(int at)
    {
        return static_cast<typename Model::Points>(UINT32_C(1) << ((Model::COLUMNS - 1 - at) & 31));
    }

    char *cell(uint8_t at) { return cells[Model::KEEPS_CELLS ? row : 0][at]; }

    void forgetCells()
    {
        if (Model::HAS_POINTS) points = 0;
        /* No cell starts with a zero, so this asks for spaces before they are next used. */
        if (Model::KEEPS_CELLS) cells[0][0][0] = 0;
    }

    LCDWIRE_RT_NOINLINE void fillWithSpaces()
    {
        memset(cells, 0, sizeof cells);
        char *all = reinterpret_cast<char *>(cells);
        for (char *at = all; at != all + sizeof cells; at += Model::CELL_LEN) *at = ' ';
    }

    LCDWIRE_RT_NOINLINE void store(uint8_t at, const char *text)
    {
        mark(at);
        if (Model::HAS_POINTS) points &= static_cast<typename Model::Points>(~pointOf(at));
        for (char *to = cell(at), *end = to + Model::CELL_LEN; to != end;) {
            if ((*to++ = *text) != 0) text++;
        }
    }

    void mark(uint8_t at)
    {
        if (at < changedStart) changedStart = at;
    }

    /* Widens the changed cells to where a command can start and end, with their neighbours. */
    LCDWIRE_RT_NOINLINE void sendChanges()
    {
        if (changedStart == column) return;
        uint8_t start = static_cast<uint8_t>(changedStart - changedStart % Model::step(row));
        const uint8_t unit = Model::unit(row), most = Model::most(row);
        uint8_t count = static_cast<uint8_t>(column - start + (unit - column % unit) % unit);
        changedStart = column;
        for (; most < Model::COLUMNS && count > most; count -= most, start += most) {
            sendCells(start, most);
        }
        sendCells(start, count);
        if (Model::HAS_POINTS) Model::points(&this->peer, points);
    }

    LCDWIRE_RT_NOINLINE void sendCells(uint8_t start, uint8_t count)
    {
        char text[Model::COLUMNS * Model::CELL_LEN + 1], *to = text;
        for (const char *from = cell(start), *end = from + count * Model::CELL_LEN; from != end;) {
            if ((*to = *from++) != 0) to++;
        }
        *to = 0;
        Model::text(&this->peer, row, start, text);
    }

    typename Model::Points points;
    /* UTF-8, filled up with zeros. One row serves if no command needs a cell's neighbours. */
    char cells[Model::KEEPS_CELLS ? Model::ROWS : 1][Model::COLUMNS][Model::CELL_LEN];
};

} // namespace rt
} // namespace lcdwire

#endif
