#include <MyLcdSc2004Pro.h>
#include <Sc2004Pro.h>

lcdwire::Sc2004Pro lcd(Serial, 2, 102), absent(Serial, 2, 103);
my_lcd::Sc2004Pro other(Serial, 2);

void setup()
{
    Serial.begin(9600);
    lcd.begin(); lcd.print("two"); GPIOR0 = lcd.error();

    uint8_t levels = 0;
    lcd.sendReadInputs(&levels); GPIOR0 = levels;

    GPIOR0 = absent.print("three") == 0 && absent.getWriteError() != 0 ? absent.error() : 0;
    GPIOR0 = pgm_read_byte(absent.errorText());
    lcd.print("!"); GPIOR0 = lcd.error();

    const uint8_t dots[2][8] = {{1}, {2}};
    lcd.storeGlyphs(1);
    lcd.createChar(0, dots[0]); lcd.write(0); GPIOR0 = lcd.error();
    lcd.createChar(0, dots[1]); lcd.write(0); GPIOR0 = lcd.error();

    other.clear(); GPIOR0 = other.error();
}

void loop() {}
