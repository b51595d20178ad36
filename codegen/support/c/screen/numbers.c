/* Numbers, and the levels of bars. */

#define MOST_DECIMALS 9

/* Beyond LARGEST_EXACT, a double has too few digits to be shown whole. On AVR it has 32 bits. */
#if DBL_MANT_DIG >= 53
typedef uint64_t magnitude_type;
#define LARGEST_EXACT 9e15
#else
typedef uint32_t magnitude_type;
#define LARGEST_EXACT 8e6
#endif

lcdwire_level lcdwire_level_of(double fraction)
{
    if (fraction >= 1) return LCDWIRE_LEVEL_FULL;
    return fraction > 0 ? (lcdwire_level)(fraction * LCDWIRE_LEVEL_FULL + 0.5) : (lcdwire_level)0;
}

/* Adds modulo `whole`, which both terms are below. */
static bool carries(uint32_t *sum, uint32_t term, uint32_t whole)
{
    bool wraps = *sum >= whole - term;
    *sum += wraps ? term - whole : term;
    return wraps;
}

lcdwire_level lcdwire_level_ratio(uint32_t part, uint32_t whole)
{
    if (whole == 0) return 0;
    if (part >= whole) return LCDWIRE_LEVEL_FULL;
    /* Long multiplication modulo `whole`, since a 64-bit division costs a small chip much flash. */
    lcdwire_level level = 0;
    uint32_t rest = 0;
    for (unsigned place = 1u << 13; place > 0; place >>= 1) {
        level = (lcdwire_level)(2 * level + carries(&rest, rest, whole));
        if ((LCDWIRE_LEVEL_FULL & place) && carries(&rest, part, whole)) level++;
    }
    return (lcdwire_level)(level + carries(&rest, whole / 2, whole));
}

/* This share of `count`, to the nearest. */
static uint32_t share_of(lcdwire_level level, uint32_t count)
{
    const uint32_t whole = LCDWIRE_LEVEL_FULL, part = least_of(level, LCDWIRE_LEVEL_FULL);
    return count / whole * part + (count % whole * part + whole / 2) / whole;
}

OWN_FRAME
static status_type put_number(lcdwire_screen *screen, bool is_negative, magnitude_type magnitude,
                              uint8_t decimals, uint8_t width)
{
    lcdwire_rt_draft before;
    span_type span;
    /* Sixteen digits, a point and a sign, from the right. */
    uint8_t reversed[18], len = 0;
    for (uint8_t digits = 0; magnitude > 0 || digits <= decimals; magnitude /= 10) {
        reversed[len++] = (uint8_t)('0' + magnitude % 10);
        if (++digits == decimals) reversed[len++] = '.';
    }
    if (is_negative) reversed[len++] = '-';
    status_type status = start_field(screen, width, &before, &span);
    while (!status && len > 0) status = put_ascii(screen, reversed[--len], span);
    if (!status) align_span(screen, span, LCDWIRE_ALIGN_RIGHT);
    return undo_if_refused(screen, &before, status);
}

status_type lcdwire_screen_fixed_point(lcdwire_screen *screen, int32_t value, uint8_t decimals,
                                       uint8_t width)
{
    if (decimals > MOST_DECIMALS) return LCDWIRE_SCREEN_BAD_DECIMALS;
    uint32_t magnitude = value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
    return put_number(screen, value < 0, magnitude, decimals, width);
}

status_type lcdwire_screen_number(lcdwire_screen *screen, double value, uint8_t decimals, uint8_t width)
{
    span_type span;
    uint32_t scale = 1;
    if (decimals > MOST_DECIMALS) return LCDWIRE_SCREEN_BAD_DECIMALS;
    for (uint8_t left = decimals; left > 0; left--) scale *= 10;
    double scaled = (value < 0 ? -value : value) * (double)scale;
    scaled += 0.5;
    if (scaled < LARGEST_EXACT) {
        return put_number(screen, value < 0 && scaled >= 1, (magnitude_type)scaled, decimals, width);
    }
    if (screen->is_strict || !claim_row(screen, width, &span)) return LCDWIRE_SCREEN_BAD_NUMBER;
    fill_span(screen, span, ascii_cell(screen->canvas, '-'));
    go_to(screen, span.row, span.end);
    return LCDWIRE_SCREEN_OK;
}
