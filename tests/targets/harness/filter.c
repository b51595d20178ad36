/* filter ELF
 *
 * Runs a program on a simulated ATmega1284P. Reading GPIOR0 takes a byte of stdin, writing it gives
 * one to stdout, and writing GPIOR1 exits with that status. */
#include <stdio.h>
#include <stdlib.h>

#include <sim_avr.h>
#include <sim_elf.h>

#include "line.h"

enum { GPIOR0 = 0x3E, GPIOR1 = 0x4A, MOST_SILENT_CYCLES = 1000000000 };

static avr_cycle_count_t active_at;

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *unused) {
    (void)address, (void)unused;
    int byte = getchar();
    if (byte == EOF) fail("The program read past the end of its input.");
    active_at = avr->cycle;
    return (uint8_t)byte;
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
    (void)avr, (void)unused;
    if (address == GPIOR1) exit(value);
    putchar(value);
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    if (count != 2) fail("usage: filter ELF");
    avr_t *avr = avr_make_mcu_by_name("atmega1284p");
    if (!avr || avr_init(avr) || elf_read_firmware(arguments[1], &firmware)) fail("Cannot load the ELF.");
    avr_load_firmware(avr, &firmware);
    avr_register_io_read(avr, GPIOR0, on_read, NULL);
    avr_register_io_write(avr, GPIOR0, on_write, NULL);
    avr_register_io_write(avr, GPIOR1, on_write, NULL);
    while (avr->cycle < active_at + MOST_SILENT_CYCLES && avr_run(avr) == cpu_Running) continue;
    fail("The program stopped or hung.");
}
