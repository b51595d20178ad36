/* Private: sessions around requests, and a request's retries, answer and pause.
 *
 * A status is a `uint8_t` here, since an enum takes two registers on AVR. */

/* How long to listen for an ack that may never come. It outlasts a USB adapter's latency. */
#define BRIEF_US UINT32_C(30000)
/* The time that Modbus gives servers to act on a broadcast. */
#define TURNAROUND_US UINT32_C(100000)

enum {
    LCDWIRE_RT_RETRY = 1,
    LCDWIRE_RT_DISTURBS = 2,
    LCDWIRE_RT_NO_BROADCAST = 4,
    LCDWIRE_RT_CHANGES_BAUD = 8,
    /* The display takes `next_address`. */
    LCDWIRE_RT_CHANGES_ADDRESS = 16,
    /* It may well go unanswered, so it gets a short wait and leaves no error. */
    LCDWIRE_RT_BRIEF = 32,
    /* It opens or closes a session, which is the driver's own business. */
    LCDWIRE_RT_SESSION = 64,
    /* Its outcome is known, and late answers only have to be got rid of. */
    LCDWIRE_RT_LATE = 128
};

static bool is_broadcast(const lcdwire_rt_display *display)
{
#ifdef RULE_BROADCAST
    return display->address == RULE_BROADCAST;
#else
    (void)display;
    return false;
#endif
}

static bool is_brief(const lcdwire_rt_display *display)
{
    return RULE_SESSIONS && (display->flags & LCDWIRE_RT_BRIEF) != 0;
}

/* Whether noise on the line could be the cause, so that another try may work. */
static bool is_transient(uint8_t status)
{
    return status >= LCDWIRE_NO_ANSWER && status <= LCDWIRE_BAD_ECHO;
}

static LCDWIRE_RT_NOINLINE bool would_overflow(const lcdwire_link *link, size_t len)
{
#if RULE_BUFFER
    return link->unacknowledged > 0 && link->unacknowledged + len > RULE_BUFFER;
#else
    (void)link, (void)len;
    return false;
#endif
}

static LCDWIRE_RT_NOINLINE void pay_pause(lcdwire_link *link)
{
    if (!RULE_PAUSES) return;
    lcdwire_rt_wait(link, link->owed_us);
    link->owed_us = 0;
}

static void wait_ticks(lcdwire_link *link, size_t ticks)
{
    for (; ticks > 0; ticks--) lcdwire_rt_wait(link, link->tick_us);
}

/* Lets reads wait for as long as a reply may take to come, with the bytes before it. */
static LCDWIRE_RT_NOINLINE void start_timeout(const lcdwire_rt_display *display)
{
    lcdwire_link *link = display->link;
    uint32_t timeout = link->timeout_us != 0 ? link->timeout_us : RULE_TIMEOUT_US;
    if (is_brief(display)) timeout = BRIEF_US;
    uint16_t travel = (uint16_t)(2 * (display->frame_len + 2 * RULE_REPLY_LEN));
    uint32_t ticks = timeout / link->tick_us + travel;
    uint32_t delay = RULE_DELAY_US(display->command, link->baud);
    link->ticks_left = (int32_t)(delay == 0 ? ticks : ticks + delay / link->tick_us);
}

/* Waits until the display is ready, clears the way for its answer, and sends the frame. */
static LCDWIRE_RT_NOINLINE uint8_t transmit(lcdwire_rt_display *display, bool is_answered)
{
    lcdwire_link *link = display->link;
    uint8_t drained = LCDWIRE_OK, status;
    pay_pause(link);
    if (would_overflow(link, display->frame_len)) {
        wait_ticks(link, 2 * (size_t)RULE_BUFFER);
        link->unacknowledged = 0;
    }
    if (RULE_MODBUS) {
        /* 3.5 characters of silence, and never under 1750 microseconds. */
        wait_ticks(link, 7);
        if (link->tick_us < 250) lcdwire_rt_wait(link, 1750);
    }
    if (is_answered || link->send_echoed != NULL) drained = drain(display);
    if (drained == LCDWIRE_PORT) return drained;
    display->heard_noise = false;
    if (RULE_PAUSES) link->owed_us = RULE_DELAY_US(display->command, link->baud);
    if (RULE_MODBUS && is_broadcast(display) && link->owed_us < TURNAROUND_US) {
        link->owed_us = TURNAROUND_US;
    }
    if (RULE_BUFFER != 0) link->unacknowledged += display->frame_len;

    lcdwire_rt_direct(link, true);
    if (link->send_echoed != NULL) {
        start_timeout(display);
        status = link->send_echoed(link, display->frame, display->frame_len);
    } else {
        bool is_sent = link->port.write(link->port.context, display->frame, display->frame_len);
        status = is_sent ? LCDWIRE_OK : LCDWIRE_PORT;
    }
    lcdwire_rt_direct(link, false);
    /* If draining never ended, a stale answer may still be waiting, so none can be trusted. */
    return status != LCDWIRE_OK ? status : drained;
}

#if RULE_REPLIES
static bool is_ours(const lcdwire_rt_display *display, lcdwire_rt_address sender)
{
#if RULE_CHANGES_ADDRESS
    if (sender == display->former_address) return true;
    if ((display->flags & LCDWIRE_RT_CHANGES_ADDRESS) && sender == display->next_address) {
        return true;
    }
#endif
    return sender == display->address;
}

static uint8_t await_answer(lcdwire_rt_display *display, lcdwire_rt_hearer *hear)
{
    start_timeout(display);
    uint8_t status = LCDWIRE_NO_ANSWER;
    bool has_time = true;
#if RULE_REPORTS
    display->request = display->command;
#endif
    for (;;) {
        lcdwire_rt_len len = front(display, hear, has_time);
        if (len == 0) {
            if (!has_time) break;
            int byte = lcdwire_rt_read(display->link);
            if (byte == LCDWIRE_READ_FAILED) return LCDWIRE_PORT;
            if (byte == LCDWIRE_READ_NOTHING) has_time = false;
            take_in(display, byte);
            continue;
        }
        if (is_ours(display, display->heard.sender)) {
            if (RULE_BUFFER != 0) display->link->unacknowledged = 0;
            if (display->answer != NULL) {
                memcpy(display->answer, display->inbox, display->answer_len = len);
            }
            status = LCDWIRE_OK;
#if RULE_ERRORS
            if (display->heard.role == ROLE_ERROR) status = LCDWIRE_REFUSED;
            bool is_wanted = !(display->flags & (LCDWIRE_RT_BRIEF | LCDWIRE_RT_LATE));
            if (status == LCDWIRE_REFUSED && is_wanted) {
                display->error.reply = display->heard.reply;
                display->error.code = display->heard.code;
            }
#endif
        } else {
            if (!is_brief(display)) display->error.answered = display->heard.sender;
            status = LCDWIRE_WRONG_ADDRESS;
        }
        discard(display, len);
        if (status != LCDWIRE_WRONG_ADDRESS) return status;
    }
    return status == LCDWIRE_NO_ANSWER && display->heard_noise ? (uint8_t)LCDWIRE_GARBLED : status;
}
#else
#define await_answer(display, hear) ((uint8_t)LCDWIRE_OK)
#endif

/* Sends a frame, and again if that is safe and needed. `hear` is NULL if nothing answers it. */
static uint8_t run(lcdwire_rt_display *display, const uint8_t *frame, size_t len, int command,
                   uint8_t flags, lcdwire_rt_hearer *hear)
{
    uint8_t status, retries = 0;
    display->frame = frame;
    display->frame_len = len;
    if (RULE_PAUSES || RULE_DECODES) display->command = command;
    display->flags = flags;
    if (RULE_SESSIONS && !is_brief(display)) display->error.command = command;
    /* After a broadcast, only a display that was left selected answers. */
    bool is_answered =
        RULE_REPLIES && hear != NULL && (is_brief(display) || !is_broadcast(display));
    for (;; retries++) {
        status = transmit(display, is_answered);
        if (status == LCDWIRE_OK && is_answered) status = await_answer(display, hear);
        /* The next call pays the pause that is owed to a port that has failed. */
        if (status == LCDWIRE_PORT) return status;
        pay_pause(display->link);
        if (!is_transient(status)) break;
        if (!is_answered || !(display->flags & LCDWIRE_RT_RETRY)) return status;
        if (retries >= display->link->retries) return status;
    }
    /* Each earlier try may yet be answered, and that must not pass for the next command's. */
    display->answer = NULL;
    if (RULE_ERRORS) display->flags |= LCDWIRE_RT_LATE;
    for (; retries > 0; retries--) (void)await_answer(display, hear);
    return status;
}

#if RULE_SESSIONS
/* The model's driver defines it: `run` for the command that opens a session, or that closes it. */
static uint8_t lcdwire_rt_run_session(lcdwire_rt_display *display, bool opens, uint8_t flags);

/* Abandoning closes a session that may or may not be open, so an ack may or may not come. */
enum { STEP_OPEN, STEP_CLOSE, STEP_ABANDON };

static uint8_t session(lcdwire_rt_display *display, uint8_t step)
{
    uint8_t flags = step == STEP_ABANDON ? LCDWIRE_RT_BRIEF : 0;
    display->answer = NULL;
    uint8_t status = lcdwire_rt_run_session(display, step == STEP_OPEN, flags);
    if (step == STEP_OPEN) return status;
    if (is_transient(status)) status = step == STEP_CLOSE ? LCDWIRE_UNCONFIRMED : LCDWIRE_OK;
    if (status == LCDWIRE_OK) display->link->in_session = false;
    return status;
}
#endif

/* Opens a session unless this call has one. Starts a new one if only an ack can make room. */
static uint8_t make_room(lcdwire_rt_display *display, size_t len)
{
#if RULE_SESSIONS
    uint8_t status = LCDWIRE_OK;
    if (!display->is_open) {
        display->is_open = true;
        if (display->link->in_session || is_broadcast(display)) {
            status = session(display, STEP_ABANDON);
        }
    } else if (RULE_ANSWERED_CLOSE_LEN != 0 && !is_broadcast(display) &&
               would_overflow(display->link, len + RULE_ANSWERED_CLOSE_LEN)) {
        status = session(display, STEP_CLOSE);
    } else {
        return LCDWIRE_OK;
    }
    return status == LCDWIRE_OK ? session(display, STEP_OPEN) : status;
#else
    (void)display, (void)len;
    return LCDWIRE_OK;
#endif
}

static void forget_picture(lcdwire_rt_display *display)
{
    display->contents.picture = 0;
}

static LCDWIRE_RT_NOINLINE void lcdwire_rt_begin_call(lcdwire_rt_display *display)
{
    if (display->depth++ > 0) return;
    memset(&display->error, 0, sizeof display->error);
    display->status = LCDWIRE_OK;
#if RULE_CHANGES_ADDRESS
    display->former_address = display->address;
#endif
    if (RULE_CHANGES_BAUD) display->has_baud_changed = false;
}

/* The outermost closes the session, whatever the outcome so far. */
static lcdwire_status lcdwire_rt_end_call(lcdwire_rt_display *display)
{
    uint8_t status = display->status;
    if (display->depth == 0 || --display->depth > 0) return (lcdwire_status)status;
#if RULE_SESSIONS
    if (display->is_open) {
        display->is_open = false;
        if (status == LCDWIRE_OK) status = session(display, STEP_CLOSE);
        /* The first error says more than one from closing would. */
        if (display->link->in_session) (void)session(display, STEP_ABANDON);
    }
#endif
    if (RULE_CHANGES_BAUD && display->has_baud_changed &&
        (status == LCDWIRE_NO_ANSWER || status == LCDWIRE_GARBLED ||
         status == LCDWIRE_UNCONFIRMED)) {
        status = LCDWIRE_BAUD_CHANGED;
    }
    if (status != LCDWIRE_OK) forget_picture(display);
    display->status = status;
    return (lcdwire_status)status;
}

/* Whether a command may be sent, given what its encoder returned. */
static uint8_t lcdwire_rt_vet(lcdwire_rt_display *display, int encoded, int command, uint8_t flags)
{
    display->error.command = command;
    if (encoded < 0) {
        unsigned refusal = 0u - (unsigned)encoded;
        display->error.field = (int)(refusal / LCDWIRE_RT_STATUSES);
        return (uint8_t)(refusal % LCDWIRE_RT_STATUSES);
    }
    bool is_barred = (flags & LCDWIRE_RT_NO_BROADCAST) && is_broadcast(display);
    return is_barred || (flags & LCDWIRE_RT_SESSION) ? LCDWIRE_NOT_SENT : LCDWIRE_OK;
}

/* Sends one command, unless an earlier one of the same call has failed. Its answer goes to
 * `answer`, if that is not NULL. */
static lcdwire_status lcdwire_rt_submit(lcdwire_rt_display *display, const uint8_t *frame,
                                        int encoded, int command, uint8_t flags,
                                        lcdwire_rt_hearer *hear, uint8_t *answer)
{
    lcdwire_rt_begin_call(display);
    uint8_t status = display->status;
    if (status == LCDWIRE_OK) status = lcdwire_rt_vet(display, encoded, command, flags);
    if (status == LCDWIRE_OK) status = make_room(display, (size_t)encoded);
    if (status == LCDWIRE_OK) {
        if (flags & LCDWIRE_RT_DISTURBS) forget_picture(display);
        if (RULE_CHANGES_BAUD && (flags & LCDWIRE_RT_CHANGES_BAUD)) {
            display->has_baud_changed = true;
        }
        display->answer = answer;
        status = run(display, frame, (size_t)encoded, command, flags, hear);
    }
#if RULE_CHANGES_ADDRESS
    if (status == LCDWIRE_OK && (flags & LCDWIRE_RT_CHANGES_ADDRESS) && !is_broadcast(display)) {
        display->former_address = display->address;
        display->address = display->next_address;
    }
#endif
    display->status = status;
    return lcdwire_rt_end_call(display);
}
