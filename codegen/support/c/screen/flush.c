/* Sends a screen: its glyphs, then its cells, then its settings. */

/* What a driver keeps while its display shows what this screen sent. */
static uint32_t picture_mark(const lcdwire_screen *screen)
{
    return (uint32_t)(uintptr_t)screen | 1u;
}

static void begin_call(lcdwire_screen *screen)
{
    lcdwire_rt_step step = {LCDWIRE_RT_STEP_BEGIN, 0, 0, 0, 0, NULL};
    send_step(screen, &step);
}

static status_type end_call(lcdwire_screen *screen, status_type status)
{
    lcdwire_rt_step step = {LCDWIRE_RT_STEP_END, 0, 0, 0, 0, NULL};
    status_type ended = send_step(screen, &step);
    return status ? status : ended;
}

/* Forgets the picture, the glyphs and the settings that are in doubt. */
static void forget_doubtful(lcdwire_screen *screen)
{
    const canvas_type *canvas = screen->canvas;
    lcdwire_rt_slots *slots = &screen->slots;
    lcdwire_rt_shown *shown = &screen->shown;
    if (screen->contents->picture != picture_mark(screen) || shown->cells[0] == NO_CELL) {
        for (unsigned at = cell_count(canvas); at-- > 0;) shown->cells[at] = NO_CELL;
        shown->points = 0;
        shown->knows_points = !has_step(canvas, LCDWIRE_RT_STEP_POINTS);
        shown->cursor = nowhere();
        shown->may_scroll = has_step(canvas, LCDWIRE_RT_STEP_STOP_SCROLLING);
        shown->may_be_shifted = canvas->shifts;
        screen->backlight.sent = screen->brightness.sent = screen->cursor.sent = 0;
        slots->is_loaded = false;
        if (!canvas->wears) slots->held.known = 0;
    }
    if (slots->writes_seen != screen->contents->glyph_writes) slots->held.known = 0;
    slots->reserved |= screen->contents->user_glyphs;
    slots->reserved |= present(canvas, screen->cells, GLYPH);
}

/* A cell of the buffer, with a slot in place of a drawing. */
static uint16_t assigned_cell(const lcdwire_screen *screen, const assignment_type *to, unsigned at)
{
    uint16_t cell = screen->cells[at];
    if (cell >= DRAWING) return to->cells[cell - DRAWING];
    return is_undefined(screen, &to->set, cell - GLYPH) ? ascii_cell(screen->canvas, '?') : cell;
}

/* Blanks every cell that may change when the glyphs do. */
static status_type blank_changing_glyphs(lcdwire_screen *screen, const assignment_type *to)
{
    const lcdwire_rt_shown *shown = &screen->shown;
    bool has_any = false;
    for (unsigned at = cell_count(screen->canvas); at-- > 0;) {
        uint16_t cell = shown->cells[at];
        uint8_t slot = bit(cell - GLYPH);
        /* A user who redefines a glyph in place is animating it. */
        bool is_animated = (screen->slots.reserved & slot) && cell == assigned_cell(screen, to, at);
        if (cell == NO_CELL || ((to->written & slot) && !is_animated)) {
            cell = BLANK;
            has_any = true;
        }
        screen->spare_cells[at] = cell;
    }
    if (!has_any) return LCDWIRE_SCREEN_OK;
    begin_call(screen);
    return end_call(screen, paint(screen, shown->knows_points ? shown->points : 0));
}

/* Until the flush has succeeded, what this overwrites is unknown. */
OWN_FRAME
static status_type write_glyphs(lcdwire_screen *screen, const assignment_type *to)
{
    const canvas_type *canvas = screen->canvas;
    lcdwire_rt_slots *slots = &screen->slots;
    status_type status = LCDWIRE_SCREEN_OK;
    uint8_t rows[SLOTS * 8], len = canvas->set_len > 0 ? canvas->set_len : 1;
    lcdwire_rt_step step = {LCDWIRE_RT_STEP_DEFINE_GLYPHS, 0, 0, 0, 0, rows};
    for (uint8_t first = 0; !status && first < SLOTS; first = (uint8_t)(first + len)) {
        uint8_t mask = (uint8_t)(((1u << len) - 1) << first);
        if (!(to->written & mask)) continue;
        for (uint8_t at = 0; at < len; at++) {
            rows_in_slot(&to->set, (uint8_t)(first + at), rows + 8 * at);
        }
        step.number = first;
        status = send_step(screen, &step);
        /* A display that is unplugged opens no session, and must not use up the budget. */
        if (status && *screen->failed_command != canvas->define_command) break;
        slots->held.known &= (uint8_t)~mask;
        if (canvas->wears) slots->writes_left--;
        if (++screen->contents->glyph_writes == 0) screen->contents->glyph_writes = 1;
        slots->writes_seen = screen->contents->glyph_writes;
    }
    return status;
}

static status_type update(lcdwire_screen *screen, const assignment_type *to)
{
    const canvas_type *canvas = screen->canvas;
    lcdwire_rt_step load = {LCDWIRE_RT_STEP_LOAD_GLYPHS, 0, 0, 0, 0, NULL};
    for (unsigned at = cell_count(canvas); at-- > 0;) {
        screen->spare_cells[at] = assigned_cell(screen, to, at);
    }
    bool is_unloaded = !screen->slots.is_loaded && present(canvas, screen->spare_cells, GLYPH) != 0;
    bool loads = canvas->set_len > 0 && (to->written != 0 || is_unloaded);
    /* The usual controller has one address counter for glyphs and text. */
    if (loads || to->written != 0) screen->shown.cursor = nowhere();
    begin_call(screen);
    status_type status = write_glyphs(screen, to);
    if (!status && loads) {
        screen->slots.is_loaded = true;
        status = send_step(screen, &load);
    }
    if (!status) status = paint(screen, screen->draft.points);
    if (!status) status = send_settings(screen);
    return end_call(screen, status);
}

OWN_FRAME
status_type lcdwire_screen_flush(lcdwire_screen *screen)
{
    assignment_type to;
    forget_doubtful(screen);
    screen->contents->picture = 0;
    screen->send_status = LCDWIRE_OK;
    status_type status = assign_slots(screen, &to);
    if (!status && to.written != 0) status = blank_changing_glyphs(screen, &to);
    if (!status) status = update(screen, &to);
    if (status) return status;
    screen->slots.held = to.set;
    screen->contents->picture = picture_mark(screen);
    return LCDWIRE_SCREEN_OK;
}

lcdwire_status lcdwire_screen_send_status(const lcdwire_screen *screen)
{
    return screen->send_status;
}

void lcdwire_screen_invalidate(lcdwire_screen *screen)
{
    screen->shown.cells[0] = NO_CELL;
}

void lcdwire_rt_screen_init(lcdwire_screen *screen, const lcdwire_rt_canvas *canvas, uint16_t *cells)
{
    memset(screen, 0, sizeof *screen);
    screen->canvas = canvas;
    screen->cells = cells;
    screen->shown.cells = cells + cell_count(canvas);
    screen->spare_cells = screen->shown.cells + cell_count(canvas);
    screen->backlight.wanted = screen->brightness.wanted = screen->cursor.wanted = UNSET;
    screen->cursor_place = nowhere();
    for (unsigned at = cell_count(canvas); at-- > 0;) cells[at] = BLANK;
    lcdwire_screen_invalidate(screen);
}
