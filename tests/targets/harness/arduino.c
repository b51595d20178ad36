/* arduino ELF BAUD [rs485]
 *
 * Runs a sketch in simavr. Each byte that it sends is printed as "sent MICROSECONDS BYTE", and each
 * value that it writes to GPIOR0 as "mark MICROSECONDS VALUE". The chip then stands still until
 * stdin gives a count and that many bytes to receive. It ends with stdin, or after ten silent seconds.
 * With rs485, pin 2 must be high for each whole byte and low for each answer. */
#include <stdio.h>
#include <stdlib.h>

#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include "line.h"

enum { CLOCK_HZ = 16000000, GPIOR0 = 0x3E };

static avr_t *avr;
static bool has_pin, driving;
/* When the last stop bit leaves, and when anything last happened. */
static avr_cycle_count_t byte_cycles, sent_until, active_at;
static uint8_t answer[64];
static unsigned answer_len;

static void report(const char *what, avr_cycle_count_t at, unsigned value) {
    unsigned count;
    active_at = avr->cycle;
    printf("%s %llu %u\n", what, (unsigned long long)at / (CLOCK_HZ / 1000000), value);
    fflush(stdout);
    if (scanf("%u", &count) != 1) exit(0);
    while (count-- > 0) {
        if (answer_len == sizeof answer || scanf("%hhu", &answer[answer_len++]) != 1) fail("Bad answer.");
    }
}

static void on_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    if (has_pin && !driving) fail("A byte was sent with the direction pin low.");
    avr_cycle_count_t start = sent_until > avr->cycle ? sent_until : avr->cycle;
    sent_until = start + byte_cycles;
    report("sent", start, byte);
}

static void on_direction(avr_irq_t *irq, uint32_t level, void *unused) {
    (void)irq, (void)unused;
    if (!level && avr->cycle < sent_until) fail("The direction pin fell inside a byte.");
    driving = level;
}

static void on_mark(avr_t *chip, avr_io_addr_t address, uint8_t value, void *unused) {
    (void)address, (void)unused;
    report("mark", chip->cycle, value);
}

static avr_irq_t *uart(int direction) {
    return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), direction);
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    if (count < 3) fail("usage: arduino ELF BAUD [rs485]");
    has_pin = count > 3;
    byte_cycles = CLOCK_HZ / strtoul(arguments[2], NULL, 10) * 10;
    avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || avr_init(avr) || elf_read_firmware(arguments[1], &firmware)) fail("Cannot load the ELF.");
    firmware.frequency = CLOCK_HZ;
    avr_load_firmware(avr, &firmware);

    /* By default simavr prints what is sent, and sleeps at each poll. */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &(uint32_t){0});
    avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_byte, NULL);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), 2), on_direction, NULL);
    avr_register_io_write(avr, GPIOR0, on_mark, NULL);

    while (avr->cycle < active_at + 10ULL * CLOCK_HZ && avr_run(avr) == cpu_Running) {
        if (answer_len == 0 || avr->cycle < sent_until + 2 * byte_cycles) continue;
        if (driving) fail("The direction pin is high while an answer is due.");
        for (unsigned at = 0; at < answer_len; at++) avr_raise_irq(uart(UART_IRQ_INPUT), answer[at]);
        answer_len = 0;
    }
    fail("The sketch stopped or hung.");
}
