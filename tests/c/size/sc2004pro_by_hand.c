#include "by_hand.h"

static int clear(uint8_t *out, size_t capacity)
{
    if (capacity < 1) return NO_ROOM;
    out[0] = 0x0D;
    return 1;
}

static int set_cursor(uint8_t *out, size_t capacity, uint8_t row, uint8_t column)
{
    if (row > 3) return BAD_ROW;
    if (column > 19) return BAD_COLUMN;
    if (capacity < 4) return NO_ROOM;
    out[0] = 0xFE;
    out[1] = 0x32;
    out[2] = row;
    out[3] = column;
    return 4;
}

static int show_text(uint8_t *out, size_t capacity, const char *text)
{
    int len = convert(text, NULL);
    if (len < 0) return len;
    if (len < 1 || len > 80) return BAD_LENGTH;
    if (capacity < (size_t)len) return NO_ROOM;
    return convert(text, out);
}

int main(void)
{
    uint8_t frame[80];
    char text[100];
    for (;;) {
        uint8_t row = receive(), column = receive();
        receive_text(text, sizeof text);
        send(frame, clear(frame, sizeof frame));
        send(frame, set_cursor(frame, sizeof frame, row, column));
        send(frame, show_text(frame, sizeof frame, text));
    }
}
