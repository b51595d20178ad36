/* Widgets that hold text: aligned fields, paragraphs and marquees. */

/* The spaces between the end of a marquee's text and its start. */
#define MARQUEE_GAP 3u

static bool is_align(lcdwire_align align)
{
    return (unsigned)align <= LCDWIRE_ALIGN_RIGHT;
}

/* Blanks `width` cells, and goes to the first. */
static status_type start_field(lcdwire_screen *screen, uint8_t width, lcdwire_rt_draft *before,
                               span_type *span)
{
    remember(screen, before);
    if (!claim_row(screen, width, span)) return LCDWIRE_SCREEN_NO_ROOM;
    go_to(screen, span->row, span->start);
    return LCDWIRE_SCREEN_OK;
}

/* Slides what was written at the left of `span` into place, and goes on after the span. */
static void align_span(lcdwire_screen *screen, span_type span, lcdwire_align align)
{
    const canvas_type *canvas = screen->canvas;
    uint8_t column = screen->draft.place.column, shift = (uint8_t)(span.end - column);
    if (align != LCDWIRE_ALIGN_RIGHT) shift = align == LCDWIRE_ALIGN_CENTER ? shift / 2 : 0;
    while (shift > 0 && column > span.start) {
        bool has_point = (screen->draft.points & point_before(canvas, column--)) != 0;
        uint8_t moved = (uint8_t)(column + shift);
        set_cell(screen, span.row, moved, screen->cells[index_of(canvas, span.row, column)]);
        set_cell(screen, span.row, column, BLANK);
        if (has_point) screen->draft.points |= point_before(canvas, moved + 1u);
    }
    go_to(screen, span.row, span.end);
}

static status_type put_text(lcdwire_screen *screen, string_type text, span_type span)
{
    characters_type characters = {text, false};
    status_type status = LCDWIRE_SCREEN_OK;
    go_to(screen, span.row, span.start);
    for (code_point next; !status && (next = take_character(&characters)) != END_OF_TEXT;) {
        status = put_character(screen, next, span);
    }
    return status;
}

/* Tries the text up to `end` in a blank span: a transliteration may take more cells, a point none. */
OWN_FRAME
static bool fits(lcdwire_screen *screen, string_type text, const char *end, span_type span)
{
    lcdwire_rt_draft before = screen->draft;
    text.end = end;
    bool does_fit = put_text(screen, text, span) != LCDWIRE_SCREEN_TOO_LONG;
    does_fit = does_fit && screen->draft.clip == CLIP_NONE;
    fill_span(screen, span, BLANK);
    screen->draft = before;
    return does_fit;
}

static bool is_white_space(uint8_t byte)
{
    return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\f' || byte == '\r';
}

static string_type without_trailing_space(string_type text)
{
    while (text.end != text.start && is_white_space(byte_at(&text, text.end - 1))) text.end--;
    return text;
}

/* The first place from `at` on that has `byte`, or that lacks it. Otherwise the text's end. */
static const char *find_byte(const string_type *text, const char *at, uint8_t byte, bool has_it)
{
    while (at != text->end && (byte_at(text, at) == byte) != has_it) at++;
    return at;
}

static const char *word_end(const string_type *line, const char *at)
{
    return find_byte(line, find_byte(line, at, ' ', false), ' ', true);
}

/* Where to split a word that is too wide. One with a digit stays whole. */
static const char *split_word(lcdwire_screen *screen, string_type word, span_type span)
{
    characters_type characters = {word, false};
    const char *end;
    for (end = word.start; end != word.end; end++) {
        if (is_digit(byte_at(&word, end))) return word.end;
    }
    take_character(&characters);
    do {
        end = characters.rest.start;
    } while (take_character(&characters) != END_OF_TEXT &&
             fits(screen, word, characters.rest.start, span));
    return end;
}

/* Takes the most words that fit in `span` off the start of `text`. */
static string_type take_line(lcdwire_screen *screen, string_type *text, span_type span)
{
    const char *line_end = find_byte(text, text->start, '\n', true);
    string_type line = {text->start, line_end, text->is_in_flash};
    line = without_trailing_space(line);
    string_type taken = {line.start, word_end(&line, line.start), line.is_in_flash};
    if (fits(screen, line, taken.end, span)) {
        while (taken.end != line.end && fits(screen, line, word_end(&line, taken.end), span)) {
            taken.end = word_end(&line, taken.end);
        }
    } else {
        taken.end = split_word(screen, taken, span);
    }
    text->start = find_byte(&line, taken.end, ' ', false);
    if (text->start == line.end) text->start = line_end == text->end ? line_end : line_end + 1;
    return taken;
}

static status_type put_scrolled(lcdwire_screen *screen, string_type text, span_type span,
                                uint32_t step)
{
    characters_type characters = {text, false};
    status_type status = LCDWIRE_SCREEN_OK;
    size_t len = 0;
    while (take_character(&characters) != END_OF_TEXT) len++;
    size_t round = len + MARQUEE_GAP, skipped = (size_t)(step % round);
    for (size_t at = 0; !status && screen->draft.place.column < span.end; at = (at + 1) % round) {
        if (at == 0) {
            characters.rest = text;
            characters.follows_greek = false;
        }
        code_point character = at < len ? take_character(&characters) : (uint8_t)' ';
        if (skipped > 0) {
            skipped--;
        } else {
            status = put_character(screen, character, span);
        }
    }
    return status;
}

OWN_FRAME
status_type lcdwire_rt_screen_field(lcdwire_screen *screen, lcdwire_rt_string text, uint8_t width,
                                    lcdwire_align align)
{
    lcdwire_rt_draft before;
    span_type span;
    if (!is_align(align)) return LCDWIRE_SCREEN_BAD_CHOICE;
    status_type status = start_field(screen, width, &before, &span);
    if (!status) status = put_text(screen, text, span);
    if (!status) align_span(screen, span, align);
    return undo_if_refused(screen, &before, status);
}

OWN_FRAME
status_type lcdwire_rt_screen_paragraph(lcdwire_screen *screen, lcdwire_rt_string text, uint8_t width,
                                        uint8_t height, lcdwire_align align)
{
    lcdwire_rt_draft before;
    span_type top;
    status_type status = LCDWIRE_SCREEN_OK;
    if (!is_align(align)) return LCDWIRE_SCREEN_BAD_CHOICE;
    remember(screen, &before);
    if (!claim(screen, width, &height, &top)) return LCDWIRE_SCREEN_NO_ROOM;
    for (span_type span = top; !status && height > 0; height--, span.row++) {
        status = put_text(screen, take_line(screen, &text, span), span);
        align_span(screen, span, align);
    }
    if (!status && screen->is_strict && without_trailing_space(text).end != text.start) {
        status = LCDWIRE_SCREEN_TOO_LONG;
    }
    go_to(screen, top.row, top.end);
    return undo_if_refused(screen, &before, status);
}

OWN_FRAME
status_type lcdwire_rt_screen_marquee(lcdwire_screen *screen, lcdwire_rt_string text, uint8_t width,
                                      uint32_t step)
{
    lcdwire_rt_draft before;
    span_type span;
    status_type status = start_field(screen, width, &before, &span);
    if (status) return status;
    status = fits(screen, text, text.end, span) ? put_text(screen, text, span)
                                                : put_scrolled(screen, text, span, step);
    go_to(screen, span.row, span.end);
    return undo_if_refused(screen, &before, status);
}
