/* Turns the bytes that Print feeds it into whole commands: UTF-8, columns, points and clipping. */

#ifndef LCDWIRE_RT_WRITER_H
#define LCDWIRE_RT_WRITER_H

#include <string.h>

#include "lcdwire-connection.h"

namespace lcdwire {
namespace rt {

template <class Model> class Writer : public Connection<Model> {
protected:
    typedef typename Model::Address Address;

    Writer(Stream &to, Address address) : Connection<Model>(to, address) {}

    /* Calls nest, and the outermost sends the text and closes the session. */
    __attribute__((noinline)) void open()
    {
        if (this->peer.depth == 0) this->status = LCDWIRE_OK;
        Model::begin(&this->peer);
    }

    __attribute__((noinline)) bool close()
    {
        if (this->peer.depth == 1) sendChanges();
        uint8_t outcome = static_cast<uint8_t>(Model::end(&this->peer));
        if (outcome != LCDWIRE_OK) this->status = outcome;
        return this->status == LCDWIRE_OK;
    }

    __attribute__((noinline)) void moveTo(uint8_t toColumn, uint8_t toRow)
    {
        sendChanges();
        numberStart = column = toColumn;
        row = toRow;
        isClipped = false;
    }

    void blankAll()
    {
        if (Model::KEEPS_CELLS) memset(cells, 0, sizeof cells);
        points = 0;
        if (Model::HAS_CLEAR) Model::clear(&this->peer);
        for (uint8_t each = 0; !Model::HAS_CLEAR && each < Model::ROWS; each++) {
            moveTo(0, each);
            for (uint8_t at = 0; at < Model::COLUMNS; at++) store(at, " ");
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

    /* Letters count as digits meanwhile. */
    bool isInNumber = false;

private:
    /* Deals with the character that is held. */
    void place()
    {
        character[held] = 0;
        held = 0;
        uint8_t first = static_cast<uint8_t>(character[0]);
        if (first == '\r') return moveTo(0, row);
        if (first == '\n') return moveTo(0, row + 1 < Model::ROWS ? static_cast<uint8_t>(row + 1) : 0);
        bool isPoint = Model::HAS_POINTS && first == '.';
        if (isPoint && column > 0 && !isClipped && (points & pointOf(column - 1)) == 0) {
            points |= pointOf(column - 1);
            return mark(static_cast<uint8_t>(column - 1));
        }
        bool isDigit = isInNumber || (first >= '0' && first <= '9');
        if (column < Model::COLUMNS) {
            show(first, isPoint);
            column++;
        } else {
            this->status = LCDWIRE_LENGTH;
            isClipped = true;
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

    static uint32_t pointOf(int at) { return UINT32_C(1) << ((Model::COLUMNS - 1 - at) & 31); }

    char *cell(uint8_t at) { return cells[Model::KEEPS_CELLS ? row : 0][at]; }

    __attribute__((noinline)) void store(uint8_t at, const char *text)
    {
        char *to = cell(at);
        for (uint8_t i = 0; i < Model::CELL_LEN; i++) {
            to[i] = *text;
            if (*text != 0) text++;
        }
        if (Model::HAS_POINTS) points &= ~pointOf(at);
        mark(at);
    }

    void mark(uint8_t at)
    {
        if (changedEnd == 0 || at < changedStart) changedStart = at;
        if (at >= changedEnd) changedEnd = static_cast<uint8_t>(at + 1);
    }

    /* Widens the changed cells to where a command can start and end, with what stands beside them. */
    __attribute__((noinline)) void sendChanges()
    {
        if (changedEnd == 0) return;
        uint8_t at = static_cast<uint8_t>(changedStart - changedStart % Model::step(row));
        while (at < changedEnd) {
            char text[Model::COLUMNS * Model::CELL_LEN + 1], *end = text;
            uint8_t start = at;
            do {
                const char *from = cell(at++);
                if (*from == 0) *end++ = ' ';
                for (uint8_t i = 0; i < Model::CELL_LEN && from[i] != 0; i++) *end++ = from[i];
            } while (at % Model::unit(row) != 0 || (at < changedEnd && at - start < Model::most(row)));
            *end = 0;
            Model::text(&this->peer, row, start, text);
        }
        changedEnd = 0;
        Model::points(&this->peer, points);
    }

    uint8_t row = 0, column = 0, held = 0;
    /* Where the digits before the cursor start. */
    uint8_t numberStart = 0;
    uint8_t changedStart = 0, changedEnd = 0;
    bool isClipped = false;
    char character[5];
    uint32_t points = 0;
    /* UTF-8, where nothing stands for a space. One row serves if no command needs a cell's neighbours. */
    char cells[Model::KEEPS_CELLS ? Model::ROWS : 1][Model::COLUMNS][Model::CELL_LEN] = {};
};

} // namespace rt
} // namespace lcdwire

#endif
