#include <Sc2004ProScreen.h>

lcdwire::Sc2004ProScreen screen(Serial);
uint32_t step;

void setup() { Serial.begin(9600); screen.storeGlyphs(16); }

void loop() {
    screen.clear();
    screen.print(F("Cuve à "));
    screen.fixedPoint(215, 1, 4);
    screen.println(F("°C"));
    screen.bar(100 - step / 4 % 100, 100, 20); // Your sensor goes here.
    screen.setCursor(0, 3);
    screen.marquee(F("Prochaine révision prévue le 3 février"), 20, step);
    if (step++ % 40 == 0) screen.invalidate(); // A display cannot say that it lost power.
    screen.flush();                            // After a failure, the next one repaints.
    delay(250);
}
