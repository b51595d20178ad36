/* Widgets made of glyphs. Without a slot, a glyph shows as a plain character. */

#define ALL_ROWS 0xFFu
#define ALL_PIXELS 0x1Fu
#define TOP_STROKE 0xC0u
#define BOTTOM_STROKE 0x03u
#define FULL_BLOCK 0x2588u
#define DIGIT_WIDTH 3u

/* The segments `a` to `g`, from bit 0 up, or one of the values after them. */
enum { TOP = 1, UPPER_RIGHT = 2, LOWER_RIGHT = 4, BOTTOM = 8, LOWER_LEFT = 16, UPPER_LEFT = 32 };
enum { MIDDLE = 64, BIG_COLON = 128, BIG_POINT, NOT_BIG };

static const uint8_t digit_segments[10] LCDWIRE_RT_TABLE = {0x3F, 0x06, 0x5B, 0x4F, 0x66,
                                                            0x6D, 0x7D, 0x07, 0x7F, 0x6F};

/* The cell for a glyph that has `pixels` in each of `rows`, or NO_CELL. Bit 0 is the bottom row. */
static uint16_t allocate_stripes(lcdwire_screen *screen, unsigned rows, unsigned pixels,
                                 uint16_t stand_in)
{
    lcdwire_rt_drawing drawing;
    for (uint8_t column = 0; column < 5; column++) {
        drawing.glyph.columns[column] = (uint8_t)(pixels >> (4 - column) & 1u ? rows : 0);
    }
    drawing.stand_in = stand_in;
    drawing.needed_for = 0;
    return allocate(screen, &drawing);
}

static uint16_t cell_or(uint16_t cell, uint16_t otherwise)
{
    return cell != NO_CELL ? cell : otherwise;
}

static uint16_t plain_block(const canvas_type *canvas)
{
    uint16_t cell = cell_or(rom_cell(canvas, FULL_BLOCK), rom_cell(canvas, '#'));
    return cell_or(cell, cell_or(rom_cell(canvas, '-'), BLANK));
}

static uint16_t block_cell(lcdwire_screen *screen)
{
    uint16_t cell = rom_cell(screen->canvas, FULL_BLOCK);
    if (cell != NO_CELL) return cell;
    cell = plain_block(screen->canvas);
    return cell_or(allocate_stripes(screen, ALL_ROWS, ALL_PIXELS, cell), cell);
}

/* Without a slot, a bar's last cell is rounded to empty or full. */
static uint16_t bar_cell(lcdwire_screen *screen, unsigned rows, unsigned pixels, bool rounds_up)
{
    uint16_t cell = BLANK;
    if ((uint8_t)rows == 0 || (pixels & ALL_PIXELS) == 0) return BLANK;
    if ((uint8_t)rows == ALL_ROWS && (pixels & ALL_PIXELS) == ALL_PIXELS) return block_cell(screen);
    if (rounds_up) cell = plain_block(screen->canvas);
    cell = allocate_stripes(screen, rows, pixels, cell);
    return cell == NO_CELL && rounds_up ? block_cell(screen) : cell_or(cell, BLANK);
}

status_type lcdwire_screen_bar(lcdwire_screen *screen, lcdwire_level level, uint8_t width)
{
    span_type span;
    if (!claim_row(screen, width, &span)) return LCDWIRE_SCREEN_NO_ROOM;
    unsigned pixels = (unsigned)share_of(level, 5u * (uint8_t)(span.end - span.start));
    for (uint8_t column = span.start; column < span.end; column++) {
        unsigned lit = least_of(pixels, 5);
        set_cell(screen, span.row, column, bar_cell(screen, ALL_ROWS, ~(ALL_PIXELS >> lit), lit >= 3));
        pixels -= lit;
    }
    go_to(screen, span.row, span.end);
    return LCDWIRE_SCREEN_OK;
}

status_type lcdwire_screen_vertical_bar(lcdwire_screen *screen, lcdwire_level level, uint8_t height)
{
    span_type top;
    if (!claim(screen, 1, &height, &top)) return LCDWIRE_SCREEN_NO_ROOM;
    unsigned pixels = (unsigned)share_of(level, 8u * height);
    while (top.start < top.end && height > 0) {
        unsigned lit = least_of(pixels, 8);
        uint16_t cell = bar_cell(screen, ~(ALL_ROWS << lit), ALL_PIXELS, lit >= 4);
        set_cell(screen, (uint8_t)(top.row + --height), top.start, cell);
        pixels -= lit;
    }
    go_to(screen, top.row, top.end);
    return LCDWIRE_SCREEN_OK;
}

status_type lcdwire_screen_glyph(lcdwire_screen *screen, uint8_t slot)
{
    span_type span;
    bool exists = slot < screen->canvas->shown_slots;
    if (!exists && screen->is_strict) return LCDWIRE_SCREEN_BAD_SLOT;
    if (!claim_row(screen, 1, &span)) return LCDWIRE_SCREEN_NO_ROOM;
    fill_span(screen, span, exists ? (uint16_t)(GLYPH + slot) : ascii_cell(screen->canvas, '?'));
    go_to(screen, span.row, span.end);
    return LCDWIRE_SCREEN_OK;
}

status_type lcdwire_screen_draw(lcdwire_screen *screen, const uint8_t rows[8], uint32_t stand_in)
{
    lcdwire_rt_drawing drawing;
    span_type span;
    if (!glyph_from_rows(&drawing.glyph, rows)) return LCDWIRE_SCREEN_BAD_PIXELS;
    if (!claim_row(screen, 1, &span)) return LCDWIRE_SCREEN_NO_ROOM;
    drawing.stand_in = ascii_cell(screen->canvas, (code_point)(stand_in > 0x10FFFF ? '?' : stand_in));
    drawing.needed_for = 0;
    if (span.start < span.end) {
        fill_span(screen, span, cell_or(allocate(screen, &drawing), drawing.stand_in));
    }
    go_to(screen, span.row, span.end);
    return LCDWIRE_SCREEN_OK;
}

static uint8_t big_shape(code_point character)
{
    if (is_digit(character)) return table_byte(&digit_segments[character - '0']);
    if (character == ' ') return 0;
    if (character == '-') return MIDDLE;
    return character == ':' ? BIG_COLON : character == '.' ? BIG_POINT : NOT_BIG;
}

static uint16_t stroke_cell(lcdwire_screen *screen, unsigned rows, unsigned pixels, uint8_t plain)
{
    uint16_t stand_in = ascii_cell(screen->canvas, plain);
    return cell_or(allocate_stripes(screen, rows, pixels, stand_in), stand_in);
}

static uint16_t big_cell(lcdwire_screen *screen, uint8_t shape, uint8_t x, uint8_t y, uint8_t rows)
{
    uint8_t lower_half = (uint8_t)((rows + 1) / 2);
    bool is_last = y + 1 == rows, is_middle = y + 1 == lower_half, is_upper = y < lower_half;
    if (shape == BIG_COLON && (is_middle || y == lower_half)) {
        return stroke_cell(screen, 0x3C, 0x0E, '.');
    }
    if (shape == BIG_POINT && is_last) return stroke_cell(screen, BOTTOM_STROKE, ALL_PIXELS, '.');
    if (shape >= BIG_COLON) return BLANK;
    if (x == 0 && (shape & (is_upper ? UPPER_LEFT : LOWER_LEFT))) return block_cell(screen);
    if (x == DIGIT_WIDTH - 1 && (shape & (is_upper ? UPPER_RIGHT : LOWER_RIGHT))) {
        return block_cell(screen);
    }
    bool has_top = (shape & TOP) && y == 0;
    bool has_bottom = ((shape & MIDDLE) && is_middle) || ((shape & BOTTOM) && is_last);
    if (has_top && has_bottom) return stroke_cell(screen, TOP_STROKE | BOTTOM_STROKE, ALL_PIXELS, '=');
    if (has_top) return stroke_cell(screen, TOP_STROKE, ALL_PIXELS, '-');
    return has_bottom ? stroke_cell(screen, BOTTOM_STROKE, ALL_PIXELS, '_') : (uint16_t)BLANK;
}

/* Draws in `rows` rows from `top`, and gives the width. With no rows it only measures. */
static unsigned put_big(lcdwire_screen *screen, string_type text, span_type top, uint8_t rows)
{
    unsigned next = 0;
    bool follows_digit = false;
    /* No screen is wider than this, and the count cannot overflow. */
    while (text.start != text.end && next <= UINT8_MAX) {
        uint8_t shape = big_shape(take_code_point(&text)), width = shape < BIG_COLON ? DIGIT_WIDTH : 1;
        if (follows_digit && shape < BIG_COLON) next++;
        for (uint8_t y = 0; y < rows; y++) {
            for (uint8_t x = 0; x < width; x++) {
                uint16_t cell = big_cell(screen, shape, x, y, rows);
                set_cell(screen, (uint8_t)(top.row + y), (uint8_t)(top.start + next + x), cell);
            }
        }
        next += width;
        follows_digit = shape < BIG_COLON;
    }
    return next;
}

OWN_FRAME
static status_type put_small(lcdwire_screen *screen, string_type text)
{
    lcdwire_rt_draft before;
    status_type status = LCDWIRE_SCREEN_OK;
    remember(screen, &before);
    while (!status && text.start != text.end) {
        status = put_ascii(screen, take_code_point(&text), current_row(screen));
    }
    return undo_if_refused(screen, &before, status);
}

status_type lcdwire_rt_screen_big_digits(lcdwire_screen *screen, lcdwire_rt_string text, uint8_t height)
{
    place_type place = screen->draft.place;
    span_type top = {0, 0, 0};
    for (string_type rest = text; rest.start != rest.end;) {
        code_point character = take_code_point(&rest);
        if (big_shape(character) != NOT_BIG) continue;
        if (!screen->is_strict) return put_small(screen, text);
        return refuse_character(screen, LCDWIRE_SCREEN_UNSHOWABLE, character);
    }
    unsigned width = put_big(screen, text, top, 0);
    bool has_room = place.row + 1 < screen->canvas->rows &&
                    place.column + width <= screen->canvas->columns;
    if (height < 2 || (!screen->is_strict && !has_room)) return put_small(screen, text);
    if (!claim(screen, width, &height, &top)) return LCDWIRE_SCREEN_NO_ROOM;
    put_big(screen, text, top, height);
    go_to(screen, top.row, top.end);
    return LCDWIRE_SCREEN_OK;
}
