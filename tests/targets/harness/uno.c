/* uno ELF
 *
 * Runs examples/firmware/atmega328p in simavr, with USART0 on the line, until it raises a pin for
 * success or failure. The direction pin must be high for each whole byte, and low for each answer. */
#include <stdlib.h>

#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include "line.h"

enum { CLOCK_HZ = 16000000, BAUD = 9600, BYTE_CYCLES = CLOCK_HZ / BAUD * 10 };

/* After this long with no byte, the firmware is waiting for an answer. */
enum { SILENCE_CYCLES = CLOCK_HZ / 20 };
enum { MOST_CYCLES = CLOCK_HZ * 20 };

static avr_t *avr;
static bool driving;
/* When the last stop bit leaves. */
static avr_cycle_count_t sent_until;

static void on_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    if (!driving) fail("A byte was sent with the direction pin low.");
    sent_until = (sent_until > avr->cycle ? sent_until : avr->cycle) + BYTE_CYCLES;
    line_put(byte);
}

static void on_direction(avr_irq_t *irq, uint32_t level, void *unused) {
    (void)irq, (void)unused;
    if (!level && avr->cycle < sent_until) fail("The direction pin fell inside a byte.");
    driving = level;
}

static void on_outcome(avr_irq_t *irq, uint32_t level, void *failure) {
    (void)irq;
    if (level && failure) fail(failure);
    if (level) exit(0);
}

static avr_irq_t *pin(char port, int bit) {
    return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit);
}

static avr_irq_t *uart(int direction) {
    return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), direction);
}

static void receive_answer(void) {
    uint8_t answer[32];
    if (driving) fail("The direction pin is high while an answer is due.");
    size_t length = line_await(answer, sizeof answer);
    for (size_t at = 0; at < length; at++) avr_raise_irq(uart(UART_IRQ_INPUT), answer[at]);
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    if (count != 2) fail("usage: uno ELF");
    avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || avr_init(avr) || elf_read_firmware(arguments[1], &firmware)) fail("Cannot load the ELF.");
    firmware.frequency = CLOCK_HZ;
    avr_load_firmware(avr, &firmware);

    /* By default simavr prints what is sent, and sleeps at each poll. */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &(uint32_t){0});
    avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_byte, NULL);
    avr_irq_register_notify(pin('D', 2), on_direction, NULL);
    avr_irq_register_notify(pin('B', 5), on_outcome, NULL);
    avr_irq_register_notify(pin('B', 4), on_outcome, "The firmware reported a failure.");

    while (avr->cycle < MOST_CYCLES && avr_run(avr) == cpu_Running) {
        if (line_is_unanswered() && avr->cycle > sent_until + SILENCE_CYCLES) receive_answer();
    }
    fail("The firmware stopped or hung.");
}
