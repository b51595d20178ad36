/* Cuts a stream into messages and stretches of bad bytes. */

/* Bytes to be decoded from several places in turn, each time into the same message. */
typedef struct {
    lcdwire_rt_layouts *layouts;
    const uint8_t *bytes;
    size_t len;
    int request;
    void *message;
} held_bytes;

typedef enum { WHOLE, OPEN_ENDED, ANCHORED } reading;

static lcdwire_event decode_at(const held_bytes *held, size_t at, reading how)
{
    lcdwire_rt_reader in;
    lcdwire_rt_clear(&in, sizeof in);
    in.bytes = at == 0 ? held->bytes : held->bytes + at;
    in.len = held->len - at;
    in.request = held->request;
    in.text_may_continue = how == OPEN_ENDED;
    in.anchored = how == ANCHORED;
    in.best.status = in.len == 0 ? LCDWIRE_INCOMPLETE : LCDWIRE_UNKNOWN;
    in.best.bytes = in.bytes;
    in.best.len = in.len == 0 ? 0 : 1;
    held->layouts(&in, held->message);
    return in.best;
}

lcdwire_event lcdwire_rt_decode(lcdwire_rt_layouts *layouts, const uint8_t *bytes, size_t len,
                                int request, void *message)
{
    held_bytes held = {layouts, bytes, len, request, message};
    return decode_at(&held, 0, WHOLE);
}

/* Where bad bytes end, which is early if a message starts inside them. 0 until that is settled. */
static size_t bad_len(const held_bytes *held, const lcdwire_event *outer, bool ended)
{
    for (size_t at = 1; at < outer->len; at++) {
        lcdwire_event inner = decode_at(held, at, ANCHORED);
        if (inner.status == LCDWIRE_INCOMPLETE && !ended) return 0;
        if (inner.status != LCDWIRE_OK) {
            bool is_framed = inner.status == LCDWIRE_CHECKSUM || inner.status == LCDWIRE_VALUE;
            if (is_framed && outer->status == LCDWIRE_UNKNOWN) return at;
        } else if (outer->status == LCDWIRE_VALUE) {
            /* Control bytes among a whole message's arguments are arguments. Only a message that
             * runs past them, where nothing valid starts, shows that they were not. */
            if (at + inner.len <= outer->len) continue;
            lcdwire_status after = decode_at(held, outer->len, WHOLE).status;
            if (after == LCDWIRE_INCOMPLETE && !ended) return 0;
            if (after != LCDWIRE_OK) return at;
        } else if (outer->status != LCDWIRE_INCOMPLETE || inner.len > 1) {
            return at;
        }
    }
    return outer->len;
}

/* Finds the first stretch, unless it takes more bytes to settle. */
static bool cut(const held_bytes *held, lcdwire_rt_flow flow, lcdwire_event *event)
{
    reading how = flow == LCDWIRE_RT_RUNNING ? OPEN_ENDED : WHOLE;
    if (held->len == 0) return false;
    *event = decode_at(held, 0, how);
    if (event->status == LCDWIRE_OK) return true;
    if (event->status == LCDWIRE_INCOMPLETE && flow != LCDWIRE_RT_ENDED) return false;
    event->len = bad_len(held, event, flow == LCDWIRE_RT_ENDED);
    /* Looking inside has overwritten the message. */
    decode_at(held, 0, how);
    return event->len > 0;
}

bool lcdwire_rt_next(lcdwire_rt_layouts *layouts, lcdwire_rt_stream *stream, uint8_t *buffer,
                     size_t capacity, const uint8_t **input, size_t *len, lcdwire_rt_flow flow,
                     void *message, lcdwire_event *event)
{
    for (;;) {
        size_t kept = stream->end - stream->start;
        size_t waiting = len == NULL ? 0 : *len;
        held_bytes held = {layouts, buffer + stream->start, kept, stream->request, message};
        /* A full buffer must not stall the stream. */
        if (cut(&held, waiting == 0 ? flow : LCDWIRE_RT_RUNNING, event) ||
            (kept == capacity && cut(&held, LCDWIRE_RT_ENDED, event))) {
            stream->start += event->len;
            return true;
        }
        if (waiting == 0) return false;

        size_t taken = waiting < capacity - kept ? waiting : capacity - kept;
        memmove(buffer, held.bytes, kept);
        memcpy(buffer + kept, *input, taken);
        stream->start = 0;
        stream->end = kept + taken;
        *input += taken;
        *len -= taken;
    }
}
