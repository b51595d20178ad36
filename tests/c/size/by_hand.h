/* What both hand-written programs need. Like the generated code they check every value and the
 * buffer's size, say what was wrong, take UTF-8, and write nothing when they refuse. */

#include "board.h"

enum {
    NO_ROOM = -1,
    BAD_ROW = -2,
    BAD_COLUMN = -3,
    BAD_CHARACTER = -4,
    BAD_LENGTH = -5,
    BAD_ADDRESS = -6,
    PAST_THE_END = -7
};

/* Counts the characters, and writes them unless `out` is NULL. */
static int convert(const char *text, uint8_t *out)
{
    const uint8_t *in = (const uint8_t *)text;
    int count = 0;
    for (uint8_t c; (c = *in++) != 0; count++) {
        if (c == 0xC2 && in[0] == 0xA5) {
            c = 0x5C;
            in += 1;
        } else if (c == 0xE2 && in[0] == 0x86 && (in[1] == 0x90 || in[1] == 0x92)) {
            c = in[1] == 0x90 ? 0x7F : 0x7E;
            in += 2;
#ifdef HAS_FILLER
        } else if (c == 0xC0 && in[0] == 0x80) {
            c = 0;
            in += 1;
#endif
        } else if (c < 0x20 || c > 0x7F) {
            return BAD_CHARACTER;
        }
        if (out != NULL) *out++ = c;
    }
    return count;
}
