#include "board.h"
#include "lcdwire_sc1602mbs.h"

int main(void)
{
    uint8_t frame[41];
    char text[100];
    for (;;) {
        uint8_t address = receive(), row = receive(), column = receive(), high = receive();
        uint16_t value = (uint16_t)((unsigned)high << 8 | receive());
        receive_text(text, sizeof text);
        send(frame, sc1602mbs_encode_backlight_on(frame, sizeof frame, address));
        send(frame, sc1602mbs_encode_write_text(frame, sizeof frame, address, row, column, text));
        send(frame, sc1602mbs_encode_show_unsigned(frame, sizeof frame, address, row, value));
    }
}
