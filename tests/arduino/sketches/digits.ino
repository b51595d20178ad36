#include <HEADER>

CLASS lcd(Serial);

void mark() { GPIOR0 = lcd.error(); }

void setup()
{
    Serial.begin(BAUD_RATE);
    lcd.begin(); mark();
    lcd.print(12.5); mark();
    lcd.clear(); lcd.print(-1.5, 1); mark();
    lcd.setCursor(1, 0); lcd.print(7); mark();
    lcd.home(); lcd.print(1234567.5); mark();
    lcd.clear(); lcd.print(".5"); mark();
    lcd.setCursor(9, 0); lcd.print('.'); mark();
}

void loop() {}
