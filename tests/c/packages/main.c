/* Two libraries in one program, each with a model called sc2004pro. */

#include <stdio.h>

#include "lcdwire_sc2004pro_driver.h"
#include "my_lcd_sc2004pro_driver.h"

static bool show(void *context, const uint8_t *bytes, size_t len)
{
    (void)context;
    for (size_t i = 0; i < len; i++) printf("%02X ", bytes[i]);
    return true;
}

static int hear_nothing(void *context)
{
    (void)context;
    return MY_LCD_READ_NOTHING;
}

static void go_on(void *context, uint32_t time)
{
    (void)context, (void)time;
}

int main(void)
{
    lcdwire_link stock_link;
    sc2004pro_display stock;
    lcdwire_link_init(&stock_link, (lcdwire_port){show, hear_nothing, go_on, NULL, NULL}, SC2004PRO_BAUD, 10);
    sc2004pro_display_init(&stock, &stock_link, SC2004PRO_BROADCAST_ADDRESS);

    my_lcd_link own_link;
    my_lcd_sc2004pro_display own;
    my_lcd_link_init(&own_link, (my_lcd_port){show, hear_nothing, go_on, NULL, NULL}, MY_LCD_SC2004PRO_BAUD, 10);
    my_lcd_sc2004pro_display_init(&own, &own_link);

    if (sc2004pro_send_clear(&stock) != LCDWIRE_OK) return 1;
    return my_lcd_sc2004pro_send_clear(&own) != MY_LCD_OK;
}
