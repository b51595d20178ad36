/* Runs the script that is linked into flash, prints the tally on the UART, and halts. */

#include "runner.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#include <stdlib.h>

#define CANARY 0x5A

extern void (*const run_models[])(void);
extern const uint8_t run_script_start[], run_script_end[];
extern volatile uint8_t __heap_start[];

uint8_t run_script_byte(size_t at)
{
    return pgm_read_byte(run_script_start + at);
}

static void print(const char *text)
{
    for (; *text != 0; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
}

static void print_number(uint32_t number)
{
    char digits[11];
    print(ultoa(number, digits, 10));
    print(" ");
}

int main(void)
{
    for (uint8_t i = 0; i < 16; i++) __heap_start[i] = CANARY;
    run_tally tally = run_script((size_t)(run_script_end - run_script_start), run_models[0]);
    bool is_intact = true;
    for (uint8_t i = 0; i < 16; i++) is_intact &= __heap_start[i] == CANARY;

    UCSR0B = _BV(TXEN0);
    print(is_intact ? "tally " : "the stack overflowed ");
    print_number(tally.ran);
    print_number(tally.failed);
    print_number(tally.first_failure);
    print("end\n");

    /* simavr quits when the core sleeps with nothing to wake it. */
    cli();
    sleep_mode();
}
