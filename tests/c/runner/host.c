/* Runs the script on stdin for the model whose place in `run_models` is the argument. */

#include "runner.h"

#include <stdio.h>
#include <stdlib.h>

extern void (*const run_models[])(void);

static uint8_t script[1 << 22];

uint8_t run_script_byte(size_t at)
{
    return script[at];
}

int main(int count, char **arguments)
{
    if (count != 2) return 2;
    size_t len = fread(script, 1, sizeof script, stdin);
    run_tally tally = run_script(len, run_models[atoi(arguments[1])]);
    printf("tally %lu %lu %lu end\n", (unsigned long)tally.ran, (unsigned long)tally.failed,
           (unsigned long)tally.first_failure);
    return 0;
}
