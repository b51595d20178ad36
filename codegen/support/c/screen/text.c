/* Characters: the ROM's own, a drawing from the font, or a transliteration. */

/* What may stand between the digits of one number, time or date. No-break spaces group thousands. */
static bool is_joiner(code_point character)
{
    return (character >= '+' && character <= '/') || character == ':' || character == '\'' ||
           (character | 0x20) == 'e' || character == 0xA0 || character == 0x202F;
}

static bool shows_one_of(const canvas_type *canvas, uint16_t cell, bool (*is_one)(code_point))
{
    for (uint8_t character = '\''; character <= 'e'; character++) {
        if (is_one(character) && rom_cell(canvas, character) == cell) return true;
    }
    return false;
}

/* Drops a character for which `span` has no room. A number that would be cut becomes dashes. */
static void clip(lcdwire_screen *screen, code_point character, span_type span)
{
    const canvas_type *canvas = screen->canvas;
    span_type number = {span.row, span.end, span.end};
    if (screen->draft.clip == CLIP_DONE) return;
    screen->draft.clip = is_joiner(character) ? CLIP_JOINERS : CLIP_DONE;
    if (!is_digit(character)) return;
    while (span.end > span.start) {
        uint16_t cell = screen->cells[index_of(canvas, span.row, --span.end)];
        if (shows_one_of(canvas, cell, is_digit)) {
            number.start = span.end;
        } else if (!shows_one_of(canvas, cell, is_joiner)) {
            break;
        }
    }
    fill_span(screen, number, ascii_cell(canvas, '-'));
}

/* Uses the ROM alone, so it links no font. */
static status_type put_ascii(lcdwire_screen *screen, code_point character, span_type span)
{
    const canvas_type *canvas = screen->canvas;
    lcdwire_rt_draft *draft = &screen->draft;
    uint8_t column = draft->place.column;
    bool is_in_rom = rom_cell(canvas, character) != NO_CELL;
    bool is_point = character == '.' && has_step(canvas, LCDWIRE_RT_STEP_POINTS) && !is_in_rom;
    bool can_light = column > span.start && column <= span.end && draft->clip == CLIP_NONE;
    uint32_t point = point_before(canvas, column);
    if (is_point && can_light && !(draft->points & point)) {
        draft->points |= point;
    } else if (column >= span.end) {
        if (screen->is_strict) return LCDWIRE_SCREEN_TOO_LONG;
        clip(screen, character, span);
    } else if (is_point) {
        put_cell(screen, BLANK);
        draft->points |= point_before(canvas, column + 1u);
    } else if (is_in_rom || !screen->is_strict) {
        put_cell(screen, ascii_cell(canvas, character));
    } else {
        return refuse_character(screen, LCDWIRE_SCREEN_UNSHOWABLE, character);
    }
    return LCDWIRE_SCREEN_OK;
}

/* The transliteration, if it takes one cell. */
static uint16_t stand_in_for(const canvas_type *canvas, code_point character)
{
    uint8_t ascii[LONGEST_PLAIN];
    return ascii_cell(canvas, transliterate(character, ascii) == 1 ? ascii[0] : (uint8_t)'?');
}

/* If `is_needed`, a flush that finds no slot for the character refuses it. */
static status_type character_cell(lcdwire_screen *screen, code_point character, bool is_needed,
                                  uint16_t *cell)
{
    const canvas_type *canvas = screen->canvas;
    lcdwire_rt_drawing drawing;
    *cell = rom_cell(canvas, character);
    if (*cell == NO_CELL) *cell = rom_cell(canvas, folded(character));
    if (*cell != NO_CELL) return LCDWIRE_SCREEN_OK;
    if (canvas->slots == 0 || !font_glyph(character, &drawing.glyph)) return LCDWIRE_SCREEN_UNSHOWABLE;
    drawing.stand_in = stand_in_for(canvas, character);
    drawing.needed_for = (uint16_t)(is_needed ? character : 0);
    *cell = allocate(screen, &drawing);
    return *cell != NO_CELL ? LCDWIRE_SCREEN_OK : LCDWIRE_SCREEN_NO_SLOT;
}

static status_type put_character(lcdwire_screen *screen, code_point character, span_type span)
{
    code_point twin = folded(character);
    uint16_t cell;
    if (twin == '.' || screen->draft.place.column >= span.end) {
        /* A no-break space inside a number is not folded, since it holds the number together. */
        return put_ascii(screen, twin == ' ' ? character : twin, span);
    }
    status_type status = character_cell(screen, character, screen->is_strict, &cell);
    if (status == LCDWIRE_SCREEN_OK) {
        put_cell(screen, cell);
    } else if (screen->is_strict) {
        return refuse_character(screen, status, character);
    } else {
        uint8_t ascii[LONGEST_PLAIN], len = transliterate(character, ascii);
        for (uint8_t at = 0; at < len; at++) put_ascii(screen, ascii[at], span);
    }
    return LCDWIRE_SCREEN_OK;
}

/* Frees the slots of the cells that a line is about to overwrite. */
static void blank_under_line(lcdwire_screen *screen, characters_type line)
{
    span_type span = current_row(screen);
    if (has_step(screen->canvas, LCDWIRE_RT_STEP_POINTS)) return;
    for (uint8_t column = screen->draft.place.column; column < span.end;) {
        code_point character = take_character(&line);
        if (character == END_OF_TEXT || character == '\n' || character == '\r') return;
        if (!is_mark(character)) set_cell(screen, span.row, column++, BLANK);
    }
}

static status_type put_lines(lcdwire_screen *screen, string_type text)
{
    characters_type characters = {text, false};
    status_type status = LCDWIRE_SCREEN_OK;
    blank_under_line(screen, characters);
    while (status == LCDWIRE_SCREEN_OK) {
        code_point character = take_character(&characters);
        characters_type ahead = characters;
        if (character == END_OF_TEXT) break;
        if (character == '\n') {
            go_to(screen, (uint8_t)least_of(screen->draft.place.row + 1u, screen->canvas->rows), 0);
            blank_under_line(screen, characters);
        } else if (character != '\r' || take_character(&ahead) != '\n') {
            status = put_character(screen, character, current_row(screen));
        }
    }
    return status;
}

OWN_FRAME
status_type lcdwire_rt_screen_print(lcdwire_screen *screen, lcdwire_rt_string text)
{
    lcdwire_rt_draft before;
    remember(screen, &before);
    return undo_if_refused(screen, &before, put_lines(screen, text));
}

status_type lcdwire_screen_icon(lcdwire_screen *screen, lcdwire_icon icon)
{
    code_point character = (code_point)icon;
    span_type span;
    uint16_t cell;
    if (!claim_row(screen, 1, &span)) return LCDWIRE_SCREEN_NO_ROOM;
    if (span.start < span.end) {
        bool is_shown = character_cell(screen, character, false, &cell) == LCDWIRE_SCREEN_OK;
        fill_span(screen, span, is_shown ? cell : stand_in_for(screen->canvas, character));
    }
    go_to(screen, span.row, span.end);
    return LCDWIRE_SCREEN_OK;
}
