/* Which glyph goes in which of the display's slots.
 *
 * A cell names a drawing, not a slot. Slots are given out at a flush, when it is known what the
 * display holds and shows. */

#define NO_SLOT 0xFFu

/* Where a flush puts the glyphs. */
typedef struct {
    lcdwire_rt_glyph_set set;
    /* A bit for each slot that changes. */
    uint8_t written;
    /* The cell that each drawing becomes. */
    uint16_t cells[SLOTS];
} assignment_type;

static bool is_same_glyph(const glyph_type *one, const glyph_type *other)
{
    for (uint8_t column = 0; column < 5; column++) {
        if (one->columns[column] != other->columns[column]) return false;
    }
    return true;
}

/* Fails if a row has more than five pixels. */
static bool glyph_from_rows(glyph_type *glyph, const uint8_t *rows)
{
    for (uint8_t column = 0; column < 5; column++) {
        unsigned pixels = 0;
        for (uint8_t row = 0; row < 8; row++) {
            if (rows[row] > 31) return false;
            pixels = pixels << 1 | ((unsigned)rows[row] >> (4 - column) & 1u);
        }
        glyph->columns[column] = (uint8_t)pixels;
    }
    return true;
}

/* A slot with no glyph is dark. */
static void rows_in_slot(const lcdwire_rt_glyph_set *set, uint8_t slot, uint8_t *rows)
{
    for (uint8_t row = 0; row < 8; row++) {
        unsigned pixels = 0;
        for (uint8_t column = 0; column < 5; column++) {
            pixels = pixels << 1 | ((unsigned)set->glyphs[slot].columns[column] >> (7 - row) & 1u);
        }
        rows[row] = (uint8_t)(set->known & bit(slot) ? pixels : 0);
    }
}

static bool slot_has(const lcdwire_rt_glyph_set *set, unsigned slot, const glyph_type *glyph)
{
    return (set->known & bit(slot)) && is_same_glyph(&set->glyphs[slot], glyph);
}

static void put_in_slot(lcdwire_rt_glyph_set *set, uint8_t slot, const glyph_type *glyph)
{
    set->glyphs[slot] = *glyph;
    set->known |= bit(slot);
}

/* Whether the user has defined `slot` as something that `set` lacks. */
static bool is_undefined(const lcdwire_screen *screen, const lcdwire_rt_glyph_set *set, unsigned slot)
{
    const lcdwire_rt_glyph_set *defined = &screen->slots.defined;
    return (defined->known & bit(slot)) && !slot_has(set, slot, &defined->glyphs[slot]);
}

/* Whether the slots in `mask` may all be written, while those in `reserved` are the user's. */
static bool may_write(const lcdwire_screen *screen, uint8_t mask, uint8_t reserved)
{
    const lcdwire_rt_slots *slots = &screen->slots;
    uint8_t set_len = screen->canvas->set_len, writes = set_len > 0 ? 1 : count_bits(mask);
    unsigned unknown = reserved & ~(unsigned)(slots->defined.known | slots->held.known);
    if (unknown & ((1u << set_len) - 1)) return false;
    return !screen->canvas->wears || writes <= slots->writes_left;
}

/* A slot outside `taken` that holds `glyph` already. */
static uint8_t slot_holding(const lcdwire_screen *screen, const glyph_type *glyph, uint8_t taken)
{
    for (uint8_t slot = 0; slot < screen->canvas->slots; slot++) {
        if (!(taken & bit(slot)) && slot_has(&screen->slots.held, slot, glyph)) return slot;
    }
    return NO_SLOT;
}

/* An empty slot, or else one that is not on show. Users count up from 0, so this counts down. */
static uint8_t least_missed_slot(const lcdwire_screen *screen, uint8_t taken, uint8_t shown)
{
    uint8_t best = NO_SLOT, least = 4, slot = screen->slots.turn;
    for (uint8_t left = SLOTS; left > 0; left--) {
        slot = (uint8_t)((slot + SLOTS - 1u) % SLOTS);
        uint8_t loss = shown & bit(slot) ? 2 : 0;
        if (screen->slots.held.known & bit(slot)) loss++;
        if (slot < screen->canvas->slots && !(taken & bit(slot)) && loss < least) {
            best = slot;
            least = loss;
        }
    }
    return best;
}

/* The cell for a drawing, or NO_CELL if no slot can be found for it. */
static uint16_t allocate(lcdwire_screen *screen, const lcdwire_rt_drawing *drawing)
{
    const canvas_type *canvas = screen->canvas;
    uint8_t in_use = present(canvas, screen->cells, DRAWING), index;
    uint8_t reserved = screen->slots.reserved | present(canvas, screen->cells, GLYPH);
    uint8_t unreserved = (uint8_t)(((1u << canvas->slots) - 1) & ~(unsigned)reserved);
    for (index = 0; index < SLOTS; index++) {
        lcdwire_rt_drawing *other = &screen->draft.drawings[index];
        if ((in_use & bit(index)) && is_same_glyph(&other->glyph, &drawing->glyph)) {
            if (other->needed_for == 0) other->needed_for = drawing->needed_for;
            return (uint16_t)(DRAWING + index);
        }
    }
    if (count_bits(in_use) >= count_bits(unreserved)) return NO_CELL;
    if (!may_write(screen, 1, reserved) && slot_holding(screen, &drawing->glyph, reserved) == NO_SLOT) {
        return NO_CELL;
    }
    for (index = 0; in_use & bit(index);) index++;
    screen->draft.drawings[index] = *drawing;
    return (uint16_t)(DRAWING + index);
}

static bool try_to_write(const lcdwire_screen *screen, assignment_type *to, uint8_t slot,
                         const glyph_type *glyph)
{
    if (!may_write(screen, to->written | bit(slot), screen->slots.reserved)) return false;
    put_in_slot(&to->set, slot, glyph);
    to->written |= bit(slot);
    return true;
}

OWN_FRAME
static status_type assign_slots(lcdwire_screen *screen, assignment_type *to)
{
    lcdwire_rt_slots *slots = &screen->slots;
    uint8_t waiting = present(screen->canvas, screen->cells, DRAWING), taken = slots->reserved;
    uint8_t shown = present(screen->canvas, screen->shown.cells, GLYPH), slot;
    bool lacks_definition = false;
    to->set = slots->held;
    to->written = 0;
    for (slot = 0; slot < SLOTS; slot++) {
        if (!is_undefined(screen, &to->set, slot)) continue;
        if (!try_to_write(screen, to, slot, &slots->defined.glyphs[slot])) lacks_definition = true;
    }
    for (uint8_t index = 0; index < SLOTS; index++) {
        if (!(waiting & bit(index))) continue;
        slot = slot_holding(screen, &screen->draft.drawings[index].glyph, taken);
        if (slot == NO_SLOT) continue;
        to->cells[index] = (uint16_t)(GLYPH + slot);
        taken |= bit(slot);
        waiting ^= bit(index);
    }
    for (uint8_t index = 0; index < SLOTS; index++) {
        const lcdwire_rt_drawing *drawing = &screen->draft.drawings[index];
        if (!(waiting & bit(index))) continue;
        slot = least_missed_slot(screen, taken, shown);
        if (slot != NO_SLOT && try_to_write(screen, to, slot, &drawing->glyph)) {
            to->cells[index] = (uint16_t)(GLYPH + slot);
            taken |= bit(slot);
            slots->turn = slot;
        } else if (drawing->needed_for == 0) {
            to->cells[index] = drawing->stand_in;
        } else {
            return refuse_character(screen, LCDWIRE_SCREEN_NO_SLOT, drawing->needed_for);
        }
    }
    return lacks_definition && screen->is_strict ? LCDWIRE_SCREEN_NOT_STORED : LCDWIRE_SCREEN_OK;
}

status_type lcdwire_screen_define_glyph(lcdwire_screen *screen, uint8_t slot, const uint8_t rows[8])
{
    glyph_type glyph;
    if (!glyph_from_rows(&glyph, rows)) return LCDWIRE_SCREEN_BAD_PIXELS;
    if (slot >= screen->canvas->slots) {
        return screen->is_strict ? LCDWIRE_SCREEN_BAD_SLOT : LCDWIRE_SCREEN_OK;
    }
    put_in_slot(&screen->slots.defined, slot, &glyph);
    screen->slots.reserved |= bit(slot);
    return LCDWIRE_SCREEN_OK;
}

void lcdwire_screen_store_glyphs(lcdwire_screen *screen, uint16_t writes)
{
    screen->slots.writes_left = writes;
}

uint16_t lcdwire_screen_writes_left(const lcdwire_screen *screen)
{
    return screen->slots.writes_left;
}

void lcdwire_screen_stored_glyphs(const lcdwire_screen *screen, lcdwire_stored_glyphs *stored)
{
    stored->known = screen->slots.held.known;
    for (uint8_t slot = 0; slot < SLOTS; slot++) {
        rows_in_slot(&screen->slots.held, slot, stored->rows[slot]);
    }
}

status_type lcdwire_screen_assume_stored(lcdwire_screen *screen, const lcdwire_stored_glyphs *stored)
{
    lcdwire_rt_glyph_set set = screen->slots.held;
    set.known = stored->known;
    for (uint8_t slot = 0; slot < SLOTS; slot++) {
        if ((set.known & bit(slot)) && !glyph_from_rows(&set.glyphs[slot], stored->rows[slot])) {
            return LCDWIRE_SCREEN_BAD_PIXELS;
        }
    }
    screen->slots.held = set;
    return LCDWIRE_SCREEN_OK;
}
