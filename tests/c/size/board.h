/* The UART of an ATmega328P, which both programs of a pair use alike. */

#include <avr/io.h>
#include <stddef.h>
#include <stdint.h>

/* Values come from the UART too, so that no check can be optimised away. */
static uint8_t receive(void)
{
    loop_until_bit_is_set(UCSR0A, RXC0);
    return UDR0;
}

static void receive_text(char *text, uint8_t size)
{
    while (--size > 0) *text++ = (char)receive();
    *text = 0;
}

/* Sends a frame, or shows why there is none on port B. */
static void send(const uint8_t *frame, int result)
{
    if (result < 0) PORTB = (uint8_t)result;
    for (; result > 0; result--) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *frame++;
    }
}
