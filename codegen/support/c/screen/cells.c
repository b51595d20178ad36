/* The cells of the buffer, and the display's ROM. */

#include "lcdwire-screen.h"

#include <float.h>
#include <string.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#elif defined(ARDUINO_ARCH_ESP8266)
#include <pgmspace.h>
#endif

#include "lcdwire-font.inc"

/* On AVR, each byte less saves an instruction wherever a character is handled. */
#ifdef __UINT24_MAX__
typedef __uint24 code_point;
#else
typedef uint32_t code_point;
#endif

typedef lcdwire_rt_canvas canvas_type;
typedef lcdwire_rt_place place_type;
typedef lcdwire_rt_glyph glyph_type;
typedef lcdwire_screen_status status_type;

/* A cell is a character of the ROM, or a glyph's slot or a drawing's index added to one of these. */
#define BLANK 0u
#define GLYPH 0x7E00u
#define DRAWING 0x7F00u
#define NO_CELL 0x7FFFu

/* Inlined, a function's large locals would stay on its caller's stack during a flush. */
#define OWN_FRAME LCDWIRE_RT_NOINLINE

#define SLOTS LCDWIRE_RT_SLOTS
#define IMPOSSIBLE LCDWIRE_RT_IMPOSSIBLE
#define RUN_SIZE 8
/* The row of a cursor whose place is not known. */
#define NO_ROW 0xFFu

/* What has been clipped from the text being written. After only joiners, a number may yet go on. */
enum { CLIP_NONE, CLIP_JOINERS, CLIP_DONE };

/* Some columns of one row, all of which are on the screen. */
typedef struct {
    uint8_t row, start, end;
} span_type;

static uint8_t table_byte(const void *at)
{
#ifdef pgm_read_byte
    return pgm_read_byte(at);
#else
    return *(const uint8_t *)at;
#endif
}

static uint16_t table_word(const uint8_t *at)
{
    return (uint16_t)((unsigned)table_byte(at) << 8 | table_byte(at + 1));
}

static code_point run_character(const uint8_t *run)
{
    return (code_point)table_byte(run) << 16 | table_word(run + 1);
}

static unsigned least_of(unsigned one, unsigned other)
{
    return one < other ? one : other;
}

static uint8_t bit(unsigned index)
{
    return (uint8_t)(index < SLOTS ? 1u << index : 0u);
}

static uint8_t count_bits(uint8_t mask)
{
    uint8_t count = 0;
    for (; mask != 0; mask &= (uint8_t)(mask - 1)) count++;
    return count;
}

static bool has_step(const canvas_type *canvas, lcdwire_rt_step_kind kind)
{
    return canvas->costs[kind] != IMPOSSIBLE;
}

static unsigned cell_count(const canvas_type *canvas)
{
    return (unsigned)canvas->rows * canvas->columns;
}

static unsigned index_of(const canvas_type *canvas, uint8_t row, uint8_t column)
{
    return (unsigned)row * canvas->columns + column;
}

static void copy_cells(const canvas_type *canvas, uint16_t *to, const uint16_t *from)
{
    for (unsigned left = cell_count(canvas); left > 0; left--) *to++ = *from++;
}

/* A bit for each of the cells `first` to `first + 7` that is among `cells`. */
static uint8_t present(const canvas_type *canvas, const uint16_t *cells, unsigned first)
{
    uint8_t mask = 0;
    for (unsigned left = cell_count(canvas); left > 0; left--) mask |= bit(*cells++ - first);
    return mask;
}

static uint16_t rom_cell(const canvas_type *canvas, code_point character)
{
    const uint8_t *run = canvas->runs;
    for (uint16_t left = canvas->run_count; left > 0; left--, run += RUN_SIZE) {
        code_point offset = character - run_character(run);
        if (offset <= table_byte(run + 5)) return (uint16_t)(table_word(run + 3) + offset);
    }
    return (uint16_t)(character < canvas->shown_slots ? GLYPH + character : NO_CELL);
}

/* The run that has `cell`, which is one of the ROM's. */
static const uint8_t *run_with(const canvas_type *canvas, uint16_t cell)
{
    const uint8_t *run = canvas->runs;
    while ((uint16_t)(cell - table_word(run + 3)) > table_byte(run + 5)) run += RUN_SIZE;
    return run;
}

/* The nearest that the ROM has to an ASCII character. A dash could pass for a minus sign. */
static uint16_t ascii_cell(const canvas_type *canvas, code_point character)
{
    uint16_t cell = rom_cell(canvas, character);
    if (cell == NO_CELL && (character | 0x20) - 'a' < 26) cell = rom_cell(canvas, character ^ 0x20);
    if (cell == NO_CELL) cell = rom_cell(canvas, '?');
    if (cell == NO_CELL) cell = rom_cell(canvas, '_');
    return cell == NO_CELL ? (uint16_t)BLANK : cell;
}

static uint32_t point_before(const canvas_type *canvas, unsigned column)
{
    unsigned shift = canvas->columns - least_of(column, canvas->columns);
    return has_step(canvas, LCDWIRE_RT_STEP_POINTS) && shift < 32 ? (uint32_t)1 << shift : 0;
}

static void set_cell(lcdwire_screen *screen, uint8_t row, uint8_t column, uint16_t cell)
{
    screen->cells[index_of(screen->canvas, row, column)] = cell;
    screen->draft.points &= ~point_before(screen->canvas, column + 1u);
}

/* Writes at the current place, which is on the screen. */
static void put_cell(lcdwire_screen *screen, uint16_t cell)
{
    set_cell(screen, screen->draft.place.row, screen->draft.place.column++, cell);
}

static void fill_span(lcdwire_screen *screen, span_type span, uint16_t cell)
{
    for (; span.start < span.end; span.start++) set_cell(screen, span.row, span.start, cell);
}

static void go_to(lcdwire_screen *screen, uint8_t row, uint8_t column)
{
    screen->draft.place.row = row;
    screen->draft.place.column = column;
    /* Text that starts off the screen cuts nothing. */
    screen->draft.clip = column < screen->canvas->columns ? CLIP_NONE : CLIP_DONE;
}

static span_type current_row(const lcdwire_screen *screen)
{
    span_type span = {screen->draft.place.row, 0, 0};
    if (span.row < screen->canvas->rows) span.end = screen->canvas->columns;
    return span;
}

/* Blanks a widget's cells, which frees their slots. Gives its top row, and cuts `height` to fit. */
static bool claim(lcdwire_screen *screen, unsigned width, uint8_t *height, span_type *top)
{
    const canvas_type *canvas = screen->canvas;
    place_type place = screen->draft.place;
    uint8_t rows = (uint8_t)least_of(*height, canvas->rows - least_of(place.row, canvas->rows));
    uint8_t start = (uint8_t)least_of(place.column, canvas->columns);
    unsigned columns = rows == 0 ? 0 : least_of(width, (unsigned)(canvas->columns - start));
    span_type span = {place.row, start, (uint8_t)(start + columns)};
    if (screen->is_strict && (rows < *height || (rows > 0 && columns < width))) return false;
    *top = span;
    for (*height = rows; rows > 0; rows--, span.row++) fill_span(screen, span, BLANK);
    return true;
}

static bool claim_row(lcdwire_screen *screen, uint8_t width, span_type *span)
{
    uint8_t height = 1;
    return claim(screen, width, &height, span);
}

/* Starts a change that may fail part of the way. */
static void remember(lcdwire_screen *screen, lcdwire_rt_draft *before)
{
    *before = screen->draft;
    copy_cells(screen->canvas, screen->spare_cells, screen->cells);
}

static status_type undo_if_refused(lcdwire_screen *screen, const lcdwire_rt_draft *before,
                                   status_type status)
{
    if (status != LCDWIRE_SCREEN_OK) {
        screen->draft = *before;
        copy_cells(screen->canvas, screen->cells, screen->spare_cells);
    }
    return status;
}

static status_type refuse_character(lcdwire_screen *screen, status_type status, code_point character)
{
    screen->refused_character = character;
    return status;
}

uint32_t lcdwire_screen_refused_character(const lcdwire_screen *screen)
{
    return screen->refused_character;
}

void lcdwire_screen_set_strict(lcdwire_screen *screen, bool is_strict)
{
    screen->is_strict = is_strict;
}

void lcdwire_screen_clear(lcdwire_screen *screen)
{
    screen->slots.reserved |= present(screen->canvas, screen->cells, GLYPH);
    for (unsigned at = cell_count(screen->canvas); at > 0; at--) screen->cells[at - 1] = BLANK;
    screen->draft.points = 0;
    go_to(screen, 0, 0);
}

status_type lcdwire_screen_at(lcdwire_screen *screen, uint8_t row, uint8_t column)
{
    if (screen->is_strict && row >= screen->canvas->rows) return LCDWIRE_SCREEN_BAD_ROW;
    if (screen->is_strict && column >= screen->canvas->columns) return LCDWIRE_SCREEN_BAD_COLUMN;
    go_to(screen, row, column);
    return LCDWIRE_SCREEN_OK;
}
