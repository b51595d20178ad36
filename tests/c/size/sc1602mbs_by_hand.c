#define HAS_FILLER
#include "by_hand.h"

static int finish(uint8_t *out, uint8_t len)
{
    uint16_t crc = 0xFFFF;
    for (uint8_t left = len; left > 0; left--) {
        crc ^= *out++;
        for (uint8_t bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    }
    out[0] = (uint8_t)crc;
    out[1] = (uint8_t)(crc >> 8);
    return len + 2;
}

static int write_one(uint8_t *out, size_t capacity, uint8_t address, uint8_t function,
                     uint8_t target, uint16_t value)
{
    if (address > 247) return BAD_ADDRESS;
    if (capacity < 8) return NO_ROOM;
    out[0] = address;
    out[1] = function;
    out[2] = 0;
    out[3] = target;
    out[4] = (uint8_t)(value >> 8);
    out[5] = (uint8_t)value;
    return finish(out, 6);
}

static int backlight_on(uint8_t *out, size_t capacity, uint8_t address)
{
    return write_one(out, capacity, address, 5, 0, 0xFF00);
}

static int show_unsigned(uint8_t *out, size_t capacity, uint8_t address, uint8_t row,
                         uint16_t value)
{
    if (row > 1) return BAD_ROW;
    return write_one(out, capacity, address, 6, (uint8_t)(0x10 + row), value);
}

static int write_text(uint8_t *out, size_t capacity, uint8_t address, uint8_t row, uint8_t column,
                      const char *text)
{
    if (row > 1) return BAD_ROW;
    if (column > 14 || column % 2 != 0) return BAD_COLUMN;
    int len = convert(text, NULL);
    if (len < 0) return len;
    if (len < 1 || len > 32) return BAD_LENGTH;
    uint8_t first = (uint8_t)(row * 8 + column / 2), count = (uint8_t)(len + 1) / 2;
    if ((uint8_t)(first + count) > 16) return PAST_THE_END;
    if (address > 247) return BAD_ADDRESS;
    uint8_t start = count == 1 ? 4 : 7, end = (uint8_t)(start + 2 * count);
    if (capacity < end + 2u) return NO_ROOM;
    out[0] = address;
    out[1] = count == 1 ? 6 : 16;
    out[2] = 0;
    out[3] = first;
    if (count > 1) {
        out[4] = 0;
        out[5] = count;
        out[6] = (uint8_t)(2 * count);
    }
    out[end - 1] = ' ';
    convert(text, out + start);
    return finish(out, end);
}

int main(void)
{
    uint8_t frame[41];
    char text[100];
    for (;;) {
        uint8_t address = receive(), row = receive(), column = receive(), high = receive();
        uint16_t value = (uint16_t)((unsigned)high << 8 | receive());
        receive_text(text, sizeof text);
        send(frame, backlight_on(frame, sizeof frame, address));
        send(frame, write_text(frame, sizeof frame, address, row, column, text));
        send(frame, show_unsigned(frame, sizeof frame, address, row, value));
    }
}
