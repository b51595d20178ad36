/* Private: what a screen holds, and what it is told of a model. Anything here may change. */

#ifndef LCDWIRE_RT_SCREEN_STATE_H
#define LCDWIRE_RT_SCREEN_STATE_H

#include "lcdwire-link.h"

#ifdef __AVR__
#define LCDWIRE_RT_TABLE __attribute__((__progmem__))
#else
#define LCDWIRE_RT_TABLE
#endif

#define LCDWIRE_RT_SLOTS 8
/** The cost of a command that the model lacks. Other costs are bytes on the wire. */
#define LCDWIRE_RT_IMPOSSIBLE 0xFFFFu
#define LCDWIRE_RT_ANY_ROW 0xFFu

/** What a flush asks of a model. Those before LCDWIRE_RT_STEP_TEXT have a fixed cost. */
typedef enum {
    LCDWIRE_RT_STEP_GLYPH,
    LCDWIRE_RT_STEP_MOVE_CURSOR,
    LCDWIRE_RT_STEP_HOME,
    LCDWIRE_RT_STEP_CLEAR,
    LCDWIRE_RT_STEP_CLEAR_ROW,
    LCDWIRE_RT_STEP_CLEAR_COLUMN,
    LCDWIRE_RT_STEP_CURSOR_LEFT,
    LCDWIRE_RT_STEP_CURSOR_RIGHT,
    LCDWIRE_RT_STEP_BACKSPACE,
    LCDWIRE_RT_STEP_POINTS,
    LCDWIRE_RT_STEP_STOP_SCROLLING,
    LCDWIRE_RT_STEP_TEXT,
    LCDWIRE_RT_STEP_DEFINE_GLYPHS,
    LCDWIRE_RT_STEP_LOAD_GLYPHS,
    LCDWIRE_RT_STEP_SETTING,
    LCDWIRE_RT_STEP_BEGIN,
    LCDWIRE_RT_STEP_END
} lcdwire_rt_step_kind;

typedef struct {
    uint8_t kind;
    /** Which text command, or twice the setting plus which of its commands. */
    uint8_t index;
    uint8_t row, column;
    /** A slot, a mask of points, or steps of brightness. */
    uint32_t number;
    /** UTF-8 text, or rows of pixels. */
    const void *data;
} lcdwire_rt_step;

/** A command that writes text. Lengths are in bytes of text on the wire. */
typedef struct {
    uint16_t min, max, multiple, overhead;
    /** Text of this length has a layout of its own, with this overhead. */
    uint16_t short_len, short_overhead;
    /** It writes at every `step`th column of `row`, or at the cursor if `step` is 0. */
    uint8_t step, row;
    bool runs_on;
} lcdwire_rt_text_command;

typedef struct {
    uint8_t rows, columns;
    /** Text can run on from one row into the next. */
    bool runs_on;
    bool has_placed_text;
    /** The picture can be slid sideways, which only clearing undoes. */
    bool shifts;
    /** The ROM, in a LCDWIRE_RT_TABLE. Each run is a character (3 bytes), its cell (2), how many
     * follow on from it (1), and the bytes that each takes on the wire (2). */
    const uint8_t *runs;
    uint16_t run_count;
    /** Cells below this take one byte on the wire. */
    uint16_t narrow_cells;
    const lcdwire_rt_text_command *text_commands;
    uint8_t text_command_count;
    uint16_t costs[LCDWIRE_RT_STEP_TEXT];
    /** How many glyphs can be shown, and how many of those can be defined. */
    uint8_t shown_slots, slots;
    /** How many glyphs one command takes if it takes them all, or else 0. */
    uint8_t set_len;
    /** Defining a glyph wears out memory. */
    bool wears;
    /** How many commands each setting takes. */
    uint8_t setting_commands[6];
    uint32_t brightness_steps;
    /** The id of the command that defines glyphs. */
    int define_command;
    lcdwire_status (*send)(void *display, const lcdwire_rt_step *step);
} lcdwire_rt_canvas;

/** Five columns of pixels, each with its top in bit 7. */
typedef struct {
    uint8_t columns[5];
} lcdwire_rt_glyph;

typedef struct {
    /** A bit for each slot that has a glyph. */
    uint8_t known;
    lcdwire_rt_glyph glyphs[LCDWIRE_RT_SLOTS];
} lcdwire_rt_glyph_set;

/** A glyph that needs a slot. */
typedef struct {
    lcdwire_rt_glyph glyph;
    /** The cell to show if it gets none. */
    uint16_t stand_in;
    /** The character to refuse if it gets none, or 0. */
    uint16_t needed_for;
} lcdwire_rt_drawing;

typedef struct {
    uint8_t row, column;
} lcdwire_rt_place;

/** All that writing changes, apart from the cells. */
typedef struct {
    /** Where the next character goes. */
    lcdwire_rt_place place;
    /** Bit 0 is the rightmost digit's. */
    uint32_t points;
    uint8_t clip;
    lcdwire_rt_drawing drawings[LCDWIRE_RT_SLOTS];
} lcdwire_rt_draft;

typedef struct {
    uint16_t *cells;
    uint32_t points;
    lcdwire_rt_place cursor;
    bool knows_points, may_scroll, may_be_shifted;
} lcdwire_rt_shown;

typedef struct {
    /** What the display is known to hold, and what the user has asked the screen to define. */
    lcdwire_rt_glyph_set held, defined;
    /** A bit for each slot that the user has ever defined or used. */
    uint8_t reserved;
    uint16_t writes_left;
    /** The driver's count of glyph writes, when `held` was last true. */
    uint8_t writes_seen;
    bool is_loaded;
    /** Slots are given out in turn, so a glyph that has just left the screen stays longest. */
    uint8_t turn;
} lcdwire_rt_slots;

/** What the user has set, and how many of its commands have been sent. */
typedef struct {
    uint8_t wanted, sent;
} lcdwire_rt_setting;

struct lcdwire_screen {
    const lcdwire_rt_canvas *canvas;
    void *display;
    lcdwire_rt_contents *contents;
    const int *failed_command;
    /** The spare cells undo a change, or hold what a flush paints. A band's costs follow them. */
    uint16_t *cells, *spare_cells;
    /** Holds the longest text that one step sends. */
    char *text;
    bool is_strict;
    lcdwire_rt_shown shown;
    lcdwire_rt_setting backlight, brightness, cursor;
    uint32_t brightness_step;
    /** Where a visible cursor belongs. */
    lcdwire_rt_place cursor_place;
    lcdwire_status send_status;
    uint32_t refused_character;
    lcdwire_rt_draft draft;
    lcdwire_rt_slots slots;
};

/** UTF-8 text, which on AVR may be in flash. */
typedef struct {
    const char *start, *end;
    bool is_in_flash;
} lcdwire_rt_string;

#endif
