#include <HEADER>
CLASS lcd(Serial);
void setup() { Serial.begin(BAUD_RATE); lcd.begin(); lcd.clear(); lcd.print(F("Tank")); }
void loop() { lcd.setCursor(0, 1); lcd.print(millis()); }
