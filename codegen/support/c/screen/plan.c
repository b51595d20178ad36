/* The commands that turn what is shown into what is wanted.
 *
 * Each step is the first of a cheapest plan from the state before it, so no plan is stored. */

/* A step that is chosen, but not yet spelled out. */
typedef struct {
    uint8_t kind;
    /* Where it acts, or where it leaves the cursor. */
    place_type place;
    write_type write;
    bool at_cursor;
} move_type;

static status_type send_step(lcdwire_screen *screen, const lcdwire_rt_step *step)
{
    /* The driver takes every command for the user's own. */
    lcdwire_rt_contents before = *screen->contents;
    screen->send_status = screen->canvas->send(screen->display, step);
    *screen->contents = before;
    return screen->send_status == LCDWIRE_OK ? LCDWIRE_SCREEN_OK : LCDWIRE_SCREEN_SEND_FAILED;
}

static uint8_t band_count(const canvas_type *canvas)
{
    return canvas->runs_on ? 1 : canvas->rows;
}

/* The cost of a band, as it is or after clearing its row. */
static uint16_t band_cost(route_type *route, uint8_t row, place_type cursor)
{
    uint16_t kept = solve(route, row, false, cursor);
    uint16_t clear = route->canvas->costs[LCDWIRE_RT_STEP_CLEAR_ROW];
    if (clear >= kept || route->band_len != route->canvas->columns) return kept;
    return (uint16_t)least_of(kept, add_costs(clear, solve(route, row, true, nowhere())));
}

static uint32_t total_cost(route_type *route, place_type cursor)
{
    uint32_t total = 0;
    for (uint8_t row = 0; row < band_count(route->canvas); row++) {
        total += band_cost(route, row, cursor);
    }
    return total;
}

static uint8_t cursor_band(const route_type *route)
{
    return route->canvas->runs_on ? 0 : route->screen->shown.cursor.row;
}

/* The band's least cost after steps along the row. If that is under `least`, `move` is the first. */
static uint16_t step_cursor(route_type *route, uint16_t least, move_type *move)
{
    const canvas_type *canvas = route->canvas;
    place_type cursor = route->screen->shown.cursor, left = place_at(cursor.row, cursor.column - 1u);
    for (uint8_t column = 0; column < canvas->columns; column++) {
        bool is_left = column < cursor.column;
        uint8_t kind = is_left ? LCDWIRE_RT_STEP_CURSOR_LEFT : LCDWIRE_RT_STEP_CURSOR_RIGHT;
        uint8_t distance = (uint8_t)(is_left ? cursor.column - column : column - cursor.column);
        uint32_t steps = (uint32_t)canvas->costs[kind] * distance;
        if (distance == 0 || steps >= canvas->costs[LCDWIRE_RT_STEP_MOVE_CURSOR]) continue;
        steps += band_cost(route, cursor_band(route), place_at(cursor.row, column));
        if (steps >= least) continue;
        least = (uint16_t)steps;
        move->kind = kind;
        move->place = is_left ? left : place_at(cursor.row, cursor.column + 1u);
    }
    if (has_step(canvas, LCDWIRE_RT_STEP_BACKSPACE) && cursor.column > 0) {
        uint16_t *cell = &route->screen->shown.cells[index_of(canvas, left.row, left.column)];
        *cell ^= ERASED;
        uint16_t total = band_cost(route, cursor_band(route), left);
        *cell ^= ERASED;
        total = add_costs(total, canvas->costs[LCDWIRE_RT_STEP_BACKSPACE]);
        if (total < least) {
            least = total;
            move->kind = LCDWIRE_RT_STEP_BACKSPACE;
            move->place = left;
        }
    }
    return least;
}

static bool has_cell_to_erase(const route_type *route, uint8_t column)
{
    for (unsigned at = column; at < cell_count(route->canvas); at += route->canvas->columns) {
        uint16_t shown = route->screen->shown.cells[at];
        if (route->wanted[at] == BLANK && shown != BLANK && shown != NO_CELL) return true;
    }
    return false;
}

static void toggle_column(route_type *route, uint8_t column)
{
    for (unsigned at = column; at < cell_count(route->canvas); at += route->canvas->columns) {
        route->screen->shown.cells[at] ^= ERASED;
    }
}

/* Marks each column that it pays to clear, and says whether clearing everything is cheaper. */
OWN_FRAME
static bool weigh_clearing(route_type *route)
{
    const canvas_type *canvas = route->canvas;
    lcdwire_rt_shown *shown = &route->screen->shown;
    uint32_t least = total_cost(route, shown->cursor), paid = 0;
    uint16_t clear_column = canvas->costs[LCDWIRE_RT_STEP_CLEAR_COLUMN];
    if (shown->cursor.row != NO_ROW) {
        move_type unused;
        uint16_t unmoved = band_cost(route, cursor_band(route), shown->cursor);
        least -= (uint16_t)(unmoved - step_cursor(route, unmoved, &unused));
    }
    for (uint8_t column = 0; clear_column != IMPOSSIBLE && column < canvas->columns; column++) {
        if (!has_cell_to_erase(route, column)) continue;
        toggle_column(route, column);
        uint32_t total = paid + clear_column + total_cost(route, nowhere());
        if (total < least) {
            least = total;
            paid += clear_column;
        } else {
            toggle_column(route, column);
        }
    }
    if (!has_step(canvas, LCDWIRE_RT_STEP_CLEAR)) return false;
    if (shown->may_be_shifted) {
        shown->may_be_shifted = false;
        return true;
    }
    uint32_t cleared = canvas->costs[LCDWIRE_RT_STEP_CLEAR];
    for (uint8_t row = 0; row < band_count(canvas) && cleared < least; row++) {
        cleared += solve(route, row, true, place_at(0, 0));
    }
    return cleared < least;
}

/* A write at the cursor, or a step towards one nearby, if that saves moving the cursor. */
static bool use_cursor(route_type *route, move_type *move)
{
    place_type cursor = route->screen->shown.cursor;
    if (cursor.row == NO_ROW) return false;
    uint8_t band = cursor_band(route);
    uint16_t with = band_cost(route, band, cursor);
    if (step_cursor(route, with, move) < with) return true;
    if (with >= band_cost(route, band, nowhere())) return false;
    solve(route, band, false, cursor);
    move->kind = LCDWIRE_RT_STEP_TEXT;
    move->place = cursor;
    move->at_cursor = true;
    move->write =
        best_write(route, index_of(route->canvas, (uint8_t)(cursor.row - band), cursor.column), true);
    return true;
}

/* Fails if the model's commands cannot paint what is left. */
OWN_FRAME
static bool choose(route_type *route, move_type *move)
{
    const canvas_type *canvas = route->canvas;
    for (uint8_t column = 0; column < canvas->columns; column++) {
        if (route->screen->shown.cells[column] < ERASED) continue;
        move->kind = LCDWIRE_RT_STEP_CLEAR_COLUMN;
        move->place = place_at(0, column);
        return true;
    }
    /* Whatever else is sent moves the cursor, so a write that can use it goes first. */
    if (use_cursor(route, move)) return true;
    for (uint8_t row = 0; row < band_count(canvas); row++) {
        uint16_t least = band_cost(route, row, nowhere());
        if (least == 0) continue;
        if (least < solve(route, row, false, nowhere())) {
            move->kind = LCDWIRE_RT_STEP_CLEAR_ROW;
            move->place = place_at(row, 0);
            return true;
        }
        unsigned at = first_write(route);
        move->place = place_in_band(route, at);
        move->write = best_write(route, at, false);
        move->kind = move->write.cost == least ? LCDWIRE_RT_STEP_TEXT : LCDWIRE_RT_STEP_MOVE_CURSOR;
        return least != IMPOSSIBLE;
    }
    move->kind = LCDWIRE_RT_STEP_POINTS;
    return true;
}

static void note_change(lcdwire_rt_shown *shown, place_type cursor)
{
    shown->cursor = cursor;
    /* No datasheet says whether lit points outlast new text. */
    if (shown->points != 0) shown->knows_points = false;
}

/* Blanks `count` cells that are `step` apart. */
static void erase(lcdwire_rt_shown *shown, unsigned at, unsigned step, unsigned count,
                  place_type cursor)
{
    for (; count > 0; count--, at += step) shown->cells[at] = BLANK;
    note_change(shown, cursor);
}

/* Appends one of the ROM's cells as the UTF-8 that the model's encoders take. */
static char *spell(const canvas_type *canvas, uint16_t cell, char *text)
{
    const uint8_t *run = run_with(canvas, cell);
    code_point code = run_character(run) + (uint16_t)(cell - table_word(run + 3));
    uint8_t more = code - 1 < 0x7F ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    for (uint8_t at = more; at > 0; at--, code >>= 6) text[at] = (char)(0x80 | (code & 0x3F));
    text[0] = (char)(more == 0 ? code : (0xFF80u >> more | code) & 0xFF);
    return text + more + 1;
}

static void make_write(route_type *route, const move_type *move, lcdwire_rt_step *step)
{
    const canvas_type *canvas = route->canvas;
    lcdwire_rt_shown *shown = &route->screen->shown;
    unsigned at = index_of(canvas, step->row, step->column), end = step->column;
    char *text = route->screen->text;
    step->data = text;
    step->index = move->write.command;
    if (step->index == GLYPH_COMMAND) {
        step->kind = LCDWIRE_RT_STEP_GLYPH;
        step->number = route->wanted[at] - GLYPH;
    }
    for (uint8_t left = move->write.len; left > 0; left--, at++, end++) {
        shown->cells[at] = route->wanted[at];
        if (route->wanted[at] < GLYPH) text = spell(canvas, route->wanted[at], text);
    }
    *text = 0;
    note_change(shown, move->at_cursor && end < canvas->columns ? place_at(step->row, end) : nowhere());
}

/* Notes what `move` does to the display, and sends it. */
static status_type make(route_type *route, const move_type *move)
{
    const canvas_type *canvas = route->canvas;
    lcdwire_rt_shown *shown = &route->screen->shown;
    lcdwire_rt_step step = {move->kind, 0, move->place.row, move->place.column, 0, NULL};
    unsigned at = index_of(canvas, step.row, step.column);
    uint16_t home = canvas->costs[LCDWIRE_RT_STEP_HOME];
    switch (move->kind) {
    case LCDWIRE_RT_STEP_STOP_SCROLLING: shown->may_scroll = false; break;
    case LCDWIRE_RT_STEP_CLEAR: erase(shown, 0, 1, cell_count(canvas), place_at(0, 0)); break;
    case LCDWIRE_RT_STEP_CLEAR_ROW: erase(shown, at, 1, canvas->columns, nowhere()); break;
    case LCDWIRE_RT_STEP_CLEAR_COLUMN:
        erase(shown, at, canvas->columns, canvas->rows, nowhere());
        break;
    case LCDWIRE_RT_STEP_BACKSPACE: erase(shown, at, 1, 1, move->place); break;
    case LCDWIRE_RT_STEP_TEXT: make_write(route, move, &step); break;
    case LCDWIRE_RT_STEP_POINTS:
        step.number = shown->points = route->points;
        shown->knows_points = true;
        break;
    case LCDWIRE_RT_STEP_MOVE_CURSOR:
        if (at == 0 && home != IMPOSSIBLE && home <= canvas->costs[LCDWIRE_RT_STEP_MOVE_CURSOR]) {
            step.kind = LCDWIRE_RT_STEP_HOME;
        }
        shown->cursor = move->place;
        break;
    default: shown->cursor = move->place; break;
    }
    return send_step(route->screen, &step);
}

static bool is_painted(const route_type *route)
{
    const lcdwire_rt_shown *shown = &route->screen->shown;
    for (unsigned at = cell_count(route->canvas); at-- > 0;) {
        if (shown->cells[at] != route->wanted[at]) return false;
    }
    return shown->knows_points && shown->points == route->points;
}

/* Makes the display show the spare cells and `points`. */
static status_type paint(lcdwire_screen *screen, uint32_t points)
{
    const canvas_type *canvas = screen->canvas;
    route_type route;
    status_type status = LCDWIRE_SCREEN_OK;
    bool has_weighed_clearing = false;
    route.screen = screen;
    route.canvas = canvas;
    route.wanted = screen->spare_cells;
    route.points = points;
    route.band_len = canvas->runs_on ? cell_count(canvas) : canvas->columns;
    route.here = screen->spare_cells + cell_count(canvas);
    route.away = route.here + route.band_len;
    route.away[route.band_len] = 0;
    while (!status && !is_painted(&route)) {
        move_type move = {LCDWIRE_RT_STEP_STOP_SCROLLING, {0, 0}, {0, 0, 0}, false};
        if (!screen->shown.may_scroll) {
            if (!has_weighed_clearing && weigh_clearing(&route)) {
                move.kind = LCDWIRE_RT_STEP_CLEAR;
            } else if (!choose(&route, &move)) {
                return LCDWIRE_SCREEN_UNPAINTABLE;
            }
            has_weighed_clearing = true;
        }
        status = make(&route, &move);
    }
    return status;
}

static status_type seek(lcdwire_screen *screen, place_type to)
{
    route_type route;
    move_type move = {LCDWIRE_RT_STEP_MOVE_CURSOR, to, {0, 0, 0}, false};
    route.screen = screen;
    route.canvas = screen->canvas;
    return is_same_place(screen->shown.cursor, to) ? LCDWIRE_SCREEN_OK : make(&route, &move);
}
