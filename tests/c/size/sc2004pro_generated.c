#include "board.h"
#include "lcdwire_sc2004pro.h"

int main(void)
{
    uint8_t frame[80];
    char text[100];
    for (;;) {
        uint8_t row = receive(), column = receive();
        receive_text(text, sizeof text);
        send(frame, sc2004pro_encode_clear(frame, sizeof frame));
        send(frame, sc2004pro_encode_set_cursor(frame, sizeof frame, row, column));
        send(frame, sc2004pro_encode_text(frame, sizeof frame, text));
    }
}
