/* measure ELF CALLS answered|silent
 *
 * Runs one of ../programs for that many calls, and prints the most stack that it used, in bytes.
 * The stack pointer is read at every instruction. On an answered line every call must succeed. On
 * a silent one, which takes the paths for timeouts and retries, the last must fail. */
#include <elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sim_avr.h>
#include <sim_elf.h>
#include <unicorn/unicorn.h>

#include "line.h"

/* The registers of programs/src/board.rs. */
enum { DATA = 0xF0, STATUS, OUTCOME };

/* More polls than a drain or a pause makes, and fewer than a timeout. */
enum { POLLS_BEFORE_ANSWER = 1000 };
enum { MOST_INSTRUCTIONS = 200000000 };

static bool silent;
static int calls_left;
static uint8_t answer[256];
static size_t answer_length, answer_read;
static unsigned polls;
static uint32_t deepest;

static uint8_t read_register(unsigned address) {
    if (address == DATA) return answer_read < answer_length ? answer[answer_read++] : 0;
    if (answer_read == answer_length && line_is_unanswered() && ++polls > POLLS_BEFORE_ANSWER) {
        answer_length = line_await(answer, sizeof answer);
        answer_read = 0;
    }
    return answer_read < answer_length;
}

static void write_register(unsigned address, uint8_t value) {
    if (address == DATA) {
        polls = 0;
        if (!silent) line_put(value);
        return;
    }
    if (!silent && !value) fail("A call failed.");
    if (--calls_left) return;
    if (silent && value) fail("A call succeeded with nobody there.");
    printf("%u\n", deepest);
    exit(0);
}

static void note_depth(uint32_t depth) {
    if (depth > deepest) deepest = depth;
}

static uint8_t avr_read(avr_t *avr, avr_io_addr_t address, void *unused) {
    (void)avr, (void)unused;
    return read_register(address);
}

static void avr_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
    (void)avr, (void)unused;
    write_register(address, value);
}

static void run_atmega328p(const char *path) {
    enum { OUT_MASK = 0xFE0F, OUT_SPL = 0xBE0D, OUT_SPH = 0xBE0E, RAM_START = 0x100 };
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || avr_init(avr) || elf_read_firmware(path, &firmware)) fail("Cannot load the ELF.");
    avr_load_firmware(avr, &firmware);
    avr_register_io_read(avr, DATA, avr_read, NULL);
    avr_register_io_read(avr, STATUS, avr_read, NULL);
    avr_register_io_write(avr, DATA, avr_write, NULL);
    avr_register_io_write(avr, OUTCOME, avr_write, NULL);

    /* The stack pointer is written in halves, and means nothing between the two. */
    bool half_written = false;
    for (long step = 0; step < MOST_INSTRUCTIONS; step++) {
        unsigned opcode = (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) & OUT_MASK;
        if (avr_run(avr) != cpu_Running) return;
        if (opcode == OUT_SPL || opcode == OUT_SPH) half_written = !half_written;
        if (half_written) continue;
        unsigned pointer = avr->data[R_SPL] | avr->data[R_SPH] << 8;
        if (pointer < RAM_START + firmware.datasize + firmware.bsssize) fail("The stack overflowed.");
        note_depth(avr->ramend - pointer);
    }
}

enum { ARM_CODE = 0x10000, ARM_STACK_TOP = 0x100000 };

static uint64_t arm_read(uc_engine *arm, uint64_t address, unsigned size, void *unused) {
    (void)arm, (void)size, (void)unused;
    return read_register(address);
}

static void arm_write(uc_engine *arm, uint64_t address, unsigned size, uint64_t value, void *unused) {
    (void)arm, (void)size, (void)unused;
    write_register(address, value);
}

static void arm_step(uc_engine *arm, uint64_t address, uint32_t size, void *unused) {
    (void)address, (void)size, (void)unused;
    uint32_t pointer;
    uc_reg_read(arm, UC_ARM_REG_SP, &pointer);
    note_depth(ARM_STACK_TOP - pointer);
}

static void check(uc_err error) {
    if (error) fail(uc_strerror(error));
}

static void run_cortex_m0(const Elf32_Ehdr *elf) {
    uc_engine *arm;
    uc_hook hook;
    check(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &arm));
    check(uc_ctl_set_cpu_model(arm, UC_CPU_ARM_CORTEX_M0));
    check(uc_mmio_map(arm, 0, 0x1000, arm_read, NULL, arm_write, NULL));
    check(uc_mem_map(arm, ARM_CODE, ARM_STACK_TOP - ARM_CODE, UC_PROT_ALL));
    const char *file = (const char *)elf;
    const Elf32_Phdr *segment = (const Elf32_Phdr *)(file + elf->e_phoff);
    for (int left = elf->e_phnum; left; left--, segment++) {
        if (segment->p_type != PT_LOAD) continue;
        check(uc_mem_write(arm, segment->p_vaddr, file + segment->p_offset, segment->p_filesz));
    }
    check(uc_reg_write(arm, UC_ARM_REG_SP, &(uint32_t){ARM_STACK_TOP}));
    check(uc_hook_add(arm, &hook, UC_HOOK_CODE, arm_step, NULL, 1, 0));
    check(uc_emu_start(arm, elf->e_entry, 0, 0, MOST_INSTRUCTIONS));
}

int main(int count, char **arguments) {
    static union {
        Elf32_Ehdr header;
        char bytes[1 << 22];
    } elf;
    if (count != 4) fail("usage: measure ELF CALLS answered|silent");
    calls_left = atoi(arguments[2]);
    silent = strcmp(arguments[3], "silent") == 0;
    FILE *file = fopen(arguments[1], "rb");
    if (!file || !fread(&elf, 1, sizeof elf, file) || !feof(file)) fail("Cannot read the ELF.");
    if (elf.header.e_machine == EM_AVR) {
        run_atmega328p(arguments[1]);
    } else {
        run_cortex_m0(&elf.header);
    }
    fail("The program stopped or hung before its last call.");
}
