/* `createChar` for displays that take a glyph at a time, and those that take only a whole set. */

#ifndef LCDWIRE_RT_GLYPHS_H
#define LCDWIRE_RT_GLYPHS_H

#include "lcdwire-link.h"

namespace lcdwire {
namespace rt {

constexpr uint8_t DEFAULT_WRITES = 16;

template <class Model, uint8_t SET_LEN = Model::GLYPH_SET_LEN> class Glyphs {
public:
    /* Only notes it, so that eight glyphs cost one write. */
    lcdwire_status define(typename Model::Driver *, uint8_t slot, const uint8_t *rows)
    {
        for (uint8_t x = 0; x < 5; x++) {
            uint8_t column = 0;
            for (uint8_t y = 0; y < 8; y++) column |= static_cast<uint8_t>((rows[y] >> x & 1) << y);
            if (columns[slot][x] != column || !isStored) pending = store;
            columns[slot][x] = column;
        }
        return LCDWIRE_OK;
    }

    /* Within a call, whose end gives any failure to send. */
    void sendPending(typename Model::Driver *driver, uint8_t *status)
    {
        if (pending != nullptr) pending(*this, driver, status);
    }

    Glyphs()
    {
        memset(static_cast<void *>(this), 0, sizeof *this);
        writesLeft = DEFAULT_WRITES;
    }

    uint8_t writesLeft;

private:
    static void store(Glyphs &self, typename Model::Driver *driver, uint8_t *status)
    {
        self.isStored = false;
        if (Model::GLYPHS_WEAR && self.writesLeft == 0) {
            self.pending = nullptr;
            *status = LCDWIRE_BUDGET_SPENT;
            return;
        }
        uint8_t rows[SET_LEN * 8] = {};
        for (uint16_t at = 0; at < sizeof rows; at++) {
            for (uint8_t x = 0; x < 5; x++) {
                rows[at] |= static_cast<uint8_t>((self.columns[at / 8][x] >> at % 8 & 1) << x);
            }
        }
        lcdwire_status outcome = Model::defineGlyphs(driver, 0, rows);
        /* A try that ended before the glyphs were sent wears nothing. */
        if (outcome == LCDWIRE_OK || Model::wereGlyphsSent(driver)) self.writesLeft--;
        if (outcome != LCDWIRE_OK) return;
        self.isStored = true;
        self.pending = nullptr;
        Model::loadGlyphs(driver);
    }

    /* A pointer, so that only a sketch that defines glyphs links the code. */
    void (*pending)(Glyphs &, typename Model::Driver *, uint8_t *);
    bool isStored;
    uint8_t columns[SET_LEN][5];
};

template <class Model> class Glyphs<Model, 0> {
public:
    lcdwire_status define(typename Model::Driver *driver, uint8_t slot, const uint8_t *rows)
    {
        if (Model::GLYPHS_WEAR && writesLeft == 0) return LCDWIRE_BUDGET_SPENT;
        uint8_t pixels[8];
        for (uint8_t y = 0; y < 8; y++) pixels[y] = rows[y] & 0x1F;
        lcdwire_status outcome = Model::defineGlyphs(driver, slot, pixels);
        if (outcome == LCDWIRE_OK || Model::wereGlyphsSent(driver)) writesLeft--;
        return outcome;
    }

    void sendPending(typename Model::Driver *, uint8_t *) {}

    uint8_t writesLeft = DEFAULT_WRITES;
};

} // namespace rt
} // namespace lcdwire

#endif
