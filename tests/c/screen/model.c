/* One model for runner.c. Give -DMODEL=name, -DUPPER=NAME, and `-include` its screen's header. */

#include "runner.h"

#define PASTED(prefix, rest) prefix##_##rest
#define JOINED(prefix, rest) PASTED(prefix, rest)
#define OWN(rest) JOINED(MODEL, rest)

static OWN(display) driver;

lcdwire_screen *new_screen(lcdwire_link *link, lcdwire_port port)
{
#ifdef IS_SCREEN_TAKEN
    static OWN(screen_) storage;
#else
    static OWN(screen) storage;
#endif
    lcdwire_link_init(link, port, JOINED(UPPER, BAUD), JOINED(UPPER, BITS_PER_BYTE));
#ifdef HAS_ADDRESS
    OWN(display_init)(&driver, link, JOINED(UPPER, DEFAULT_ADDRESS));
#else
    OWN(display_init)(&driver, link);
#endif
    return OWN(screen_init)(&storage, &driver);
}

lcdwire_status send_frame(const uint8_t *bytes, size_t len)
{
    static OWN(command) command;
    lcdwire_status status = OWN(command_decode)(bytes, len, &command).status;
    return status != LCDWIRE_OK ? status : OWN(display_send_all)(&driver, &command, 1);
}
