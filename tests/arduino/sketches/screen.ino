// Each mark gives the screen's error, and the test then looks at the display.
#include <Lcdrs2Screen.h>

lcdwire::Lcdrs2Screen screen(Serial);
const uint8_t drop[8] = {4, 4, 14, 31, 31, 14, 0, 0};

void show() {
    lcdwire_screen_status error = screen.error();
    screen.flush();
    GPIOR0 = error ? error : screen.error();
    screen.clear();
}

void setup() {
    Serial.begin(LCDRS2_BAUD);
    screen.begin();

    for (const char *text = "é€e\u0301\U0001F600\xC3!\r\n5°"; *text; text++) screen.write(*text);
    show();

    Print &any = screen;
    any.println(F("Café"));
    any.print(String("à "));
    any.print(-12.5, 1);
    show();

    screen.setCursor(12, 0);
    screen.print(12345L);
    screen.setCursor(256, 1);
    screen.print('x');
    screen.setCursor(0, -256);
    screen.print('x');
    show();

    screen.strict();
    screen.print("kept");
    screen.setCursor(12, 0);
    screen.print(-12.25);
    show();
    screen.strict(false);

    screen.createChar(0, drop);
    screen.write(0);
    screen.field(F("hi"), 6, LCDWIRE_ALIGN_CENTER);
    screen.number(21.46, 1, 5);
    screen.setCursor(0, 1);
    screen.marquee(String("abcdef"), 4, 5);
    screen.number(1e7, 0, 9);
    show();
}

void loop() {}
