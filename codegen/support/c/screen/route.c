/* The cheapest writes that put a band of cells right, by dynamic programming from its end.
 *
 * A band is a row, or the whole screen if text runs on. A write sends the wanted contents of
 * consecutive cells, so writes can go in any order. Nothing is assumed of the cursor after a row's
 * last column. */

/* Marks a shown cell that is about to be erased. */
#define ERASED 0x8000u
/* Stands for a text command in a write of one glyph. */
#define GLYPH_COMMAND 0xFFu

/* Cells written by one command. Its cost includes the rest of the band. */
typedef struct {
    uint16_t cost;
    uint8_t command, len;
} write_type;

typedef struct {
    lcdwire_screen *screen;
    const canvas_type *canvas;
    /* The picture to reach, with slots in place of drawings. */
    const uint16_t *wanted;
    uint32_t points;
    unsigned band_len;
    /* The band that was solved last: its first row, its cells, and whether it was taken to be blank. */
    uint8_t row;
    const uint16_t *band_wanted, *band_shown;
    bool is_blank;
    /* For each of its cells and its end, the cost from there on with the cursor elsewhere. */
    uint16_t *away;
    /* The same, starting with a write at the cursor. */
    uint16_t *here;
} route_type;

static place_type place_at(unsigned row, unsigned column)
{
    place_type place = {(uint8_t)row, (uint8_t)column};
    return place;
}

static place_type nowhere(void)
{
    return place_at(NO_ROW, 0);
}

static bool is_same_place(place_type one, place_type other)
{
    return one.row == other.row && one.column == other.column;
}

static uint16_t add_costs(unsigned one, unsigned other)
{
    uint16_t sum = (uint16_t)(one + other);
    return sum < one ? (uint16_t)IMPOSSIBLE : sum;
}

static bool is_multiple(unsigned number, unsigned step)
{
    return (step & (step - 1) ? number % step : number & (step - 1)) == 0;
}

static place_type place_in_band(const route_type *route, unsigned at)
{
    uint8_t columns = route->canvas->columns;
    return at < columns ? place_at(route->row, at) : place_at(at / columns, at % columns);
}

static bool is_wrong(const route_type *route, unsigned at)
{
    uint16_t shown = route->band_shown[at];
    return route->band_wanted[at] != (route->is_blank || shown >= ERASED ? BLANK : shown);
}

/* The cost of the band after a write. The cursor is of use only before `cursor_end`. */
static unsigned cost_after(const route_type *route, unsigned end, unsigned cursor_end)
{
    return end < cursor_end ? least_of(route->away[end], route->here[end]) : route->away[end];
}

/* The best write from the band's cell `start`, with the commands that use the cursor or the rest. */
static write_type best_write(const route_type *route, unsigned start, bool at_cursor)
{
    const canvas_type *canvas = route->canvas;
    place_type place = place_in_band(route, start);
    unsigned row_end = start - place.column + canvas->columns, cursor_end = at_cursor ? row_end : 0;
    write_type best = {IMPOSSIBLE, GLYPH_COMMAND, 1};
    if (!at_cursor && !canvas->has_placed_text) return best;
    if (at_cursor && route->band_wanted[start] >= GLYPH) {
        unsigned rest = cost_after(route, start + 1, cursor_end);
        best.cost = add_costs(canvas->costs[LCDWIRE_RT_STEP_GLYPH], rest);
    }
    for (uint8_t index = 0; index < canvas->text_command_count; index++) {
        const lcdwire_rt_text_command *command = &canvas->text_commands[index];
        unsigned furthest = command->runs_on ? least_of(route->band_len, start + 255) : row_end;
        bool suits_row = command->row == LCDWIRE_RT_ANY_ROW || command->row == place.row;
        if (at_cursor != (command->step == 0)) continue;
        if (!at_cursor && !(suits_row && is_multiple(place.column, command->step))) continue;
        for (unsigned end = start, len = 0; end < furthest;) {
            uint16_t cell = route->band_wanted[end++];
            if (cell >= GLYPH) break;
            len += cell < canvas->narrow_cells ? 1u : table_word(run_with(canvas, cell) + 6);
            if (len > command->max) break;
            if (len < command->min || !is_multiple(len, command->multiple)) continue;
            unsigned overhead = len == command->short_len ? command->short_overhead : command->overhead;
            uint16_t cost = add_costs(overhead + len, cost_after(route, end, cursor_end));
            /* On a tie the longer write wins, for fewer commands. */
            if (cost > best.cost) continue;
            best.cost = cost;
            best.command = index;
            best.len = (uint8_t)(end - start);
        }
    }
    return best;
}

/* The cost of the band that starts in `row`, if the cursor is at `cursor` for nothing. */
static uint16_t solve(route_type *route, uint8_t row, bool is_blank, place_type cursor)
{
    const uint16_t *costs = route->canvas->costs;
    unsigned at = route->band_len, rest = 0;
    route->row = row;
    route->is_blank = is_blank;
    route->band_wanted = route->wanted + index_of(route->canvas, row, 0);
    route->band_shown = route->screen->shown.cells + index_of(route->canvas, row, 0);
    /* Nothing is left to pay for after the last wrong cell. */
    for (; at > 0 && !is_wrong(route, at - 1); at--) route->away[at - 1] = route->here[at - 1] = 0;
    while (at-- > 0) {
        unsigned seek = costs[LCDWIRE_RT_STEP_MOVE_CURSOR];
        if (at == 0 && row == 0) seek = least_of(seek, costs[LCDWIRE_RT_STEP_HOME]);
        if (is_same_place(cursor, place_in_band(route, at))) seek = 0;
        route->here[at] = best_write(route, at, true).cost;
        if (is_wrong(route, at)) rest = IMPOSSIBLE;
        rest = least_of(rest, add_costs(seek, route->here[at]));
        rest = least_of(rest, best_write(route, at, false).cost);
        route->away[at] = (uint16_t)rest;
    }
    return (uint16_t)rest;
}

/* Where the first write starts in the solved band, which has a wrong cell. */
static unsigned first_write(const route_type *route)
{
    unsigned at = 0;
    while (!is_wrong(route, at) && route->away[at] == route->away[at + 1]) at++;
    return at;
}
