#include <HEADER>

CLASS lcd(Serial);

void mark() { GPIOR0 = lcd.error(); }

void setup()
{
    Serial.begin(BAUD_RATE);
    lcd.begin(16, 2); mark();
    lcd.print(F("abcdef")); mark();
    lcd.setCursor(1, 0); lcd.print('X'); mark();
    lcd.setCursor(3, 0); lcd.print(String("YZ")); mark();
    lcd.clear(); mark();
    lcd.println(-12.5, 1); mark();
    lcd.print(255, HEX); lcd.write(33u); mark();

    lcd.clear(); lcd.setCursor(lcd.COLUMNS - 3, 0); lcd.print("x1234"); mark();
    lcd.setCursor(lcd.COLUMNS - 3, 0); lcd.print("abcd"); mark();
    Print &plain = lcd;
    lcd.setCursor(lcd.COLUMNS - 3, 0); plain.print(12.75); mark();
    lcd.setCursor(lcd.COLUMNS - 3, 0); lcd.print(0xABCDu, HEX); mark();
    lcd.clear(); lcd.setCursor(0, 9); mark();
    lcd.print("lost"); mark();
    lcd.home(); lcd.print("a\xF0\x9F\x98\x80" "b\xC3" "c"); mark();
    lcd.clear(); plain.print(F("→1")); mark();

    uint8_t box[8] = {31, 17, 17, 17, 17, 17, 31, 0};
    lcd.clear(); lcd.createChar(0, box); lcd.createChar(1, box); mark();
    lcd.write(0); lcd.createChar(1, box); lcd.print('a'); mark();
    lcd.noBacklight(); mark();
    lcd.blink(); mark();

    lcd.noBlink(); lcd.cursor(); lcd.noCursor(); lcd.backlight(); lcd.noDisplay(); lcd.display();
    lcd.scrollDisplayLeft(); lcd.scrollDisplayRight(); lcd.leftToRight(); lcd.noAutoscroll();
    lcd.autoscroll(); lcd.rightToLeft(); mark();
}

void loop() {}
