/* The backlight, its brightness and the cursor. */

/* In the order of the canvas's `setting_commands`. */
enum { BACKLIGHT_OFF, BACKLIGHT_ON, BRIGHTNESS, CURSOR_OFF, CURSOR_UNDERLINE, CURSOR_BLINK, UNSET };

/* Says whether the setting is new. */
static bool want_setting(lcdwire_rt_setting *setting, unsigned wanted)
{
    if (setting->wanted == wanted) return false;
    setting->wanted = (uint8_t)wanted;
    setting->sent = 0;
    return true;
}

static status_type send_setting(lcdwire_screen *screen, lcdwire_rt_setting *setting)
{
    lcdwire_rt_step step = {LCDWIRE_RT_STEP_SETTING, 0, 0, 0, screen->brightness_step, NULL};
    status_type status = LCDWIRE_SCREEN_OK;
    if (setting->wanted == UNSET) return status;
    while (!status && setting->sent < screen->canvas->setting_commands[setting->wanted]) {
        step.index = (uint8_t)(2 * setting->wanted + setting->sent++);
        status = send_step(screen, &step);
    }
    return status;
}

static status_type send_settings(lcdwire_screen *screen)
{
    /* On some models a brightness would light a backlight that was switched off. */
    bool is_lit = screen->backlight.wanted != BACKLIGHT_OFF ||
                  screen->canvas->setting_commands[BACKLIGHT_OFF] == 0;
    status_type status = send_setting(screen, &screen->backlight);
    if (!status && is_lit) status = send_setting(screen, &screen->brightness);
    if (!status) status = send_setting(screen, &screen->cursor);
    if (!status && screen->cursor_place.row != NO_ROW) status = seek(screen, screen->cursor_place);
    return status;
}

void lcdwire_screen_backlight(lcdwire_screen *screen, bool on)
{
    if (want_setting(&screen->backlight, on ? BACKLIGHT_ON : BACKLIGHT_OFF)) {
        screen->brightness.sent = 0;
    }
}

void lcdwire_screen_brightness(lcdwire_screen *screen, lcdwire_level level)
{
    uint32_t step = share_of(level, screen->canvas->brightness_steps);
    want_setting(&screen->brightness, BRIGHTNESS);
    if (step != screen->brightness_step) screen->brightness.sent = 0;
    screen->brightness_step = step;
}

status_type lcdwire_screen_cursor(lcdwire_screen *screen, lcdwire_cursor style)
{
    const canvas_type *canvas = screen->canvas;
    place_type place = screen->draft.place;
    if ((unsigned)style > LCDWIRE_CURSOR_BLINK) return LCDWIRE_SCREEN_BAD_CHOICE;
    want_setting(&screen->cursor, CURSOR_OFF + (unsigned)style);
    screen->cursor_place = nowhere();
    if (style != LCDWIRE_CURSOR_OFF && canvas->setting_commands[CURSOR_BLINK] > 0 &&
        has_step(canvas, LCDWIRE_RT_STEP_MOVE_CURSOR)) {
        screen->cursor_place = place_at(least_of(place.row, canvas->rows - 1u),
                                        least_of(place.column, canvas->columns - 1u));
    }
    return LCDWIRE_SCREEN_OK;
}
