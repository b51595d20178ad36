// As much of Arduino as the sketches use, with the macros that most often meet other code.

#ifndef ARDUINO_H
#define ARDUINO_H

#include <stddef.h>
#include <stdint.h>

#define LOW 0
#define HIGH 1
#define OUTPUT 1
#define LED_BUILTIN 13
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define bit(place) (1UL << (place))
#define word(...) makeWord(__VA_ARGS__)

typedef uint8_t byte;

enum {
    SERIAL_7N1, SERIAL_7N2, SERIAL_7E1, SERIAL_7E2, SERIAL_7O1, SERIAL_7O2,
    SERIAL_8N1, SERIAL_8N2, SERIAL_8E1, SERIAL_8E2, SERIAL_8O1, SERIAL_8O2
};

struct HardwareSerial {
    void begin(unsigned long baud, uint8_t format = SERIAL_8N1);
    size_t write(const uint8_t *bytes, size_t len);
    void flush();
    int read();
};

extern HardwareSerial Serial;

unsigned long millis();
void delay(unsigned long milliseconds);
void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);

void setup();
void loop();

#endif
