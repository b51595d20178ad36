/* Between the runner of screen sequences and the model that it is linked with. */

#include "lcdwire-screen.h"

/* A new screen, and a new driver at the factory's address. */
lcdwire_screen *new_screen(lcdwire_link *link, lcdwire_port port);

/* Sends the command that these bytes spell, past the screen. */
lcdwire_status send_frame(const uint8_t *bytes, size_t len);
