// Runs a sketch once. It prints what is sent and the LED's level, and reads replies from stdin.

#include <stdio.h>

#include "Arduino.h"

HardwareSerial Serial;
static unsigned long now;

void HardwareSerial::begin(unsigned long, uint8_t) {}
void HardwareSerial::flush() {}

size_t HardwareSerial::write(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) printf("%02X%c", bytes[i], i + 1 < len ? ' ' : '\n');
    return len;
}

int HardwareSerial::read() { return getchar(); }

unsigned long millis() { return now++; }
void delay(unsigned long milliseconds) { now += milliseconds; }
void pinMode(uint8_t, uint8_t) {}
void digitalWrite(uint8_t, uint8_t level) { puts(level == HIGH ? "lit" : "dark"); }

int main()
{
    setup();
    loop();
}
