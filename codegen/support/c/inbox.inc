/* Private: received bytes, and the replies that they hold.
 *
 * Each model's driver includes this and the exchange, after defining `lcdwire_rt_display`,
 * `lcdwire_rt_address`, `lcdwire_rt_len` and the RULE macros. So it has only the code that its own
 * rules call for. */

enum { ROLE_ANSWER, ROLE_ERROR, ROLE_REPORT };
/* What a hearer returns in place of a length. */
enum { HEARD_NOTHING = 0, HEARD_PART = -1 };

/* Finds the reply that the inbox starts with, which is never empty, and notes it in `heard`. */
typedef int lcdwire_rt_hearer(lcdwire_rt_display *display, bool more_may_come);

#if RULE_REPLIES
static LCDWIRE_RT_NOINLINE void discard(lcdwire_rt_display *display, lcdwire_rt_len len)
{
    lcdwire_rt_len left = display->inbox_len = (lcdwire_rt_len)(display->inbox_len - len);
    for (uint8_t *to = display->inbox; left > 0; left--, to++) *to = to[len];
}

#if RULE_REPORTS
static void queue_report(lcdwire_rt_display *display, size_t len)
{
    if (display->report_count == sizeof display->reports / sizeof display->reports[0]) {
        display->are_reports_lost = true;
        return;
    }
    display->reports[display->report_count].len = len;
    memcpy(display->reports[display->report_count++].bytes, display->inbox, len);
}
#endif

/* The length of the answer or error at the front, or 0 if that takes more bytes. Reports are
 * queued. Noise goes a byte at a time, so that a stray byte cannot hide what follows it. */
static lcdwire_rt_len front(lcdwire_rt_display *display, lcdwire_rt_hearer *hear,
                            bool more_may_come)
{
    while (display->inbox_len > 0) {
        bool may_grow = more_may_come && display->inbox_len < sizeof display->inbox;
        if (RULE_ERRORS || RULE_REPORTS) display->heard.role = ROLE_ANSWER;
        display->heard.sender = display->address;
        int len = hear(display, may_grow);
        if (len == HEARD_PART && may_grow) break;
        if (len <= 0) {
            display->heard_noise = true;
            len = 1;
#if RULE_REPORTS
        } else if (display->heard.role == ROLE_REPORT) {
            queue_report(display, (size_t)len);
#endif
        } else {
            return (lcdwire_rt_len)len;
        }
        discard(display, (lcdwire_rt_len)len);
    }
    return 0;
}

/* Takes what a read gave. There is room for a byte once `front` has given 0. */
static void take_in(lcdwire_rt_display *display, int byte)
{
    if (byte >= 0) {
        display->inbox[display->inbox_len++] = (uint8_t)byte;
    } else if (byte == LCDWIRE_READ_DAMAGED) {
        /* The bytes on either side of it must not be read as one reply. */
        display->inbox_len = 0;
        display->heard_noise = true;
    }
}
#endif

#if RULE_REPORTS
static int lcdwire_rt_hear_any(lcdwire_rt_display *display, bool more_may_come);

/* Drops what came before a request, except for reports and what may be the start of one. */
static void keep_reports(lcdwire_rt_display *display)
{
    display->request = RULE_UNASKED;
    for (lcdwire_rt_len len; (len = front(display, lcdwire_rt_hear_any, true)) > 0;) {
        discard(display, len);
    }
}
#endif

/* Takes in what has already arrived, keeping only reports. LCDWIRE_GARBLED: it never ended. */
static uint8_t drain(lcdwire_rt_display *display)
{
    lcdwire_port *port = &display->link->port;
#if RULE_REPLIES && !RULE_REPORTS
    display->inbox_len = 0;
#endif
    /* More than a port buffers, so that a line that never stops cannot hold the driver. */
    for (size_t left = SIZE_MAX > 0xFFFFu ? (size_t)(1UL << 18) : 0xFFFFu; left > 0; left--) {
#if RULE_REPORTS
        keep_reports(display);
#endif
        int byte = port->read(port->context);
        if (byte == LCDWIRE_READ_NOTHING) return LCDWIRE_OK;
        if (byte == LCDWIRE_READ_FAILED) return LCDWIRE_PORT;
#if RULE_REPORTS
        take_in(display, byte);
#endif
    }
#if RULE_REPORTS
    keep_reports(display);
#endif
    return LCDWIRE_GARBLED;
}
