#include <HEADER>

CLASS lcd(Serial);

void setup()
{
    Serial.begin(BAUD_RATE);
    lcd.begin();
    lcd.setCursor(1, 2); lcd.print("#$/%&//0!"); GPIOR0 = lcd.error();
    lcd.clear(); GPIOR0 = lcd.error();
}

void loop() {}
